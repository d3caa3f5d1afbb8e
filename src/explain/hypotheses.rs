//! Turns what an engine has learned into the hypotheses and the status of an explanation.

use super::{Explanation, Projected, Query, Reason, Shortfall, Status};
use crate::atoms::{Cube, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::implicates::{self, Implicates, Projection};

pub fn explanation(projected: &Projected, vocabulary: Vocabulary, query: &Query, budget: &Budget) -> Explanation {
    let unsat = Explanation {
        status: Status::Unsat { inconsistent_assumptions: projected.is_background_refuted },
        hypotheses: vec![Vec::new()],
    };
    if projected.is_refuted {
        return unsat;
    }
    let mut reason = projected.shortfall.as_ref().map(Shortfall::reason);
    if let Some(primes) = &projected.first_primes {
        return listing(reason.or(Some(Reason::Limit)), primes.clone());
    }
    let projection = projected.projection(vocabulary);
    let budget = &budget.or_grace();
    let mut implicates = Implicates::new(&projection, budget);
    let limit = query.limit.unwrap_or(usize::MAX);
    let outcome = find_primes(&mut implicates, query.all, limit);
    let mut hypotheses = implicates.primes;
    match outcome {
        Ok(false) => return unsat,
        Ok(true) => {}
        Err(exhausted) => {
            reason = reason.filter(|&reason| reason != Reason::IncompleteTheory).or(Some(exhausted.into()));
            if hypotheses.is_empty() {
                hypotheses = untidied(&projection);
            }
        }
    }
    implicates::sort(&mut hypotheses);
    if hypotheses.len() > limit {
        hypotheses.truncate(limit);
        reason = reason.or(Some(Reason::Limit));
    }
    listing(reason, hypotheses)
}

fn listing(reason: Option<Reason>, mut hypotheses: Vec<Cube>) -> Explanation {
    implicates::sort(&mut hypotheses);
    Explanation { status: reason.map_or(Status::Complete, Status::Partial), hypotheses }
}

/// Says whether F is satisfiable. Only then does it have primes.
fn find_primes(implicates: &mut Implicates, all: bool, limit: usize) -> Result<bool, Exhausted> {
    if !implicates.is_satisfiable()? {
        return Ok(false);
    }
    // One past the limit tells a list that was cut short from one that is complete.
    if all { implicates.find_all(limit.saturating_add(1)) } else { implicates.find_basis() }.map(|()| true)
}

/// The A-clauses of F that are not plainly B's. They are sound, but need not be prime.
fn untidied(projection: &Projection) -> Vec<Cube> {
    let background: rustc_hash::FxHashSet<&Cube> = projection.background.iter().collect();
    projection.formula.iter().filter(|cube| !background.contains(cube)).cloned().collect()
}
