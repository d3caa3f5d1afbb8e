//! The search engine: the A-clauses of a ground script, with the case splits left to a SAT solver.

mod arrays;
mod bridge;
mod concretise;
mod cover;
mod diamonds;
mod egraph;
mod encode;
mod ground;
mod incremental;
mod interchangeable;
mod model;
mod nodes;
mod offset;
mod pinned;
mod project;
mod proof;
mod refuter;
mod region;
mod shortcuts;
mod solver;
mod subsets;
mod symmetry;
mod witness;
mod writes;

pub use ground::{Ground, ground};
pub use incremental::Incremental;
pub use pinned::Pinned;
pub use project::{Findings, Scope, project};
pub use refuter::Refuter;
pub use subsets::Subsets;
