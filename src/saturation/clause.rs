//! Abstracted clauses.
//!
//! A clause is kept in two parts (Echenim and Peltier, Definition 6). Its *guard* is the negation
//! of its A-literals Δ(C), and its *body* is the other literals. The completeness proof fixes a
//! model I of the A-clauses and keeps just the bodies whose guards I satisfies (Definition 28), so
//! a clause is redundant if its body is redundant under every such I.

use super::a_clauses::Guard;
use super::derivation::Step;
use super::term::{Term, Terms};
use crate::atoms::Cube;
use crate::util::id_type;
use rustc_hash::FxHashSet;

id_type!(
    /// Clauses are numbered in order of age.
    ClauseId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub left: Term,
    pub right: Term,
    pub positive: bool,
}

impl Literal {
    pub fn sides(self) -> [Term; 2] {
        [self.left, self.right]
    }

    pub fn map(self, mut map: impl FnMut(Term) -> Term) -> Self {
        Self { left: map(self.left), right: map(self.right), ..self }
    }

    pub fn flipped(self) -> Self {
        Self { left: self.right, right: self.left, ..self }
    }

    pub fn is_ground(self, terms: &Terms) -> bool {
        terms.is_ground(self.left) && terms.is_ground(self.right)
    }

    /// The ways to read it with a side on the left that is not smaller than the other.
    pub fn orientations(self, terms: &Terms) -> impl Iterator<Item = Self> {
        [self, self.flipped()].into_iter().filter(|literal| !terms.greater(literal.right, literal.left))
    }
}

/// A clause as a rule gives it: its literals may still include A-literals.
#[derive(Clone, Debug)]
pub struct Draft {
    pub literals: Vec<Literal>,
    pub guard: Cube,
    pub step: Step,
}

/// A clause in normal form.
#[derive(Clone, Debug)]
pub struct Clause {
    /// Each literal has its greater side, if it has one, on the left. The heaviest come first.
    pub body: Vec<Literal>,
    pub guard: Guard,
    pub step: Step,
}

impl Clause {
    pub fn is_ground(&self, terms: &Terms) -> bool {
        self.body.iter().all(|literal| literal.is_ground(terms))
    }

    /// Whether it is one positive literal that has nothing to do with the abducibles.
    pub fn is_plain_equation(&self, terms: &Terms) -> bool {
        matches!(self.body[..], [only] if only.positive && !only.sides().iter().any(|&side| terms.has_abducibles(side)))
            && self.guard == Guard::NONE
    }

    /// The distinct subterms that can be rewritten.
    pub fn subterms(&self, terms: &Terms) -> Vec<Term> {
        rewritable_subterms(terms, self.body.iter().flat_map(|literal| literal.sides()))
    }
}

pub fn rewritable_subterms(terms: &Terms, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut subterms = Vec::new();
    for root in roots {
        terms.visit(root, &mut |part| subterms.extend((terms.has_symbol(part) && part != Term::TRUE).then_some(part)));
    }
    subterms.sort_unstable();
    subterms.dedup();
    subterms
}

/// The number of symbols and variables.
pub fn weight(terms: &Terms, literals: &[Literal]) -> u64 {
    literals.iter().flat_map(|literal| literal.sides()).map(|side| u64::from(terms.weight(side))).sum()
}

pub fn count_variables(terms: &Terms, literals: &[Literal]) -> usize {
    let mut variables = FxHashSet::default();
    for side in literals.iter().flat_map(|literal| literal.sides()) {
        terms.visit(side, &mut |part| variables.extend(terms.as_variable(part)));
    }
    variables.len()
}
