//! The built-in solver: CDCL(T) over simplified formulas.

mod arrays;
mod bridge;
mod concretise;
mod diamonds;
mod egraph;
mod encode;
mod ground;
mod incremental;
mod interchangeable;
mod model;
mod nodes;
mod offset;
mod proof;
mod shortcuts;
mod solver;
mod subsets;
mod symmetry;
mod writes;

pub use egraph::Node;
pub use ground::{Ground, ground};
pub use incremental::Incremental;
pub use model::{Value, ValueId};
pub use offset::Offset;
pub use solver::{Answer, Solver};
pub use subsets::Subsets;
pub use symmetry::Symmetry;
