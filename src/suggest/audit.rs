//! Looks at the finished hypotheses again: which assertions each needs, and whether another solver agrees.

use super::goal::Goal;
use super::{Query, Suggestions};
use crate::budget::Budget;
use crate::explain::{Failure, Settings};
use crate::external::Trouble;
use crate::logic::{Op, Pool, TermId};
use crate::oracle::{Choice, Effort, Oracle, Outcome};
use crate::util::minimise;

/// Far more than any proof of the search has taken.
const VERIFYING_STEPS: u64 = 200_000;

/// The negated goal, with its variables opened.
fn denial(pool: &mut Pool, goal: &Goal) -> TermId {
    let broken = pool.not(goal.conclusion);
    pool.formula(Op::And, &[&goal.antecedents[..], &[broken]].concat())
}

/// For each hypothesis, a minimal set of assertions that closes the proof with it. They are positions in the query,
/// where the one after the last stands for the negated goal. `oracle` is new.
pub fn culprits(
    pool: &mut Pool,
    (mut oracle, steps): (Box<dyn Oracle>, u64),
    (query, goal): (&Query, &Goal),
    hypotheses: &[TermId],
) -> Result<Vec<Vec<usize>>, Trouble> {
    oracle.assert(pool, &query.axioms)?;
    let members = [&query.assertions[..], &[denial(pool, goal)]].concat();
    let mut lists = Vec::new();
    for &hypothesis in hypotheses {
        let mut refute = |subset: &[usize]| -> Result<Option<Vec<usize>>, Trouble> {
            let formulas = Vec::from_iter(subset.iter().map(|&member| members[member]).chain([hypothesis]));
            if oracle.check(pool, &formulas, Effort::Steps(steps))? != Outcome::Unsat {
                return Ok(None);
            }
            Ok(Some(oracle.core()?.into_iter().filter_map(|position| subset.get(position).copied()).collect()))
        };
        let all = Vec::from_iter(0..members.len());
        // It is known to contradict them all, even if this attempt does not show it.
        lists.push(match refute(&all)? {
            Some(core) => minimise(core, refute)?,
            None => all,
        });
    }
    Ok(lists)
}

/// Adds the goal as the last hypothesis, unless the assertions refute it or another is equivalent. `oracle` is new.
pub fn end_with_goal(
    pool: &mut Pool,
    (mut oracle, steps): (Box<dyn Oracle>, u64),
    query: &Query,
    answer: &mut Suggestions,
) -> Result<(), Trouble> {
    oracle.assert(pool, &[&query.axioms[..], &query.assertions].concat())?;
    answer.hypotheses.retain(|&hypothesis| hypothesis != query.goal);
    // Each hypothesis entails the goal, so it is equivalent if the goal entails it.
    let denials = Vec::from_iter(answer.hypotheses.iter().map(|&hypothesis| pool.not(hypothesis)));
    for extra in [TermId::TRUE].into_iter().chain(denials) {
        if oracle.check(pool, &[query.goal, extra], Effort::Steps(steps))? == Outcome::Unsat {
            return Ok(());
        }
    }
    answer.hypotheses.push(if answer.is_proved { TermId::TRUE } else { query.goal });
    Ok(())
}

/// What the solver of `--verify` disagrees with. With no hypotheses, it checks that the proof works as it is.
pub fn verify(
    pool: &mut Pool,
    (query, goal): (&Query, &Goal),
    (hypotheses, steps): (Option<&[TermId]>, u64),
    settings: &Settings,
    budget: &Budget,
) -> Result<Vec<String>, Failure> {
    let choice = Choice::second_opinion(settings)?;
    let program = choice.name();
    let mut oracle = choice.start(settings, budget)?;
    oracle.assert(pool, &[&query.axioms[..], &query.assertions, &goal.antecedents].concat())?;
    let mut disagreements = Vec::new();
    for (number, &hypothesis) in (1..).zip(hypotheses.unwrap_or_default()) {
        if oracle.check(pool, &[hypothesis], Effort::Steps(steps))? == Outcome::Unsat {
            disagreements.push(format!("`{program}` finds that hypothesis {number} contradicts the assumptions"));
        }
    }
    let broken = pool.not(goal.conclusion);
    oracle.assert(pool, &[broken])?;
    for (number, &hypothesis) in (1..).zip(hypotheses.unwrap_or(&[TermId::TRUE])) {
        let mut outcome = oracle.check(pool, &[hypothesis], Effort::Steps(VERIFYING_STEPS))?;
        if outcome == Outcome::Unknown {
            outcome = oracle.check(pool, &[hypothesis], Effort::Unbounded)?;
        }
        let under = hypotheses.map(|_| format!(" under hypothesis {number}")).unwrap_or_default();
        match outcome {
            Outcome::Unsat => {}
            Outcome::Sat => disagreements.push(format!("`{program}` finds that the formula is satisfiable{under}")),
            Outcome::Unknown => return Err(Failure::Unverified(program.into())),
        }
    }
    Ok(disagreements)
}
