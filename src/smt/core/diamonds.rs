//! Equalities that hold in every case of an asserted disjunction.
//!
//! `(x = y ∧ y = z) ∨ (x = w ∧ w = z)` entails `x = z`, but clause learning cannot name an atom
//! that the script lacks, and refutes a chain of n such diamonds in 2^n conflicts. Adding the
//! entailed equality makes it one step.

use super::{Core, Lit};
use crate::logic::{Op, Pool, SortId, TermId};

/// The analysis is for small cases. It sees no further than this many subformulas.
const MAX_VISITS: usize = 64;

/// Disjoint classes of equal terms, each with at least two.
type Classes = Vec<Vec<TermId>>;

impl Core {
    pub(super) fn common_equalities(&mut self, formula: TermId, sign: bool) -> Vec<Lit> {
        if !matches!(self.pool.op(formula), Op::And | Op::Or) {
            return Vec::new();
        }
        let classes = entailed(&self.pool, formula, sign, &mut 0);
        let pairs = classes.iter().flat_map(|class| class[1..].iter().map(|&other| (class[0], other)));
        pairs.map(|(first, other)| self.equality(first, other)).collect()
    }
}

fn entailed(pool: &Pool, formula: TermId, sign: bool, visits: &mut usize) -> Classes {
    *visits += 1;
    match (pool.op(formula), sign, pool.arguments(formula)) {
        _ if *visits > MAX_VISITS => Classes::new(),
        (Op::Eq, true, &[left, right]) if pool.sort_of(left) != SortId::BOOL && left != right => {
            vec![vec![left, right]]
        }
        (Op::Not, _, &[negated]) => entailed(pool, negated, !sign, visits),
        (Op::And, true, parts) | (Op::Or, false, parts) => parts
            .iter()
            .take(MAX_VISITS)
            .flat_map(|&part| entailed(pool, part, sign, visits))
            .fold(Classes::new(), join),
        (Op::And | Op::Or, _, [first, others @ ..]) => {
            let mut common = entailed(pool, *first, sign, visits);
            for &other in others {
                if !common.is_empty() {
                    common = meet(&common, &entailed(pool, other, sign, visits));
                }
            }
            common
        }
        _ => Classes::new(),
    }
}

fn join(classes: Classes, mut class: Vec<TermId>) -> Classes {
    let (touching, mut others): (Classes, Classes) =
        classes.into_iter().partition(|c| c.iter().any(|t| class.contains(t)));
    class.extend(touching.into_iter().flatten());
    class.sort_unstable();
    class.dedup();
    others.push(class);
    others
}

fn meet(first: &Classes, second: &Classes) -> Classes {
    let common =
        |a: &[TermId], b: &[TermId]| -> Vec<TermId> { a.iter().copied().filter(|term| b.contains(term)).collect() };
    first.iter().flat_map(|a| second.iter().map(move |b| common(a, b))).filter(|class| class.len() > 1).collect()
}
