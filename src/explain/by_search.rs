//! Runs the search engine on F and then on B, to learn what each says about the abducibles.

use super::{Notes, Problem, Projected, Shortfall};
use crate::atoms::Cube;
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, TermId};
use crate::search::{self, Findings};

const F_COUNTS: [&str; 5] = ["conflicts", "instances", "regions", "witnesses", "cores"];
const B_COUNTS: [&str; 5] =
    ["background-conflicts", "background-instances", "background-regions", "background-witnesses", "background-cores"];

/// Goes on from `projected`, which holds what saturation has found, if it ran.
pub fn project(
    pool: &mut Pool,
    problem: &Problem,
    mut projected: Projected,
    budget: &Budget,
    notes: &mut Notes,
) -> Projected {
    let mut search =
        |formulas: &[TermId], known: &[Cube], within: Option<&[Cube]>, budget: &Budget, names: [&'static str; 5]| {
            let mut found = Findings::default();
            let outcome: Result<(), Exhausted> = search::ground(pool, formulas, &problem.abducibles, budget)
                .and_then(|ground| search::project(pool, &ground, known, within, budget, &mut found));
            let counts =
                [found.conflicts, found.instances, found.regions, found.witnesses, found.forbidden.len() as u64];
            notes.count(names, counts);
            (found.forbidden, outcome.err().map(Shortfall::Exhausted).or(found.gap.map(Shortfall::Gap)))
        };
    projected.shortfall = None;
    if !projected.is_refuted {
        let (forbidden, shortfall) = search(&problem.formulas(), &projected.formula, None, budget, F_COUNTS);
        projected.is_refuted = forbidden.iter().any(Cube::is_empty);
        projected.shortfall = shortfall;
        projected.formula.extend(forbidden);
    }
    // B allows whatever F does, so only the valuations that F refutes are in question.
    let within = if projected.is_refuted { &[][..] } else { &projected.formula };
    if !within.is_empty() || (projected.is_refuted && !problem.background.is_empty()) {
        let (forbidden, shortfall) =
            search(&problem.background, &projected.background, Some(within), &budget.or_grace(), B_COUNTS);
        projected.is_background_refuted |= forbidden.iter().any(Cube::is_empty);
        projected.shortfall = Shortfall::worse(projected.shortfall, shortfall);
        projected.background.extend(forbidden);
    }
    projected
}
