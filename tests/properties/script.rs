//! Random ground scripts, small enough that their models can be listed.

use crate::vocabulary::{DECLARATIONS, Meaning, Sort, Symbol, Vocabulary};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::fmt;

/// So that a set of valuations of the atoms fits in a `u64`.
const MAX_VALUATIONS: usize = 64;
/// The number of ways to partition 0, 1, 2, ... terms.
const BELL: [usize; 8] = [1, 1, 2, 5, 15, 52, 203, 877];

/// Terms refer to each other, and to earlier ones only, by position in [`Script::terms`].
#[derive(Clone)]
pub struct Term {
    pub symbol: Symbol,
    pub arguments: Vec<usize>,
    pub text: String,
}

impl Term {
    pub fn constant(&symbol: &Symbol) -> Self {
        Self { symbol, arguments: Vec::new(), text: symbol.name.into() }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Atom {
    Boolean(usize),
    Equal(usize, usize),
}

#[derive(Clone, Debug)]
pub enum Formula<Leaf = Atom> {
    Atom(Leaf),
    Not(Box<Self>),
    And(Box<[Self; 2]>),
    Or(Box<[Self; 2]>),
    Xor(Box<[Self; 2]>),
}

/// How the query treats the last formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// As one more assertion.
    None,
    /// Its negation is the `:goal`.
    Formula,
    NegatedLast,
    /// It is asserted first, under a name.
    NegatedByName,
}

#[derive(Clone)]
pub struct Script {
    pub terms: Vec<Term>,
    pub assumptions: Vec<Formula>,
    pub last: Formula,
    pub goal: Goal,
    pub abducibles: Vec<usize>,
}

pub fn scripts(vocabulary: &'static Vocabulary) -> impl Strategy<Value = Script> {
    scaled_scripts(vocabulary, 1)
}

/// With about `scale` times the terms and the assumptions.
pub fn scaled_scripts(vocabulary: &'static Vocabulary, scale: usize) -> impl Strategy<Value = Script> {
    let applications = vec((select(vocabulary.operators), any::<[Index; 3]>()), 3 * scale..=5 * scale);
    let goal = select(&[Goal::None, Goal::None, Goal::Formula, Goal::NegatedLast, Goal::NegatedByName][..]);
    let abducibles = vec(any::<[Index; 2]>(), 5..BELL.len());
    (applications, vec(formulas(), 0..=3 * scale), formulas(), goal, abducibles).prop_map(
        |(applications, assumptions, last, goal, abducibles)| {
            let terms = build_terms(vocabulary, &applications);
            Script {
                assumptions: assumptions.iter().map(|formula| formula.over(&terms)).collect(),
                last: last.over(&terms),
                goal,
                abducibles: pick_abducibles(&terms, &abducibles),
                terms,
            }
        },
    )
}

/// Formulas whose atoms are yet to be picked.
fn formulas() -> impl Strategy<Value = Formula<[Index; 3]>> {
    let literal = (any::<[Index; 3]>(), any::<bool>()).prop_map(|(picks, positive)| {
        if positive { Formula::Atom(picks) } else { Formula::Not(Box::new(Formula::Atom(picks))) }
    });
    literal.prop_recursive(2, 4, 2, |part| {
        let parts = [part.clone(), part].prop_map(Box::new);
        prop_oneof![
            3 => parts.clone().prop_map(Formula::Or),
            2 => parts.clone().prop_map(Formula::And),
            1 => parts.prop_map(Formula::Xor),
        ]
    })
}

fn positions_of(sort: Sort, terms: &[Term]) -> Vec<usize> {
    (0..terms.len()).filter(|&k| terms[k].symbol.sort == sort).collect()
}

fn build_terms(vocabulary: &Vocabulary, applications: &[(Symbol, [Index; 3])]) -> Vec<Term> {
    let mut terms: Vec<Term> = vocabulary.constants.iter().map(Term::constant).collect();
    for &(symbol, picks) in applications {
        let arguments: Vec<usize> =
            symbol.parameters.iter().zip(picks).map(|(&sort, pick)| *pick.get(&positions_of(sort, &terms))).collect();
        let texts: Vec<&str> = arguments.iter().map(|&k| terms[k].text.as_str()).collect();
        let text = if texts.is_empty() { symbol.name.into() } else { format!("({} {})", symbol.name, texts.join(" ")) };
        if terms.iter().all(|term| term.text != text) {
            terms.push(Term { symbol, arguments, text });
        }
    }
    terms
}

/// Favours early terms, as atoms favour late ones, so that an answer takes reasoning to find.
fn pick_abducibles(terms: &[Term], picks: &[[Index; 2]]) -> Vec<usize> {
    let mut left: Vec<usize> = (0..terms.len()).collect();
    let take = |[a, b]: &[Index; 2]| left.remove(a.index(left.len()).min(b.index(left.len())));
    let mut abducibles: Vec<usize> = picks.iter().take(terms.len()).map(take).collect();
    while most_valuations(terms, &abducibles) > MAX_VALUATIONS {
        abducibles.pop();
    }
    abducibles
}

fn most_valuations(terms: &[Term], abducibles: &[usize]) -> usize {
    let mut sorts: Vec<Sort> = abducibles.iter().map(|&k| terms[k].symbol.sort).collect();
    sorts.sort();
    let valuations = |same: &[Sort]| if same[0] == Sort::Bool { 1 << same.len() } else { BELL[same.len()] };
    sorts.chunk_by(Sort::eq).map(valuations).product()
}

impl Formula<[Index; 3]> {
    fn over(&self, terms: &[Term]) -> Formula {
        let both = |parts: &[Self; 2]| Box::new(parts.each_ref().map(|part| part.over(terms)));
        match self {
            Self::Atom([first, second, other]) => {
                let left = first.index(terms.len()).max(second.index(terms.len()));
                let mut others = positions_of(terms[left].symbol.sort, terms);
                others.retain(|&k| k != left);
                Formula::Atom(match terms[left].symbol.sort {
                    Sort::Bool => Atom::Boolean(left),
                    _ if others.is_empty() => Atom::Equal(left, left),
                    _ => Atom::Equal(left, *other.get(&others)),
                })
            }
            Self::Not(part) => Formula::Not(Box::new(part.over(terms))),
            Self::And(parts) => Formula::And(both(parts)),
            Self::Or(parts) => Formula::Or(both(parts)),
            Self::Xor(parts) => Formula::Xor(both(parts)),
        }
    }
}

impl Script {
    /// The atoms over the abducibles, with the sides of each in the abducibles' order.
    pub fn atoms(&self) -> Vec<Atom> {
        let sort = |term: usize| self.terms[term].symbol.sort;
        let mut atoms = Vec::new();
        for (position, &left) in self.abducibles.iter().enumerate() {
            if sort(left) == Sort::Bool {
                atoms.push(Atom::Boolean(left));
            } else {
                let later = self.abducibles[position + 1..].iter().filter(|&&right| sort(right) == sort(left));
                atoms.extend(later.map(|&right| Atom::Equal(left, right)));
            }
        }
        atoms
    }

