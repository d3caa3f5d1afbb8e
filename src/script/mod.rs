//! Runs the commands of a script, and writes their responses.

mod declare;
mod options;
mod output;
mod request;
mod response;
mod session;

pub(crate) use declare::declare;
pub use options::Options;

use crate::syntax::Reader;
use output::Output;
use response::Response;
use session::Session;
use std::io::{self, Read, Write};

/// How a run went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// How many `(error ...)` responses there were.
    pub errors: usize,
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
}

/// Runs the SMT-LIB script in `input`.
///
/// Each response is written to `responses` and flushed before more input is read. Statistics and
/// notices go to `diagnostics`. If the reader of `responses` goes away, the run ends without an error.
pub fn run(
    input: impl Read,
    mut responses: impl Write,
    mut diagnostics: impl Write,
    options: &Options,
) -> Result<Outcome, Error> {
    run_commands(Box::new(input), Output::new(&mut responses, &mut diagnostics, options), options)
}

fn run_commands(input: Box<dyn Read + '_>, mut output: Output, options: &Options) -> Result<Outcome, Error> {
    let mut reader = Reader::new(input);
    let mut session = Session::new(options);
    let mut outcome = Outcome::default();
    while let Some(command) = reader.read().map_err(Error::Read)? {
        let (response, stop) = match command.and_then(|command| session.execute(command)) {
            Ok(response) => (response, session.has_exited()),
            Err(fault) => {
                outcome.errors += 1;
                let file = options.file_name.as_deref().unwrap_or("<stdin>");
                let is_query = reader.command_name().is_some_and(|name| name.starts_with("get-"));
                let message = format!("{file}:{}: {}", reader.locate(&fault), fault.cause);
                (Response::error(&message), options.file_name.is_some() && !is_query)
            }
        };
        match output.write(response, session.channels()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(error) => return Err(Error::Write(error)),
            Ok(()) if stop => break,
            Ok(()) => {}
        }
    }
    Ok(outcome)
}
