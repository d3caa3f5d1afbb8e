//! Symbols that are known to be associative and commutative.
//!
//! Their axioms have a consequence for each way to permute and bracket a sum. Those of up to three summands make the
//! others redundant, since they rewrite every ground sum to one sorted form (Martin and Nipkow).

use super::clause::Literal;
use super::term::{Arguments, Head, Term, Terms};
use rustc_hash::FxHashMap;

/// That of a sum of three variables.
const WEIGHT_OF_THE_AXIOMS: u32 = 5;

#[derive(Default)]
pub struct Sums {
    associative: Vec<Head>,
    commutative: Vec<Head>,
    both: Vec<Head>,
    sorted: FxHashMap<Term, Term>,
}

impl Sums {
    /// Takes note of an equation that always holds, with its greater side on the left.
    pub fn notice(&mut self, terms: &Terms, Literal { left, right, .. }: Literal) {
        let symbol = terms.head(left);
        let operands =
            |term: Term| <[Term; 2]>::try_from(terms.arguments(term)).ok().filter(|_| terms.head(term) == symbol);
        let are_variables = |parts: &[Term]| {
            parts.iter().enumerate().all(|(k, part)| terms.as_variable(*part).is_some() && !parts[..k].contains(part))
        };
        let (Some([a, b]), Some([c, d])) = (operands(left), operands(right)) else { return };
        match (operands(a), operands(d)) {
            (None, None) if [a, b] == [d, c] && are_variables(&[a, b]) => self.commutative.push(symbol),
            (Some([x, y]), Some(rest)) if (c, rest) == (x, [y, b]) && are_variables(&[x, y, b]) => {
                self.associative.push(symbol)
            }
            _ => return,
        }
        if self.associative.contains(&symbol) && self.commutative.contains(&symbol) && !self.both.contains(&symbol) {
            self.both.push(symbol);
            self.sorted.clear();
        }
    }

    /// Whether the sides differ only in the order and the brackets of sums, and the literal is no axiom that says so.
    pub fn settle(&mut self, terms: &mut Terms, Literal { left, right, .. }: Literal) -> bool {
        !self.both.is_empty()
            && terms.weight(left) > WEIGHT_OF_THE_AXIOMS
            && terms.weight(left) == terms.weight(right)
            && terms.head(left) == terms.head(right)
            && self.sort(terms, left) == self.sort(terms, right)
    }

    fn sort(&mut self, terms: &mut Terms, term: Term) -> Term {
        if terms.arguments(term).is_empty() {
            return term;
        }
        if let Some(&known) = self.sorted.get(&term) {
            return known;
        }
        let (symbol, sort) = (terms.head(term), terms.sort(term));
        let sorted = if self.both.contains(&symbol) {
            let (mut summands, mut pending) = (Arguments::new(), Arguments::from_slice(&[term]));
            while let Some(part) = pending.pop() {
                if terms.head(part) == symbol {
                    pending.extend_from_slice(terms.arguments(part));
                } else {
                    summands.push(self.sort(terms, part));
                }
            }
            summands.sort_unstable();
            summands.into_iter().reduce(|sum, summand| terms.make(symbol, &[summand, sum], sort)).expect("two summands")
        } else {
            terms.map_arguments(term, |terms, argument| self.sort(terms, argument))
        };
        self.sorted.insert(term, sorted);
        sorted
    }
}
