//! From simplified formulas to flat clauses.

mod abducibles;
mod clause;
mod cnf;
mod definitions;
mod flatten;
mod free_variables;

pub use clause::{Clause, Literal, Literals};
pub use cnf::Clausifier;
pub use definitions::defined_predicates;
pub use flatten::flatten;
