//! Has another solver decide the valuations, for F and then for B.

use super::{Notes, Problem, Projected, Shortfall};
use crate::budget::Budget;
use crate::external::{Peer, Projector, Trouble};
use crate::logic::Pool;
use crate::oracle::Effort;
use crate::project::Findings;

pub fn project(
    pool: &mut Pool,
    problem: &Problem,
    command: &[String],
    effort: Effort,
    budget: &Budget,
    notes: &mut Notes,
) -> Result<Projected, Trouble> {
    let (mut formula, mut background) = Default::default();
    let shortfall = match run(pool, problem, command, effort, budget, [&mut formula, &mut background]) {
        Ok(()) => formula.gap.or(background.gap).map(Shortfall::Gap),
        Err(Trouble::Exhausted(exhausted)) => Some(Shortfall::Exhausted(exhausted)),
        Err(trouble) => return Err(trouble),
    };
    notes.count(["regions", "cores"], [formula.regions, formula.forbidden.len() as u64]);
    notes.count(["background-regions", "background-cores"], [background.regions, background.forbidden.len() as u64]);
    Ok(Projected {
        is_refuted: formula.forbidden.iter().any(Vec::is_empty),
        first_primes: None,
        is_background_refuted: background.forbidden.iter().any(Vec::is_empty),
        formula: formula.forbidden,
        background: background.forbidden,
        shortfall,
    })
}

fn run(
    pool: &mut Pool,
    problem: &Problem,
    command: &[String],
    effort: Effort,
    budget: &Budget,
    [formula, background]: [&mut Findings; 2],
) -> Result<(), Trouble> {
    let mut projector = Projector::new(Peer::start(command)?, pool, &problem.abducibles, budget)?;
    projector.peer.effort = effort;
    projector.peer.assert(pool, &problem.background);
    projector.peer.push();
    projector.peer.assert(pool, &problem.foreground);
    projector.project(pool, problem.formulas(), None, budget, formula)?;
    projector.peer.pop();
    // B allows whatever F does, so only the valuations that F refutes are in question.
    let is_refuted = formula.forbidden.iter().any(Vec::is_empty);
    let within = if is_refuted { &[][..] } else { &formula.forbidden };
    projector.project(pool, problem.background.clone(), Some(within), budget, background)
}
