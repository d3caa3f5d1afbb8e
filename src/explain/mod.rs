//! Runs the engines under a budget, and builds the answer.

mod by_saturation;
mod by_search;
mod by_solver;
mod cores;
mod engines;
mod failure;
mod hypotheses;
mod models;
mod notes;
mod query;
mod reasoner;
mod verify;

pub use failure::Failure;
pub use query::*;
pub use reasoner::Reasoner;

use crate::atoms::Cube;
use crate::budget::Exhausted;
use crate::logic::TermId;
use crate::theory::Gap;
use notes::Notes;

/// The program and the arguments that a value of `--solver` stands for.
pub fn solver_command(text: &str) -> Result<Vec<String>, Failure> {
    Ok(crate::external::solver_command(text)?)
}

/// A query's terms, simplified.
#[derive(Default)]
struct Problem {
    background: Vec<TermId>,
    foreground: Vec<TermId>,
    abducibles: Vec<TermId>,
    limit: Option<usize>,
}

/// What an engine has learned about the abducibles: cubes that F forbids, and cubes that B does.
#[derive(Default)]
struct Projected {
    formula: Vec<Cube>,
    background: Vec<Cube>,
    is_refuted: bool,
    is_background_refuted: bool,
    /// As many primes as the limit allows, if they were found before all was learned.
    first_primes: Option<Vec<Cube>>,
    /// Why there may be more to learn.
    shortfall: Option<Shortfall>,
}

enum Shortfall {
    Exhausted(Exhausted),
    Gap(Gap),
}

impl Problem {
    /// What is left of a query once F is known to be unsatisfiable.
    fn refuted(background: Vec<TermId>) -> Self {
        Self { background, foreground: vec![TermId::FALSE], ..Self::default() }
    }

    fn formulas(&self) -> Vec<TermId> {
        [&self.background[..], &self.foreground].concat()
    }

    fn terms(&self) -> Vec<TermId> {
        [&self.background[..], &self.foreground, &self.abducibles].concat()
    }
}

impl Projected {
    fn short(shortfall: Shortfall) -> Self {
        Self { shortfall: Some(shortfall), ..Self::default() }
    }

    /// Whether the answer is `unsat`, and its reason is known.
    fn is_settled(&self, problem: &Problem) -> bool {
        self.is_background_refuted || (self.is_refuted && problem.background.is_empty())
    }
}

impl From<Exhausted> for Reason {
    fn from(exhausted: Exhausted) -> Self {
        match exhausted {
            Exhausted::Time => Self::Timeout,
            Exhausted::Memory => Self::Memory,
            Exhausted::Interrupted => Self::Interrupted,
        }
    }
}

impl Shortfall {
    /// Running out comes before a gap, and the first of two alike before the second.
    fn worse(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        match (&first, &second) {
            (Some(Self::Gap(_)), Some(Self::Exhausted(_))) | (None, _) => second,
            _ => first,
        }
    }

    fn reason(&self) -> Reason {
        match *self {
            Self::Exhausted(exhausted) => exhausted.into(),
            Self::Gap(_) => Reason::IncompleteTheory,
        }
    }
}
