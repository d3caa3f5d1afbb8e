//! Reads SMT-LIB text that is not part of the command at hand, such as the value of a flag.

use crate::fault::{Cause, Checked, Fault};
use crate::syntax::{List, Reader, Sexp, abridge};

/// Hands the one S-expression in `text` to `take`.
pub fn read<T>(text: &str, take: impl FnOnce(Sexp) -> Checked<T>) -> Checked<T> {
    let not_one = || Fault::new(0, Cause::Expected { expected: "one S-expression", found: abridge(text) });
    let mut reader = Reader::new(text.as_bytes());
    let first = reader.read().ok().flatten().unwrap_or_else(|| Err(not_one())).and_then(take)?;
    if matches!(reader.read(), Ok(None)) { Ok(first) } else { Err(not_one()) }
}

/// Hands all the S-expressions in `text` to `take`.
pub fn read_items<T>(text: &str, take: impl FnOnce(List) -> Checked<T>) -> Checked<T> {
    // Read bare first, so that no fault is about the added parentheses.
    let mut reader = Reader::new(text.as_bytes());
    while let Ok(Some(item)) = reader.read() {
        item?;
    }
    read(&format!("({text}\n)"), |items| take(items.items()))
}

/// Moves a fault in the text that `source_name` names to the start of the command at hand.
pub fn blame(source_name: &'static str) -> impl Fn(Fault) -> Fault {
    move |fault| match *fault.cause {
        Cause::InText { .. } => fault,
        _ => Fault::new(0, Cause::InText { source_name, cause: fault.cause }),
    }
}
