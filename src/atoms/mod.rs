//! The language of explanations: literals over the abducibles, and a solver for clauses of them.

mod circuit;
mod literal;
mod solver;
mod transitivity;
mod valuation;
mod vocabulary;

pub use circuit::Gate;
pub use literal::{Abducible, Atom, AtomLiteral, Cube, to_formulas};
pub use solver::{AtomSolver, Outcome, Switch};
pub use valuation::{Region, Valuation};
pub use vocabulary::{Density, Vocabulary};
