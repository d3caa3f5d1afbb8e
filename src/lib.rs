//! whysat explains why an SMT-LIB script is satisfiable.

mod explain;
mod logic;
mod util;
