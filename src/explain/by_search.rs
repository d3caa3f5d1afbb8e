//! Projects F and then B with the built-in solver, to learn what their ground parts say about the abducibles.

use super::{Notes, Problem, Projected, Shortfall};
use crate::atoms::{Cube, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::implicates::Implicates;
use crate::logic::{Pool, TermId};
use crate::project::{self, Check, Decider, Findings, Refuter, Scope};
use crate::smt;
use std::cell::RefCell;
use std::rc::Rc;

const F_COUNTS: [&str; 5] = ["conflicts", "instances", "regions", "witnesses", "cores"];
const B_COUNTS: [&str; 5] =
    ["background-conflicts", "background-instances", "background-regions", "background-witnesses", "background-cores"];

/// With a `:limit`, the search first pauses after so many rounds, and four for each hypothesis asked for.
const FIRST_ROUNDS: u64 = 200;

struct Run<'a> {
    pool: &'a mut Pool,
    problem: &'a Problem,
    vocabulary: Vocabulary,
    notes: &'a mut Notes,
}

/// Goes on from `projected`, which holds what saturation has found, if it ran.
pub fn project(
    pool: &mut Pool,
    problem: &Problem,
    projected: &mut Projected,
    budget: &Budget,
    notes: &mut Notes,
) -> Option<Shortfall> {
    let mut run = Run { vocabulary: problem.vocabulary(pool), pool, problem, notes };
    let mut worst = if projected.is_refuted { None } else { shortfall(run.formula(projected, budget)) };
    if let Some(scope) = projected.background_scope(problem) {
        let mut found = Findings::default();
        let ending = run.search(&problem.background, scope, &budget.or_grace(), B_COUNTS, &mut found);
        projected.add_to_background(found.forbidden);
        worst = Shortfall::worse(worst, shortfall(ending));
    }
    worst
}

type Ending = Result<Option<Shortfall>, Exhausted>;

/// Running out is no error: what was found until then still holds.
fn shortfall(ending: Ending) -> Option<Shortfall> {
    ending.unwrap_or_else(|exhausted| Some(Shortfall::Exhausted(exhausted)))
}

impl Run<'_> {
    fn formula(&mut self, projected: &mut Projected, budget: &Budget) -> Ending {
        let mut max_rounds = self.problem.limit.map(|limit| FIRST_ROUNDS + 4 * limit as u64);
        loop {
            let (scope, mut found) =
                (Scope { known: &projected.formula, within: None, max_rounds }, Findings::default());
            let ending = self.search(&self.problem.formulas(), scope, budget, F_COUNTS, &mut found);
            projected.add_to_formula(found.forbidden);
            if !found.is_paused {
                return ending;
            }
            projected.first_primes = self.first_primes(projected, budget)?;
            if projected.first_primes.is_some() {
                return ending;
            }
            max_rounds = max_rounds.map(|rounds| rounds.saturating_mul(4));
        }
    }

    fn search(
        &mut self,
        formulas: &[TermId],
        scope: Scope,
        budget: &Budget,
        names: [&'static str; 5],
        found: &mut Findings,
    ) -> Ending {
        let ground = smt::ground(self.pool, formulas, &self.problem.abducibles, budget)?;
        let mut refuter = Refuter::new(std::mem::take(self.pool), ground, &self.vocabulary, budget);
        let gap = project::project(&mut refuter, &self.vocabulary, scope, budget, found);
        let (solver, cores) = (refuter.solver, found.forbidden.len() as u64);
        self.notes.count(names, [solver.conflicts(), solver.instances(), found.regions, found.witnesses, cores]);
        *self.pool = solver.into_pool();
        Ok(gap?.map(Shortfall::Gap))
    }

    /// As many primes as the limit asks for, if the cores so far yield them.
    fn first_primes(&mut self, projected: &Projected, budget: &Budget) -> Result<Option<Vec<Cube>>, Exhausted> {
        let (limit, abducibles) = (self.problem.limit.unwrap_or(usize::MAX), &self.problem.abducibles);
        let mut refuters = Vec::new();
        for formulas in [self.problem.background.clone(), self.problem.formulas()] {
            let ground = smt::ground(self.pool, &formulas, abducibles, budget)?;
            let mut refuter = Refuter::new(self.pool.clone(), ground, &self.vocabulary, budget);
            if let Check::Refuted(_) = refuter.start()? {
                return Ok(None);
            }
            refuters.push(refuter);
        }
        let refuters = Rc::new(RefCell::new(refuters));
        let (projection, referees) = (projected.projection(self.vocabulary.clone()), refuters.clone());
        let mut implicates = Implicates::new(&projection, budget);
        implicates.confirm_with(move |is_formula, cube, valuation| {
            referees.borrow_mut()[usize::from(is_formula)].refute_within(cube, valuation)
        });
        implicates.cover(limit)?;
        let is_proved = refuters.borrow().iter().all(|refuter| refuter.solver.gap.is_none());
        Ok(Some(implicates.primes).filter(|primes| is_proved && primes.len() == limit))
    }
}
