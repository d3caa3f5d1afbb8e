//! Equational clauses over the pool's terms.

use crate::logic::{Pool, SortId, TermId};
use smallvec::SmallVec;

/// `left ≃ right` or `left ≄ right`. A predicate `p` is `p ≃ true`, and its negation `p ≄ true`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub left: TermId,
    pub right: TermId,
    pub positive: bool,
}

pub type Literals = SmallVec<[Literal; 3]>;

impl Literal {
    pub fn equal(left: TermId, right: TermId) -> Self {
        Self { left, right, positive: true }
    }

    pub fn unequal(left: TermId, right: TermId) -> Self {
        Self { left, right, positive: false }
    }

    pub fn predicate(atom: TermId, positive: bool) -> Self {
        Self { left: atom, right: TermId::TRUE, positive }
    }

    pub fn negated(self) -> Self {
        Self { positive: !self.positive, ..self }
    }

    pub fn sides(self) -> [TermId; 2] {
        [self.left, self.right]
    }

    pub fn sort(self, pool: &Pool) -> SortId {
        pool.sort_of(self.left)
    }

    pub fn to_formula(self, pool: &mut Pool) -> TermId {
        let atom = if self.right == TermId::TRUE { self.left } else { pool.eq(self.left, self.right) };
        if self.positive { atom } else { pool.not(atom) }
    }
}

/// Its variables are universal.
#[derive(Clone, Debug)]
pub struct Clause {
    pub literals: Literals,
    /// Where it comes from, as `--emit` prints it.
    pub origin: &'static str,
}

impl Clause {
    pub fn new(literals: impl IntoIterator<Item = Literal>, origin: &'static str) -> Self {
        Self { literals: literals.into_iter().collect(), origin }
    }

    pub fn sides(&self) -> impl Iterator<Item = TermId> + '_ {
        self.literals.iter().flat_map(|literal| literal.sides())
    }
}
