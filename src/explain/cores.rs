//! Minimal unsatisfiable subsets.

use super::engines::saturate;
use super::{Failure, Notes, Settings};
use crate::budget::Budget;
use crate::external::Peer;
use crate::logic::{Mirror, Op, Pool, SortId, TermId};
use crate::simplify::{Simplifier, split_offset};
use crate::smt::Subsets;
use crate::util::minimise;

const BOUNDED_STEPS: u64 = 100_000;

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
    let equations = Vec::from_iter(copies[..hard.len()].iter().filter_map(|&formula| int_equation(&pool, formula)));
    let mut simplifier = Simplifier::new(&mut pool, budget);
    let simplified = simplifier.simplify_assertions(&copies)?;
    let sides = equations.iter().map(|(sides, _)| simplifier.simplify_all(sides)).collect::<Result<Vec<_>, _>>()?;
    // The engines simplify each side of a hypothesis alone. Sums are uninterpreted, so the balanced
    // equation does not entail that one.
    let mut lemmas = Vec::new();
    for (sides, (_, holds)) in sides.into_iter().zip(equations) {
        if sides[0] != sides[1] && sides.iter().any(|&side| is_uninterpreted_sum(&pool, side)) {
            let equation = pool.eq(sides[0], sides[1]);
            lemmas.push(if holds { equation } else { pool.not(equation) });
        }
    }
    let (hard, soft) = simplified.split_at(hard.len());
    Ok(Subsets::new(pool, hard, &lemmas, soft, budget)?)
}

/// The sides of a ground Int equation or disequation, and whether they are equal.
fn int_equation(pool: &Pool, formula: TermId) -> Option<([TermId; 2], bool)> {
    let atom = if pool.op(formula) == Op::Not { pool.arguments(formula)[0] } else { formula };
    let (Op::Eq, &[left, right]) = (pool.op(atom), pool.arguments(atom)) else { return None };
    (pool.sort_of(left) == SortId::INT && !pool.has_variables(atom)).then_some(([left, right], atom == formula))
}

fn is_uninterpreted_sum(pool: &Pool, term: TermId) -> bool {
    split_offset(pool, term).0.is_some_and(|base| matches!(pool.op(base), Op::Add | Op::Multiply))
}
