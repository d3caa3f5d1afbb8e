//! The built-in solver: CDCL(T) over simplified formulas.
//!
//! [`Solver`] runs the search. The [`Core`] holds what all theories share. Each theory has a folder, and a line in
//! `theory.rs`.

mod arithmetic;
mod arrays;
mod bit_vectors;
mod combination;
mod concretise;
mod congruence;
mod core;
mod datatypes;
mod ground;
mod incremental;
mod interchangeable;
mod quantifiers;
mod sat;
mod solver;
mod symmetry;
mod theory;

pub use arithmetic::{Amount, Side, Simplex, Var};
pub use congruence::{Node, Offset};
pub use core::{Core, Value, ValueId};
pub use ground::{Ground, ground, skolemised};
pub use incremental::Incremental;
pub use quantifiers::Reach;
pub use sat::{Lit, Sat};
pub use solver::{Answer, Solver};
pub use symmetry::Symmetry;
pub use theory::find_gap;
