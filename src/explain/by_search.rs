//! Runs the search engine on F and then on B, to learn what each says about the abducibles.

use super::{Notes, Problem, Projected, Shortfall};
use crate::atoms::{Cube, Vocabulary};
use crate::budget::{Budget, Exhausted};
use crate::implicates::{Implicates, Projection};
use crate::logic::{Pool, TermId};
use crate::project::{self, Findings, Refuter, Scope};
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
    notes: &'a mut Notes,
}

/// Goes on from `projected`, which holds what saturation has found, if it ran.
pub fn project(
    pool: &mut Pool,
    problem: &Problem,
    mut projected: Projected,
    budget: &Budget,
    notes: &mut Notes,
) -> Projected {
    let mut run = Run { pool, problem, notes };
    projected.shortfall = None;
    if !projected.is_refuted {
        projected.shortfall =
            run.formula(&mut projected, budget).unwrap_or_else(|exhausted| Some(Shortfall::Exhausted(exhausted)));
    }
    // B allows whatever F does, so only the valuations that F refutes are in question.
    let within = if projected.is_refuted { &[][..] } else { &projected.formula };
    let is_in_question = !within.is_empty() || (projected.is_refuted && !problem.background.is_empty());
    if is_in_question && projected.first_primes.is_none() {
        let scope = Scope { known: &projected.background, within: Some(within), max_rounds: None };
        let (found, shortfall) = run.search(&problem.background, scope, &budget.or_grace(), B_COUNTS);
        projected.is_background_refuted |= found.forbidden.iter().any(Cube::is_empty);
        projected.shortfall = Shortfall::worse(projected.shortfall, shortfall);
        projected.background.extend(found.forbidden);
    }
    projected
}

impl Run<'_> {
    fn formula(&mut self, projected: &mut Projected, budget: &Budget) -> Result<Option<Shortfall>, Exhausted> {
        let mut max_rounds = self.problem.limit.map(|limit| FIRST_ROUNDS + 4 * limit as u64);
        loop {
            let scope = Scope { known: &projected.formula, within: None, max_rounds };
            let (found, shortfall) = self.search(&self.problem.formulas(), scope, budget, F_COUNTS);
            projected.is_refuted = found.forbidden.iter().any(Cube::is_empty);
            projected.formula.extend(found.forbidden);
            if !found.is_paused {
                return Ok(shortfall);
            }
            projected.first_primes = self.first_primes(projected, budget)?;
            if projected.first_primes.is_some() {
                return Ok(shortfall);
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
    ) -> (Findings, Option<Shortfall>) {
        let mut found = Findings::default();
        let outcome = smt::ground(self.pool, formulas, &self.problem.abducibles, budget)
            .and_then(|ground| project::project(self.pool, ground, scope, budget, &mut found));
        let counts = [found.conflicts, found.instances, found.regions, found.witnesses, found.forbidden.len() as u64];
        self.notes.count(names, counts);
        let shortfall = outcome.err().map(Shortfall::Exhausted).or(found.gap.take().map(Shortfall::Gap));
        (found, shortfall)
    }

    /// As many primes as the limit asks for, if the cores so far yield them.
    fn first_primes(&mut self, projected: &Projected, budget: &Budget) -> Result<Option<Vec<Cube>>, Exhausted> {
        let (limit, abducibles) = (self.problem.limit.unwrap_or(usize::MAX), &self.problem.abducibles);
        let mut refuters = Vec::new();
        for formulas in [self.problem.background.clone(), self.problem.formulas()] {
            let ground = smt::ground(self.pool, &formulas, abducibles, budget)?;
            let mut refuter = Refuter::new(self.pool.clone(), ground, budget);
            if !refuter.is_satisfiable()? {
                return Ok(None);
            }
            refuters.push(refuter);
        }
        let refuters = Rc::new(RefCell::new(refuters));
        let (vocabulary, referees) = (Vocabulary::new(self.pool, abducibles, false), refuters.clone());
        let projection =
            Projection { vocabulary, background: projected.background.clone(), formula: projected.formula.clone() };
        let mut implicates = Implicates::new(&projection, budget);
        implicates.confirm_with(move |is_formula, cube, valuation| {
            referees.borrow_mut()[usize::from(is_formula)].refute_within(cube, valuation)
        });
        implicates.cover(limit)?;
        let is_proved = !refuters.borrow().iter().any(Refuter::has_gap);
        Ok(Some(implicates.primes).filter(|primes| is_proved && primes.len() == limit))
    }
}
