//! Sorts, function symbols, hash-consed terms, the sort checker and the assertion stack.

mod bit_definitions;
mod bit_operator;
mod cardinality;
mod check;
mod datatype;
mod function;
mod mirror;
mod pool;
mod print;
mod sort;
mod stack;
mod store;
mod term;
mod term_map;
mod trace;
mod traverse;
mod values;
mod word;

pub use bit_operator::BitOp;
pub use cardinality::{Cardinalities, Cardinality};
pub use check::Environment;
#[cfg(fuzzing)]
pub use check::round_trip::check_round_trips;
pub use function::{Function, FunctionId, FunctionKind};
pub use mirror::Mirror;
pub use pool::{Checkpoint, Pool};
pub use print::{EMPTY_SEQUENCE, quote_symbol, show_integer, show_ratio};
pub use sort::{Constructor, OpaqueSort, Sort, SortId};
pub use stack::{AssertionStack, Origin};
pub use term::{Arithmetic, Hint, NumeralId, Op, TermId};
pub use term_map::{TermMap, TermSet};
pub use word::{Computed, MAX_WIDTH, Word};
