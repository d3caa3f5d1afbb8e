//! Minimal unsatisfiable subsets.

use super::engines::{BOUNDED_STEPS, saturate};
use super::{Failure, Notes, Settings};
use crate::budget::Budget;
use crate::external::Peer;
use crate::logic::{Mirror, Pool, TermId};
use crate::search::Subsets;
use crate::simplify::Simplifier;
use crate::util::minimise;

/// A member stays if the rest cannot be refuted without it. Outside the fragments, that does not show it is needed.
pub fn minimal_core(
    pool: &mut Pool,
    hard: &[TermId],
    soft: &[TermId],
    settings: &Settings,
    budget: &Budget,
) -> Result<Vec<usize>, Failure> {
    let mut subsets = subsets(pool, hard, soft, budget)?;
    let mut peer = None;
    let mut refute = |subset: &[usize], max_steps: u64| -> Result<Option<Vec<usize>>, Failure> {
        if let Some(core) = subsets.refute(subset)? {
            return Ok(Some(core));
        }
        let Some(gap) = subsets.gap() else { return Ok(None) };
        if gap.is_for_saturation() {
            let formulas: Vec<TermId> = hard.iter().copied().chain(subset.iter().map(|&member| soft[member])).collect();
            let projected = saturate(pool, &formulas, &[], max_steps, budget, &mut Notes::default())?;
            budget.check()?;
            if projected.is_refuted || projected.shortfall.is_none() {
                return Ok(projected.is_refuted.then(|| subset.into()));
            }
        }
        let Some(command) = &settings.solver else { return Ok(None) };
        let (peer, flags) = match &mut peer {
            Some(started) => started,
            None => {
                let mut started = Peer::start(command)?;
                started.assert(pool, hard);
                let flags: Vec<_> = soft.iter().map(|&formula| started.flag(pool, formula)).collect();
                peer.insert((started, flags))
            }
        };
        Ok(peer.refute(flags, subset, budget)?)
    };
    let all = Vec::from_iter(0..soft.len());
    let core =
        refute(&all, if settings.solver.is_some() { BOUNDED_STEPS } else { u64::MAX })?.ok_or(Failure::NoCore)?;
    minimise(core, |subset| refute(subset, BOUNDED_STEPS))
}

fn subsets(source: &Pool, hard: &[TermId], soft: &[TermId], budget: &Budget) -> Result<Subsets, Failure> {
    let (mut pool, mut mirror) = (Pool::default(), Mirror::default());
    let copies: Vec<TermId> = hard.iter().chain(soft).map(|&term| mirror.term(source, &mut pool, term)).collect();
    let simplified = Simplifier::new(&mut pool, budget).simplify_assertions(&copies)?;
    let (hard, soft) = simplified.split_at(hard.len());
    Ok(Subsets::new(pool, hard, soft, budget)?)
}
