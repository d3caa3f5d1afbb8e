//! The assertion stack of SMT-LIB 2.6, section 4.1.4.

use super::check::{Environment, Mark};
use super::trace::Trace;
use super::{Pool, TermId};
use crate::fault::{Cause, Checked};
use crate::syntax::Sexp;
use std::rc::Rc;

/// How the script made an assertion.
pub struct Origin {
    /// The names that `:named` gave to the whole formula.
    pub names: Box<[Rc<str>]>,
    pub line: usize,
    /// How many functions the pool had.
    pub functions: usize,
    /// The formula as it was written. Printing the term would expand its sharing.
    pub text: Box<str>,
    /// Its traced form, if it has Boogie's labels.
    pub trace: Option<Trace>,
}

/// The state at a `push`.
struct Level {
    environment: Mark,
    assertions: usize,
    /// The depth before it. One `push` may add many levels.
    depth: usize,
}

pub struct AssertionStack {
    pub environment: Environment,
    /// Whether declarations outlive their level.
    pub global_declarations: bool,
    assertions: Vec<TermId>,
    origins: Vec<Origin>,
    levels: Vec<Level>,
    depth: usize,
    empty: Mark,
}

impl Default for AssertionStack {
    fn default() -> Self {
        let environment = Environment::default();
        let empty = environment.mark();
        let (assertions, origins, levels) = Default::default();
        Self { environment, global_declarations: false, assertions, origins, levels, depth: 0, empty }
    }
}

impl AssertionStack {
    pub fn assertions(&self) -> &[TermId] {
        &self.assertions
    }

    /// Both at once, as an engine needs them.
    pub fn pool_and_assertions(&mut self) -> (&mut Pool, &[TermId]) {
        (&mut self.environment.pool, &self.assertions)
    }

    /// One for each assertion.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// The assertions, each in its traced form if it has one.
    pub fn traced_assertions(&self) -> Vec<TermId> {
        let traces = self.origins.iter().map(|origin| origin.trace.as_ref());
        traces.zip(&self.assertions).map(|(trace, &plain)| trace.map_or(plain, Trace::formula)).collect()
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn assert(&mut self, source: Sexp) -> Checked<()> {
        let (formula, names, trace) = self.environment.attempt(|environment| {
            let before = environment.mark();
            let formula = environment.formula(source, "the assertion")?;
            Ok((formula, environment.names_since(&before, formula), environment.trace_since(&before, formula)))
        })?;
        self.assertions.push(formula);
        let functions = self.environment.pool.checkpoint().functions;
        self.origins.push(Origin { names, line: source.command_line(), functions, text: source.text().into(), trace });
        Ok(())
    }

    pub fn push(&mut self, count: usize) {
        if count > 0 {
            let environment = self.environment.mark();
            self.levels.push(Level { environment, assertions: self.assertions.len(), depth: self.depth });
            self.depth = self.depth.saturating_add(count);
        }
    }

    pub fn pop(&mut self, count: usize) -> Result<(), Cause> {
        if count == 0 {
            return Ok(());
        }
        self.depth = self.depth.checked_sub(count).ok_or(Cause::Pop { asked: count, depth: self.depth })?;
        let index = self.levels.partition_point(|level| level.depth <= self.depth) - 1;
        let Level { environment, assertions, depth } = self.levels[index];
        self.levels.truncate(if depth == self.depth { index } else { index + 1 });
        self.return_to(environment, assertions);
        Ok(())
    }

    pub fn reset_assertions(&mut self) {
        self.levels.clear();
        self.depth = 0;
        self.return_to(self.empty, 0);
    }

    fn return_to(&mut self, environment: Mark, assertions: usize) {
        self.assertions.truncate(assertions);
        self.origins.truncate(assertions);
        if !(self.global_declarations && self.environment.has_names_since(&environment)) {
            self.environment.roll_back(&environment);
        }
    }
}
