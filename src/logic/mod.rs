//! Sorts, function symbols and hash-consed terms.

mod function;
mod pool;
mod sort;
mod term;
mod traverse;

pub use function::{Function, FunctionId, FunctionKind};
pub use pool::Pool;
pub use sort::{Constructor, Sort, SortId};
pub use term::{NumeralId, Op, TermId};
