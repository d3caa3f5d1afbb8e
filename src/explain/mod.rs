//! Runs the engines under a budget, and builds the answer.

mod query;

pub use query::*;

use crate::logic::{Pool, TermId};

/// Leaves `pool` as it was.
pub fn explain(_pool: &mut Pool, _query: &Query, _settings: &Settings) -> Report<Explanation> {
    let answer = Explanation { status: Status::Partial(Reason::IncompleteTheory), hypotheses: Vec::new() };
    Report { answer, emitted: Vec::new(), statistics: Vec::new(), gap: None }
}

/// Leaves `pool` as it was.
pub fn check_sat(_pool: &mut Pool, _assertions: &[TermId], _settings: &Settings) -> Report<Verdict> {
    Report {
        answer: Verdict::Unknown(Reason::IncompleteTheory),
        emitted: Vec::new(),
        statistics: Vec::new(),
        gap: None,
    }
}
