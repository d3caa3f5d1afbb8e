//! What the caller chooses for a whole run.

use super::Error;
use super::suggestions::PATIENCE;
use super::tuning::tune_by_argument;
use crate::explain::{Engine, Settings, SolverOptions, Stage, solver_command};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How responses are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SMT-LIB.
    #[default]
    Smt2,
    /// A JSON object on a line of its own for each response.
    Json,
    /// Explanations in plain words and infix, for people. The wording may change.
    Text,
}

/// How [`run`](crate::run) treats a script. The default is that of `whysat` on a pipe, with no flag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The name of the script's file, for errors. A file stops at an error in any command but a
    /// query. With `None` the input is a dialogue, which goes on.
    pub file_name: Option<String>,
    /// Terms, then any attributes, to explain each check that does not answer `unsat`. A script
    /// with no check is explained at its end. This overrides `(set-info :explain ...)`.
    pub explain: Option<String>,
    /// The same with `auto` abducibles, if `explain` is `None`.
    pub explain_auto: bool,
    /// The same with `get-suggestions`, which overrides both. Each check then does bounded work on quantifiers,
    /// and has 5 seconds unless there is a `timeout`.
    pub suggest: bool,
    /// The default `:goal`, in SMT-LIB syntax.
    pub goal: Option<String>,
    /// The default `:negated-goal`: the name of an assertion, or `last`. `goal` overrides it.
    pub negated_goal: Option<String>,
    /// The default `:all`.
    pub all: bool,
    /// The default `:order`.
    pub order: bool,
    /// The default `:limit`.
    pub limit: Option<usize>,
    /// The default `:why`.
    pub why: bool,
    /// Which engine answers the queries.
    pub engine: Engine,
    /// The solver to start for scripts beyond the supported theories: `z3`, `yices`, `cvc5` or a command.
    pub solver: Option<String>,
    /// Whether `solver`, or else Z3, rechecks each hypothesis.
    pub verify: bool,
    /// How responses are written.
    pub format: Format,
    /// The stages to print, as comments, before each answer.
    pub emit: Vec<Stage>,
    /// The time that one command may take.
    pub timeout: Option<Duration>,
    /// The time that the whole run may take. After it, each check and query gives up at once.
    pub total_timeout: Option<Duration>,
    /// Z3's options, each by its name and value, as if the script set them first and after each `reset`.
    pub z3_options: Vec<(String, String)>,
    /// The memory that one command may take, in MiB.
    pub memory_mib: usize,
    /// Once another thread sets this, the running command answers with what it has found, and the run ends.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Whether counts and times go to the diagnostics.
    pub statistics: bool,
    /// Whether the diagnostics say, once, why a script is beyond the supported theories.
    pub notices: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            file_name: None,
            explain: None,
            explain_auto: false,
            suggest: false,
            goal: None,
            negated_goal: None,
            all: false,
            order: false,
            limit: None,
            why: false,
            engine: Engine::default(),
            solver: None,
            verify: false,
            format: Format::default(),
            emit: Vec::new(),
            timeout: None,
            total_timeout: None,
            z3_options: Vec::new(),
            memory_mib: 4096,
            interrupt: None,
            statistics: false,
            notices: false,
        }
    }
}

impl Options {
    pub(crate) fn settings(&self) -> Result<Settings, Error> {
        let solver = self.solver.as_deref().map(solver_command).transpose();
        let mut settings = Settings {
            engine: self.engine,
            deadline: self.total_timeout.and_then(|total| Instant::now().checked_add(total)),
            timeout: self.timeout.or(self.suggest.then_some(PATIENCE)),
            memory_bytes: self.memory_mib.saturating_mul(1 << 20),
            is_bounded: self.suggest,
            is_hurried: self.suggest,
            resource_limit: None,
            solver_options: SolverOptions::default(),
            emit: self.emit.clone(),
            interrupt: self.interrupt.clone(),
            solver: solver.map_err(|failure| Error::Solver(failure.to_string()))?,
            verify: self.verify,
        };
        for (key, value) in &self.z3_options {
            tune_by_argument(&mut settings, key, value).map_err(Error::Z3Option)?;
        }
        Ok(settings)
    }

    /// Whether the caller, and not the script, says how checks are explained.
    pub(super) fn explains_checks(&self) -> bool {
        self.explain.is_some() || self.explain_auto || self.suggest
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::SeqCst))
    }
}
