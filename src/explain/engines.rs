//! Gives the engines their turns at an explanation, and pools what they learn.

use super::notes::{INSTANTIATION, SATURATION, SEARCH, SOLVER};
use super::plan::{Ending, Plan, Profile, Turn, instantiation_allowance, solver_allowance};
use super::{
    Engine, Failure, Notes, Problem, Projected, Query, Settings, Shortfall, Stage, by_oracle, by_saturation, by_search,
};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, TermId};
use crate::oracle::Choice;
use crate::project::Allowance;
use crate::simplify::Simplifier;
use crate::theory::Gap;

/// The steps that `auto` gives saturation before the first turn. Reading the script counts too.
const OPENING_STEPS: u64 = 150;
/// Saturation seldom finishes a larger script in those steps, and never sooner than the search does.
const MAX_READING_STEPS: u64 = 18;
/// Once F is refuted, all that saturation can add is the reason: that B is too.
const STEPS_FOR_A_REASON: u64 = 20_000;

/// It may leave terms in `pool`. With `is_known_refuted`, all that is left to ask is whether B is.
pub fn project(
    pool: &mut Pool,
    query: &Query,
    is_known_refuted: bool,
    settings: &Settings,
    budget: &Budget,
    notes: &mut Notes,
) -> Result<Projected, Failure> {
    let learned = Projected { is_refuted: is_known_refuted, ..Projected::default() };
    let mut run = Run { pool, settings, budget, notes, learned, has_searched: false };
    run.learned.shortfall = match run.all(query) {
        Err(Failure::Exhausted(exhausted)) => Some(Shortfall::Exhausted(exhausted)),
        other => other?,
    };
    Ok(run.learned)
}

/// Saturates `formulas` alone, and leaves `pool` as it was.
pub fn saturate(
    pool: &mut Pool,
    formulas: &[TermId],
    emit: &[Stage],
    max_steps: u64,
    budget: &Budget,
    notes: &mut Notes,
) -> Result<Projected, Exhausted> {
    let checkpoint = pool.checkpoint();
    let projected = Simplifier::new(pool, budget).simplify_script(formulas, &[]).and_then(|foreground| {
        let problem = Problem { foreground, ..Problem::default() };
        notes.engine(SATURATION, |notes| by_saturation::project(pool, &problem, emit, max_steps, budget, notes))
    });
    pool.roll_back(checkpoint);
    projected
}

/// A step for each subterm, and for each case and field of their sorts, unless those are too many.
fn reading_steps(pool: &Pool, terms: &[TermId]) -> Option<u64> {
    let subterms = pool.few_subterms(terms, MAX_READING_STEPS as usize)?;
    let sorts = pool.sorts_within(subterms.iter().map(|&term| pool.sort_of(term)));
    let parts = |&sort| pool.constructors(sort).map_or(0, |cases| cases.len()) + pool.component_sorts(sort).len();
    Some((subterms.len() + sorts.iter().map(parts).sum::<usize>()) as u64).filter(|&steps| steps <= MAX_READING_STEPS)
}

struct Run<'a> {
    pool: &'a mut Pool,
    settings: &'a Settings,
    budget: &'a Budget,
    notes: &'a mut Notes,
    learned: Projected,
    /// Whether the ground part has been projected, and has left quantifiers to instantiate.
    has_searched: bool,
}

impl Run<'_> {
    fn all(&mut self, query: &Query) -> Ending {
        let mut problem = Problem { background: query.background.clone(), ..Problem::default() }.refuted();
        if !self.learned.is_refuted {
            problem.foreground = query.foreground.clone();
            problem.limit = query.limit.filter(|_| !query.is_repeatable);
            problem.abducibles = query.abducibles.clone();
            problem.has_order = query.has_order;
        }
        let terms = problem.terms();
        let plan = Plan::new(self.settings, Profile::default().with(self.pool, &terms, self.settings, self.budget)?);
        if self.settings.engine == Engine::Auto
            && !self.settings.saturates_only()
            && !plan.asks_at_once()
            && !problem.has_order
            && let Some(size) = reading_steps(self.pool, &terms)
            && let ending @ (None | Some(Shortfall::Exhausted(_))) =
                self.take(&problem, Turn::Saturation(OPENING_STEPS - size))?
        {
            return Ok(ending);
        }
        plan.follow(|turn| self.take(&problem, turn))
    }

    fn take(&mut self, problem: &Problem, turn: Turn) -> Ending {
        let is_for_a_reason = self.learned.is_refuted && !self.settings.saturates_only();
        let problem = &if is_for_a_reason { problem.refuted() } else { problem.clone() };
        let shortfall = match turn {
            Turn::Search(steps) => self.search(problem, steps)?,
            Turn::Saturation(steps) => {
                self.saturate(problem, if is_for_a_reason { steps.min(STEPS_FOR_A_REASON) } else { steps })?
            }
            Turn::Solver(command, effort) => {
                self.ask(problem, Choice::External(command.into()), solver_allowance(effort))?
            }
        };
        Ok(match shortfall {
            _ if self.learned.is_settled(problem) => None,
            Some(Shortfall::Paused(gap)) if self.learned.is_refuted => Some(Shortfall::Gap(gap)),
            shortfall => shortfall,
        })
    }

    fn saturate(&mut self, problem: &Problem, steps: u64) -> Ending {
        let Self { pool, settings, budget, notes, learned, .. } = self;
        let problem = &problem.simplified(pool, budget)?;
        let found = notes
            .engine(SATURATION, |notes| by_saturation::project(pool, problem, &settings.emit, steps, budget, notes))?;
        *learned = found.with(std::mem::take(learned));
        Ok(learned.shortfall.take())
    }

    /// The ground part is projected completely. What instances add to it can only be sampled.
    fn search(&mut self, problem: &Problem, steps: u64) -> Ending {
        let Self { pool, budget, notes, learned, .. } = self;
        if !self.has_searched {
            let simplified = &problem.simplified(pool, budget)?;
            match notes.engine(SEARCH, |notes| by_search::project(pool, simplified, learned, budget, notes)) {
                Some(Shortfall::Gap(Gap::Quantifier)) if !learned.is_settled(problem) => self.has_searched = true,
                ending => return Ok(ending),
            }
        }
        self.ask(problem, Choice::Builtin, instantiation_allowance(steps))
    }

    fn ask(&mut self, problem: &Problem, choice: Choice, allowance: Allowance) -> Ending {
        let Self { pool, settings, budget, notes, learned, .. } = self;
        let (name, gap) =
            if choice == Choice::Builtin { (INSTANTIATION, Gap::Quantifier) } else { (SOLVER, Gap::SolverUnknown) };
        // With more cores, those may no longer be prime.
        learned.first_primes = None;
        Ok(notes.engine(name, |notes| {
            let oracle = choice.start(settings, budget)?;
            by_oracle::Run { oracle, allowance, gap, pool, problem, budget, notes }.project(learned)
        })?)
    }
}
