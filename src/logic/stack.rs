//! The assertion stack of SMT-LIB 2.6, section 4.1.4.

use super::TermId;
use super::check::{Environment, Mark};
use crate::fault::{Cause, Checked};
use crate::syntax::Sexp;
use std::rc::Rc;

pub struct Assertion {
    pub formula: TermId,
    /// The names that `:named` gave to the whole formula.
    pub names: Vec<Rc<str>>,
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
    assertions: Vec<Assertion>,
    levels: Vec<Level>,
    depth: usize,
    empty: Mark,
}

impl Default for AssertionStack {
    fn default() -> Self {
        let environment = Environment::default();
        let empty = environment.mark();
        Self { environment, global_declarations: false, assertions: Vec::new(), levels: Vec::new(), depth: 0, empty }
    }
}

impl AssertionStack {
    pub fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    pub fn assert(&mut self, formula: Sexp) -> Checked<()> {
        let (formula, names) = self.environment.attempt(|environment| {
            let before = environment.mark();
            let formula = environment.formula(formula, "the assertion")?;
            Ok((formula, environment.names_since(&before, formula)))
        })?;
        self.assertions.push(Assertion { formula, names });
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
        if !self.global_declarations {
            self.environment.roll_back(&environment);
        }
    }
}
