//! What the caller chooses for a whole run.

use crate::explain::{Engine, Settings, Stage};
use std::time::Duration;

/// How [`run`](crate::run) treats a script. The default is that of `whysat` on a pipe, with no flag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The name of the script's file, for errors. A file stops at an error in any command but a
    /// query. With `None` the input is a dialogue, which goes on.
    pub file_name: Option<String>,
    /// The default `:goal`, in SMT-LIB syntax.
    pub goal: Option<String>,
    /// The default `:negated-goal`: the name of an assertion, or `last`. `goal` overrides it.
    pub negated_goal: Option<String>,
    /// The default `:all`.
    pub all: bool,
    /// The default `:limit`.
    pub limit: Option<usize>,
    /// Which engine answers the queries.
    pub engine: Engine,
    /// The stages to print, as comments, before each answer.
    pub emit: Vec<Stage>,
    /// The time that one command may take.
    pub timeout: Option<Duration>,
    /// The memory that one command may take, in MiB.
    pub memory_mib: usize,
    /// Whether counts and times go to the diagnostics.
    pub statistics: bool,
    /// Whether the diagnostics say, once, why a script is beyond the supported theories.
    pub notices: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            file_name: None,
            goal: None,
            negated_goal: None,
            all: false,
            limit: None,
            engine: Engine::default(),
            emit: Vec::new(),
            timeout: None,
            memory_mib: 4096,
            statistics: false,
            notices: false,
        }
    }
}

impl Options {
    pub(super) fn settings(&self) -> Settings {
        Settings {
            engine: self.engine,
            timeout: self.timeout,
            memory_bytes: self.memory_mib.saturating_mul(1 << 20),
            emit: self.emit.clone(),
            solver: None,
            verify: false,
            interrupt: None,
        }
    }
}
