//! The language of explanations: literals over the abducibles, and a solver for clauses of them.

mod literal;
mod solver;
mod valuation;

pub use literal::{Abducible, Atom, AtomLiteral, Cube};
pub use solver::{AtomSolver, Outcome, Switch};
pub use valuation::{Region, Valuation};
