//! Runs the engines under a budget, and builds the answer.

mod by_saturation;
mod by_search;
mod engines;
mod hypotheses;
mod query;

pub use query::*;

use crate::atoms::Cube;
use crate::budget::Exhausted;
use crate::logic::{Pool, TermId};
use crate::theory::Gap;
use std::time::Instant;

/// A query's terms, simplified.
struct Problem {
    background: Vec<TermId>,
    foreground: Vec<TermId>,
    abducibles: Vec<TermId>,
}

/// What an engine has learned about the abducibles: cubes that F forbids, and cubes that B does.
#[derive(Default)]
struct Projected {
    formula: Vec<Cube>,
    background: Vec<Cube>,
    is_refuted: bool,
    is_background_refuted: bool,
    /// Why there may be more to learn.
    shortfall: Option<Shortfall>,
}

enum Shortfall {
    Exhausted(Exhausted),
    Gap(Gap),
}

#[derive(Default)]
struct Notes {
    emitted: Vec<String>,
    statistics: Vec<(&'static str, String)>,
}

impl Problem {
    fn formulas(&self) -> Vec<TermId> {
        [&self.background[..], &self.foreground].concat()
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

impl Notes {
    fn timed<R>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> R) -> R {
        let start = Instant::now();
        let result = work(self);
        self.statistics.push((name, format!("{:.3}", start.elapsed().as_secs_f64() * 1000.0)));
        result
    }

    fn report<Answer>(self, answer: Answer, projected: &Projected) -> Report<Answer> {
        let gap = match &projected.shortfall {
            Some(Shortfall::Gap(gap)) if !projected.is_refuted => Some(gap.to_string()),
            _ => None,
        };
        Report { answer, emitted: self.emitted, statistics: self.statistics, gap }
    }
}

/// Leaves `pool` as it was.
pub fn explain(pool: &mut Pool, query: &Query, settings: &Settings) -> Report<Explanation> {
    let budget = settings.budget();
    let mut notes = Notes::default();
    let projected = engines::project(pool, query, settings, &budget, &mut notes);
    let sorts = query.abducibles.iter().map(|&abducible| pool.sort_of(abducible)).collect();
    let explanation = notes.timed("implicates-ms", |_| hypotheses::explanation(&projected, sorts, query, &budget));
    notes.report(explanation, &projected)
}

/// Leaves `pool` as it was.
pub fn check_sat(pool: &mut Pool, assertions: &[TermId], settings: &Settings) -> Report<Verdict> {
    let budget = settings.budget();
    let mut notes = Notes::default();
    let query = Query { foreground: assertions.into(), ..Query::default() };
    let projected = engines::project(pool, &query, settings, &budget, &mut notes);
    let verdict = match &projected.shortfall {
        _ if projected.is_refuted => Verdict::Unsat,
        Some(shortfall) => Verdict::Unknown(shortfall.reason()),
        None => Verdict::Sat,
    };
    notes.report(verdict, &projected)
}
