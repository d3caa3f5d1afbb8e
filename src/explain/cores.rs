//! Minimal unsatisfiable subsets.

use super::engines::saturate;
use super::plan::{Ending, Plan, Profile, Turn, instantiation_effort};
use super::{Failure, Notes, Settings, Shortfall};
use crate::budget::Budget;
use crate::logic::{Op, Pool, SortId, TermId};
use crate::oracle::{Choice, Effort, Oracle, Outcome};
use crate::simplify::Listings;
use crate::smt::{Incremental, Reach};
use crate::theory::Gap;
use crate::util::minimise;

/// Decides `hard` with one subset of `soft` after another.
struct Subsets<'a> {
    pool: &'a mut Pool,
    hard: &'a [TermId],
    soft: &'a [TermId],
    /// For each of those, a constant that implies it.
    guards: Vec<TermId>,
    /// Those that have been started.
    oracles: Vec<(Choice, Box<dyn Oracle>)>,
    budget: &'a Budget,
}

/// A member stays if the rest cannot be refuted without it. Outside the fragments, that does not show it is needed.
/// It may leave terms in `pool`.
pub fn minimal_core(
    pool: &mut Pool,
    hard: &[TermId],
    soft: &[TermId],
    settings: &Settings,
    budget: &Budget,
) -> Result<Vec<usize>, Failure> {
    let plan = Plan::new(settings, Profile::default().with(pool, &[hard, soft].concat(), settings, budget)?);
    let guards = soft.iter().map(|_| pool.fresh_term("guard", &[], SortId::BOOL)).collect();
    let mut subsets = Subsets { pool, hard, soft, guards, oracles: Vec::new(), budget };
    let core = subsets.refute(&plan, &Vec::from_iter(0..soft.len()))?.ok_or(Failure::NoCore)?;
    // Without a member that is needed, the engines might never end.
    let plan = Plan { is_bounded: true, ..plan };
    minimise(core, |subset| subsets.refute(&plan, subset))
}

impl Subsets<'_> {
    /// The members of `subset` that a refutation uses, if there is one.
    fn refute(&mut self, plan: &Plan, subset: &[usize]) -> Result<Option<Vec<usize>>, Failure> {
        let mut core = None;
        let formulas = Vec::from_iter(self.hard.iter().copied().chain(subset.iter().map(|&k| self.soft[k])));
        plan.follow(|turn| match turn {
            // An oracle cannot use a listing that stands under a guard.
            Turn::Search(steps) if !Listings::find(self.pool, &formulas).is_empty() => {
                let mut search = Incremental::new(self.budget);
                let gap = search.update(self.pool, &formulas, self.budget)?;
                let reach = if plan.is_bounded { Reach::within(steps) } else { Reach::thorough(steps) };
                core = (!search.solve(steps, reach)?).then(|| subset.into());
                let shortfall = if search.solver().could_go_on() { Shortfall::Paused } else { Shortfall::Gap };
                Ok(gap.or_else(|| search.late_gap()).filter(|_| core.is_none()).map(shortfall))
            }
            Turn::Search(steps) => {
                let effort = if plan.profile.is_quantified { instantiation_effort(steps) } else { Effort::Unbounded };
                self.ask(Choice::Builtin, effort, plan, subset, &mut core)
            }
            Turn::Solver(command, effort) => {
                self.ask(Choice::External(command.into()), effort, plan, subset, &mut core)
            }
            Turn::Saturation(steps) => {
                let projected = saturate(self.pool, &formulas, &[], steps, self.budget, &mut Notes::default())?;
                core = projected.is_refuted.then(|| subset.into());
                Ok(projected.shortfall.filter(|_| core.is_none()))
            }
        })?;
        self.budget.check()?;
        Ok(core)
    }

    fn ask(
        &mut self,
        choice: Choice,
        effort: Effort,
        plan: &Plan,
        subset: &[usize],
        core: &mut Option<Vec<usize>>,
    ) -> Ending {
        if !self.oracles.iter().any(|(started, _)| *started == choice) {
            let oracle = self.start(&choice, plan.settings)?;
            self.oracles.push((choice.clone(), oracle));
        }
        let (_, oracle) = self.oracles.iter_mut().find(|(started, _)| *started == choice).expect("it has been started");
        let guards = Vec::from_iter(subset.iter().map(|&member| self.guards[member]));
        let mut shortfall = None;
        match oracle.check(self.pool, &guards, effort)? {
            Outcome::Sat => {}
            Outcome::Unsat => *core = Some(oracle.core()?.into_iter().map(|position| subset[position]).collect()),
            Outcome::Unknown => {
                shortfall = Some(Shortfall::Gap(Gap::SolverUnknown));
                oracle.with_solver(self.pool, &mut |solver| {
                    let gap = solver.gap.clone().or(plan.profile.is_quantified.then_some(Gap::Quantifier));
                    shortfall = gap.map(if solver.could_go_on() { Shortfall::Paused } else { Shortfall::Gap });
                    shortfall.get_or_insert(Shortfall::Gap(Gap::SolverUnknown));
                });
            }
        }
        Ok(shortfall)
    }

    fn start(&mut self, choice: &Choice, settings: &Settings) -> Result<Box<dyn Oracle>, Failure> {
        let mut oracle = choice.start(settings, self.budget)?;
        let guarded = self.soft.iter().zip(&self.guards).map(|(&formula, &guard)| {
            let unless = self.pool.not(guard);
            self.pool.formula(Op::Or, &[unless, formula])
        });
        let formulas = Vec::from_iter(self.hard.iter().copied().chain(guarded));
        oracle.assert(self.pool, &formulas)?;
        Ok(oracle)
    }
}