    pub fn atom_text(&self, atom: Atom) -> String {
        match atom {
            Atom::Boolean(term) => self.terms[term].text.clone(),
            Atom::Equal(left, right) => format!("(= {} {})", self.terms[left].text, self.terms[right].text),
        }
    }

    fn formula_text(&self, formula: &Formula) -> String {
        let join = |name, [a, b]: &[Formula; 2]| format!("({name} {} {})", self.formula_text(a), self.formula_text(b));
        match formula {
            Formula::Atom(atom) => self.atom_text(*atom),
            Formula::Not(part) => format!("(not {})", self.formula_text(part)),
            Formula::And(parts) => join("and", parts),
            Formula::Or(parts) => join("or", parts),
            Formula::Xor(parts) => join("xor", parts),
        }
    }

    /// F.
    pub fn formulas(&self) -> Vec<String> {
        self.assumptions.iter().chain([&self.last]).map(|formula| self.formula_text(formula)).collect()
    }

    /// B.
    pub fn background(&self) -> Vec<String> {
        self.formulas()[..if self.goal == Goal::None { 0 } else { self.assumptions.len() }].into()
    }

    pub fn declarations(&self) -> String {
        let mut text = format!("{DECLARATIONS}\n");
        for Term { symbol, .. } in self.terms.iter().filter(|term| term.symbol.meaning == Meaning::Free) {
            let parameters: Vec<String> = symbol.parameters.iter().map(|sort| sort.name()).collect();
            let line = format!("(declare-fun {} ({}) {})\n", symbol.name, parameters.join(" "), symbol.sort.name());
            if !text.contains(&line) {
                text += &line;
            }
        }
        text
    }

    /// The script in SMT-LIB, with `attributes` added to its query.
    pub fn text(&self, attributes: &str) -> String {
        let assumptions: String =
            self.assumptions.iter().map(|formula| format!("(assert {})\n", self.formula_text(formula))).collect();
        let last = self.formula_text(&self.last);
        let (assertions, goal) = match self.goal {
            Goal::None => (format!("{assumptions}(assert {last})\n"), String::new()),
            Goal::Formula => (assumptions, format!(":goal (not {last})")),
            Goal::NegatedLast => (format!("{assumptions}(assert {last})\n"), ":negated-goal last".into()),
            Goal::NegatedByName => {
                (format!("(assert (! {last} :named bad))\n{assumptions}"), ":negated-goal bad".into())
            }
        };
        let abducibles: Vec<&str> = self.abducibles.iter().map(|&term| self.terms[term].text.as_str()).collect();
        format!("{}{assertions}(get-explanation ({}) {goal} {attributes})", self.declarations(), abducibles.join(" "))
    }
}

/// A counterexample prints as a script that can be run.
impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{}", self.text(""))
    }
}
