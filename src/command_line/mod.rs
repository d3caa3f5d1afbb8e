//! The parts of the `whysat` command that serve other tools. They are no part of the library.

pub mod why3;
pub mod z3;
