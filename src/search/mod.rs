//! The search engine: the A-clauses of a ground script, with the case splits left to a SAT solver.

mod arrays;
mod bridge;
mod cover;
mod diamonds;
mod egraph;
mod encode;
mod ground;
mod model;
mod offset;
mod project;
mod proof;
mod region;
mod shortcuts;
mod solver;
mod symmetry;

pub use ground::ground;
pub use project::{Findings, project};
