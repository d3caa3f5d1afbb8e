//! Chooses the engines for a query.

use super::{Engine, Notes, Problem, Projected, Query, Settings, Shortfall, by_saturation, by_search};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, TermId};
use crate::simplify::Simplifier;
use crate::theory::Gap;

/// The steps that `auto` gives saturation before it tries search. Reading a subterm is a step too.
/// They are counted, not timed, so that the output is reproducible.
const FIRST_STEPS: u64 = 150;

pub fn project(pool: &mut Pool, query: &Query, settings: &Settings, budget: &Budget, notes: &mut Notes) -> Projected {
    let checkpoint = pool.checkpoint();
    let projected = simplify(pool, query, budget)
        .and_then(|problem| Run { pool, problem: &problem, settings, budget, notes }.all());
    pool.roll_back(checkpoint);
    projected.unwrap_or_else(|exhausted| Projected {
        shortfall: Some(Shortfall::Exhausted(exhausted)),
        ..Projected::default()
    })
}

fn simplify(pool: &mut Pool, query: &Query, budget: &Budget) -> Result<Problem, Exhausted> {
    let mut simplifier = Simplifier::new(pool, budget);
    Ok(Problem {
        background: simplifier.simplify_all(&query.background)?,
        foreground: simplifier.simplify_all(&query.foreground)?,
        abducibles: simplifier.simplify_all(&query.abducibles)?,
    })
}

struct Run<'a> {
    pool: &'a mut Pool,
    problem: &'a Problem,
    settings: &'a Settings,
    budget: &'a Budget,
    notes: &'a mut Notes,
}

impl Run<'_> {
    fn all(&mut self) -> Result<Projected, Exhausted> {
        match self.settings.engine {
            Engine::Search => Ok(self.search(Projected::default())),
            // The stages to print are saturation's.
            Engine::Auto if self.settings.emit.is_empty() => self.auto(),
            Engine::Auto | Engine::Saturation => self.saturate(u64::MAX),
        }
    }

    fn auto(&mut self) -> Result<Projected, Exhausted> {
        let terms = [self.problem.formulas(), self.problem.abducibles.clone()].concat();
        let first = match self.pool.count_subterms(&terms, FIRST_STEPS as usize) {
            Some(size) => self.saturate(FIRST_STEPS - size as u64)?,
            None => Projected { shortfall: Some(Shortfall::Gap(Gap::Unfinished)), ..Projected::default() },
        };
        if !matches!(first.shortfall, Some(Shortfall::Gap(_))) {
            return Ok(first);
        }
        let second = self.search(first);
        let is_settled = second.is_background_refuted || (second.is_refuted && self.problem.background.is_empty());
        if is_settled || !matches!(second.shortfall, Some(Shortfall::Gap(Gap::Quantifier | Gap::ConstantArray(_)))) {
            return Ok(second);
        }
        let mut last = self.saturate_after(&second)?;
        last.is_refuted |= second.is_refuted;
        last.formula.extend(second.formula);
        last.background.extend(second.background);
        Ok(last)
    }

    /// If F is refuted already, all that is left to ask is whether B is.
    fn saturate_after(&mut self, earlier: &Projected) -> Result<Projected, Exhausted> {
        if !earlier.is_refuted {
            return self.saturate(u64::MAX);
        }
        let problem = Problem {
            background: self.problem.background.clone(),
            foreground: vec![TermId::FALSE],
            abducibles: Vec::new(),
        };
        Run { pool: self.pool, problem: &problem, settings: self.settings, budget: self.budget, notes: self.notes }
            .saturate(u64::MAX)
    }

    fn saturate(&mut self, max_steps: u64) -> Result<Projected, Exhausted> {
        self.notes.statistics.push(("engine", "saturation".into()));
        self.notes.timed("saturation-ms", |notes| {
            by_saturation::project(self.pool, self.problem, &self.settings.emit, max_steps, self.budget, notes)
        })
    }

    fn search(&mut self, known: Projected) -> Projected {
        self.notes.statistics.push(("engine", "search".into()));
        self.notes.timed("search-ms", |notes| by_search::project(self.pool, self.problem, known, self.budget, notes))
    }
}
