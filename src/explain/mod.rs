//! Runs the engines under a budget, and builds the answer.

mod by_oracle;
mod by_saturation;
mod by_search;
mod cores;
mod engines;
mod failure;
mod hypotheses;
mod models;
mod notes;
mod plan;
mod query;
mod reasoner;
mod verify;

pub use failure::Failure;
pub use query::*;
pub use reasoner::Reasoner;
pub use verify::Claims;

use crate::atoms::{Cube, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::implicates::Projection;
use crate::logic::{Pool, TermId};
use crate::project::Scope;
use crate::simplify::{Listings, Simplifier};
use crate::theory::Gap;
use notes::Notes;

/// The program and the arguments that a value of `--solver` stands for.
pub fn solver_command(text: &str) -> Result<Vec<String>, Failure> {
    Ok(crate::external::solver_command(text)?)
}

/// What the engines need of a query.
#[derive(Clone, Default)]
struct Problem {
    background: Vec<TermId>,
    foreground: Vec<TermId>,
    abducibles: Vec<TermId>,
    has_order: bool,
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
    /// The engine has used the steps of its turn, and might get further with more.
    Paused(Gap),
}

impl Problem {
    /// What is left of a query once F is known to be unsatisfiable.
    fn refuted(&self) -> Self {
        Self { background: self.background.clone(), foreground: vec![TermId::FALSE], ..Self::default() }
    }

    fn simplified(&self, pool: &mut Pool, budget: &Budget) -> Result<Self, Exhausted> {
        // A sort that either part lists is finite for both.
        let formulas = self.formulas();
        let foreground = if Listings::find(pool, &formulas).is_empty() { self.foreground.clone() } else { formulas };
        let mut simplifier = Simplifier::new(pool, budget);
        Ok(Self {
            background: simplifier.simplify_script(&self.background, &self.abducibles)?,
            foreground: simplifier.simplify_script(&foreground, &self.abducibles)?,
            abducibles: simplifier.simplify_all(&self.abducibles)?,
            ..*self
        })
    }

    fn vocabulary(&self, pool: &Pool) -> Vocabulary {
        Vocabulary::new(pool, &self.abducibles, self.has_order)
    }

    fn formulas(&self) -> Vec<TermId> {
        [&self.background[..], &self.foreground].concat()
    }

    fn terms(&self) -> Vec<TermId> {
        [&self.background[..], &self.foreground, &self.abducibles].concat()
    }
}

impl Projected {
    /// Adds what an earlier turn has learned.
    fn with(mut self, earlier: Self) -> Self {
        self.formula.extend(earlier.formula);
        self.background.extend(earlier.background);
        self.is_refuted |= earlier.is_refuted;
        self
    }

    fn add_to_formula(&mut self, forbidden: Vec<Cube>) {
        self.is_refuted |= forbidden.iter().any(Cube::is_empty);
        self.formula.extend(forbidden);
    }

    fn add_to_background(&mut self, forbidden: Vec<Cube>) {
        self.is_background_refuted |= forbidden.iter().any(Cube::is_empty);
        self.background.extend(forbidden);
    }

    /// What is left to ask of B. It allows whatever F does, so only the valuations that F refutes are in question.
    fn background_scope(&self, problem: &Problem) -> Option<Scope<'_>> {
        let within = if self.is_refuted { &[][..] } else { &self.formula };
        let is_in_question = !within.is_empty() || (self.is_refuted && !problem.background.is_empty());
        let scope = Scope { known: &self.background, within: Some(within), max_rounds: None };
        (is_in_question && self.first_primes.is_none()).then_some(scope)
    }

    fn projection(&self, vocabulary: Vocabulary) -> Projection {
        Projection { vocabulary, background: self.background.clone(), formula: self.formula.clone() }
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
            Exhausted::Ticks => Self::Limit,
        }
    }
}

impl Shortfall {
    /// Running out comes before a pause, that before a gap, and the first of two alike before the second.
    fn worse(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        match (&first, &second) {
            (Some(Self::Gap(_) | Self::Paused(_)), Some(Self::Exhausted(_))) => second,
            (Some(Self::Gap(_)), Some(Self::Paused(_))) | (None, _) => second,
            _ => first,
        }
    }

    fn reason(&self) -> Reason {
        match *self {
            Self::Exhausted(exhausted) => exhausted.into(),
            Self::Gap(_) | Self::Paused(_) => Reason::IncompleteTheory,
        }
    }
}
