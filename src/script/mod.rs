//! Runs the commands of a script, and writes their responses.

mod abducts;
mod auto;
mod because;
mod checks;
mod commands;
mod declare;
mod dialogue;
mod embedded;
#[cfg(test)]
mod exhaustion;
mod explanations;
mod info;
mod labels;
mod options;
mod output;
mod preferences;
mod request;
mod response;
mod session;
mod suggestions;
mod tuning;
mod written;

pub(crate) use commands::COMMANDS;
pub(crate) use declare::declare;
pub(crate) use dialogue::{Mistake, Observer, converse};
pub use options::{Format, Options};
pub(crate) use request::{ATTRIBUTES, SUGGESTION_ATTRIBUTES};
pub(crate) use response::escape_controls;

use std::io::{self, Read, Write};

/// How a run went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// How many `(error ...)` responses there were.
    pub errors: usize,
    /// How many of those say that the solver of [`Options::verify`] disagrees with an answer.
    pub disagreements: usize,
    /// Whether [`Options::interrupt`] ended the run.
    pub interrupted: bool,
}

/// Why a run broke off. A mistake in the script is not one of these: it gets an `(error ...)` response.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading the script failed.
    #[error("cannot read the script")]
    Read(#[source] io::Error),
    /// Writing a response failed.
    #[error("cannot write a response")]
    Write(#[source] io::Error),
    /// [`Options::solver`] is not a command, for this reason.
    #[error("{0}")]
    Solver(String),
    /// One of [`Options::z3_options`] is unknown or has a wrong value, for this reason.
    #[error("{0}")]
    Z3Option(String),
}

/// Runs the SMT-LIB script in `input`.
///
/// Each response is written to `responses` and flushed before more input is read. Statistics and
/// notices go to `diagnostics`. If the reader of `responses` goes away, the run ends without an error.
pub fn run(
    mut input: impl Read,
    mut responses: impl Write,
    mut diagnostics: impl Write,
    options: &Options,
) -> Result<Outcome, Error> {
    converse(&mut input, &mut responses, &mut diagnostics, &mut (), options)
}
