//! Who is timed, and how each is started.

use std::path::Path;
use std::process::Command;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Contender {
    /// whysat on `get-explanation`. The others get `check-sat`.
    Explain,
    CheckSat,
    Z3,
    Yices,
}

impl Contender {
    pub const ALL: [Self; 4] = [Self::Explain, Self::CheckSat, Self::Z3, Self::Yices];
    pub const CHECKERS: [Self; 3] = [Self::CheckSat, Self::Z3, Self::Yices];
    pub const PEERS: [Self; 2] = [Self::Z3, Self::Yices];

    pub fn name(self) -> &'static str {
        match self {
            Self::Explain => "explain",
            Self::CheckSat => "check-sat",
            Self::Z3 => "Z3",
            Self::Yices => "Yices",
        }
    }

    pub fn program(self) -> &'static str {
        match self {
            Self::Explain | Self::CheckSat => env!("CARGO_BIN_EXE_whysat"),
            Self::Z3 => "z3",
            Self::Yices => "yices-smt2",
        }
    }

    pub fn on_file(self, script: &Path) -> Command {
        let mut command = Command::new(self.program());
        command.arg(script);
        command
    }

    pub fn on_pipe(self) -> Command {
        let mut command = Command::new(self.program());
        command.arg(if self == Self::Yices { "--incremental" } else { "-in" });
        command
    }
}
