//! From bytes to S-expressions with spans, a command at a time.

mod decode;
mod position;
mod reader;
mod sexp;
mod token;

pub use position::Position;
pub use reader::Reader;
pub use sexp::{Attribute, Kind, List, Sexp, abridge};
pub use token::{is_simple_symbol, number_kind};
