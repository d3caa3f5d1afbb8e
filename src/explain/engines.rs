//! Chooses the engines for an explanation.

use super::notes::{SATURATION, SEARCH, SOLVER};
use super::{
    Engine, Failure, Notes, Problem, Projected, Query, Settings, Shortfall, Stage, by_saturation, by_search, by_solver,
};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, TermId};
use crate::simplify::Simplifier;
use crate::theory::{Gap, find_gap};

/// The steps that `auto` gives saturation before it tries search. Reading the script counts too.
/// They are counted, not timed, so that the output is reproducible.
const FIRST_STEPS: u64 = 150;
/// Each subterm leads to several inferences, so saturation could not finish a larger script in those steps.
const MAX_READING_STEPS: u64 = FIRST_STEPS / 4;
/// The steps that saturation gets where it may never end, and something else can be tried.
pub const BOUNDED_STEPS: u64 = 100_000;

/// It may leave terms in `pool`. With `is_known_refuted`, all that is left to ask is whether B is.
pub fn project(
    pool: &mut Pool,
    query: &Query,
    is_known_refuted: bool,
    settings: &Settings,
    budget: &Budget,
    notes: &mut Notes,
) -> Result<Projected, Failure> {
    let mut run = |pool: &mut Pool| {
        let mut simplifier = Simplifier::new(pool, budget);
        let mut problem = Problem::refuted(simplifier.simplify_assertions(&query.background)?);
        if !is_known_refuted {
            problem.foreground = simplifier.simplify_assertions(&query.foreground)?;
            problem.limit = query.limit.filter(|_| !query.is_repeatable);
            problem.abducibles = simplifier.simplify_all(&query.abducibles)?;
        }
        Run { pool, settings, budget, notes }.all(&problem)
    };
    let mut projected = match run(pool) {
        Err(Failure::Exhausted(exhausted)) => Projected::short(Shortfall::Exhausted(exhausted)),
        other => other?,
    };
    projected.is_refuted |= is_known_refuted;
    Ok(projected)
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
    let projected = Simplifier::new(pool, budget).simplify_assertions(formulas).and_then(|foreground| {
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
}

impl Run<'_> {
    fn all(&mut self, problem: &Problem) -> Result<Projected, Failure> {
        let Some(command) = &self.settings.solver else { return Ok(self.own(problem, u64::MAX)?) };
        let terms = problem.terms();
        if !self.settings.emit.is_empty() || find_gap(self.pool, &self.pool.subterms(terms.iter().copied())).is_none() {
            let is_quantified = terms.iter().any(|&term| self.pool.has_variables(term));
            let own = self.own(problem, if is_quantified { BOUNDED_STEPS } else { u64::MAX })?;
            if own.is_settled(problem) || !matches!(own.shortfall, Some(Shortfall::Gap(_))) {
                return Ok(own);
            }
        }
        Ok(self.notes.engine(SOLVER, |notes| by_solver::project(self.pool, problem, command, self.budget, notes))?)
    }

    fn own(&mut self, problem: &Problem, max_steps: u64) -> Result<Projected, Exhausted> {
        if self.settings.saturates_only() {
            return self.saturate(problem, max_steps);
        }
        if self.settings.engine == Engine::Search {
            return Ok(self.search(problem, Projected::default()));
        }
        let first = match reading_steps(self.pool, &problem.terms()) {
            Some(size) => self.saturate(problem, FIRST_STEPS - size)?,
            None => Projected::short(Shortfall::Gap(Gap::Unfinished)),
        };
        if !matches!(first.shortfall, Some(Shortfall::Gap(_))) {
            return Ok(first);
        }
        let second = self.search(problem, first);
        if second.is_settled(problem)
            || !matches!(&second.shortfall, Some(Shortfall::Gap(gap)) if gap.is_for_saturation())
        {
            return Ok(second);
        }
        let last = match second.is_refuted {
            true => self.saturate(&Problem::refuted(problem.background.clone()), max_steps.min(BOUNDED_STEPS)),
            false => self.saturate(problem, max_steps),
        };
        let mut last = last.unwrap_or_else(|exhausted| Projected::short(Shortfall::Exhausted(exhausted)));
        last.is_refuted |= second.is_refuted;
        last.formula.extend(second.formula);
        last.background.extend(second.background);
        Ok(last)
    }

    fn saturate(&mut self, problem: &Problem, max_steps: u64) -> Result<Projected, Exhausted> {
        let emit = &self.settings.emit;
        self.notes
            .engine(SATURATION, |notes| by_saturation::project(self.pool, problem, emit, max_steps, self.budget, notes))
    }

    fn search(&mut self, problem: &Problem, known: Projected) -> Projected {
        self.notes.engine(SEARCH, |notes| by_search::project(self.pool, problem, known, self.budget, notes))
    }
}
