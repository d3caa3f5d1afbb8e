//! Another solver, in a child process, for what the packs do not cover and for second opinions.

mod command;
mod dialect;
mod footprint;
mod names;
mod oracle;
mod peer;
mod portable;
mod process;
mod stack;
mod translate;
mod value;

pub use command::solver_command;
pub use oracle::External;
pub use peer::Peer;
pub use stack::PeerStack;

use crate::budget::Exhausted;

/// Why the other solver gave no answer.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error("`{0}` is not a command: give a program and its arguments, with every quote closed")]
    Command(String),
    #[error("cannot start the solver `{program}`: {cause}")]
    Start { program: String, cause: std::io::Error },
    #[error("the solver `{program}` ended without an answer ({detail})")]
    Died { program: String, detail: String },
    #[error("the solver `{program}` answered `{reply}`")]
    Reply { program: String, reply: String },
    #[error("there is no model: it ended with the solver, so check again")]
    Lost,
    #[error("{0}")]
    Exhausted(#[from] Exhausted),
}
