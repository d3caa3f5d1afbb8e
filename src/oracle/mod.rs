//! One interface for whatever decides formulas: the built-in solver, or another in a child process.

mod builtin;
mod choose;

pub use builtin::Builtin;
pub use choose::{Choice, has_words_or_arithmetic};

use crate::external::Trouble;
use crate::logic::{Pool, TermId};
use crate::smt::Solver;
use num_bigint::BigInt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Sat,
    Unsat,
    /// It may have a candidate model: one of the ground part, and of the instances that it tried.
    Unknown,
}

/// How much work one check may do. Steps are counted, not timed, so that answers are reproducible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Unbounded,
    /// A step is about a conflict, or an instance of a quantifier.
    Steps(u64),
}

/// Two terms of one sort are equal in a model just if their values are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Truth(bool),
    /// An Int, or a bit vector read without a sign.
    Integer(BigInt),
    /// A Real: a numerator and a positive denominator, in lowest terms.
    Ratio(BigInt, BigInt),
    /// A value of any other sort. Its number means something within one call of [`Oracle::values`] only.
    Other(usize),
}

/// Takes assertions, and checks them under assumptions.
///
/// Terms need not be simplified, and have no free variables. Every call takes the same pool. The oracle may add
/// to it, so it must not be rolled back while the oracle is in use. After an error, the oracle must be dropped.
pub trait Oracle {
    fn assert(&mut self, pool: &mut Pool, formulas: &[TermId]) -> Result<(), Trouble>;

    fn push(&mut self);

    fn pop(&mut self);

    /// Makes later models give values to these terms, though no assertion has them.
    fn observe(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<(), Trouble>;

    fn check(&mut self, pool: &mut Pool, assumptions: &[TermId], effort: Effort) -> Result<Outcome, Trouble>;

    /// Right after `Unsat`: the positions, in order, of assumptions that suffice for it.
    fn core(&mut self) -> Result<Vec<usize>, Trouble>;

    /// Right after `Sat` or `Unknown`: what the model says of terms that were asserted, assumed or observed.
    /// There is `None` for a term that it cannot evaluate, and for every term if it has no candidate.
    fn values(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<Vec<Option<Value>>, Trouble>;

    /// Lets `work` use what only the built-in solver can do, such as generalising its model. Says whether it ran.
    fn with_solver(&mut self, _pool: &mut Pool, _work: &mut dyn FnMut(&mut Solver)) -> bool {
        false
    }
}
