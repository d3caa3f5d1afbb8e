//! Decides some fixed formulas together with one subset of others after another, for unsat cores.

use super::Lit;
use super::ground::ground;
use super::solver::{Answer, Solver};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Pool, TermId};
use crate::theory::Gap;

pub struct Subsets {
    solver: Solver,
    guards: Vec<Lit>,
    gap: Option<Gap>,
}

impl Subsets {
    /// The formulas are simplified terms of `pool`. The `lemmas` are ground and follow from `hard`, so they make no gap.
    pub fn new(
        pool: Pool,
        hard: &[TermId],
        lemmas: &[TermId],
        soft: &[TermId],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut solver = Solver::new(pool, budget);
        let guards: Vec<Lit> = soft.iter().map(|_| solver.core.new_literal()).collect();
        let guarded = soft.chunks(1).zip(guards.iter().copied().map(Some));
        let mut gap = None;
        for (formulas, guard) in [(hard, None)].into_iter().chain(guarded) {
            let ground = ground(&mut solver.core.pool, formulas, &[], budget)?;
            gap = Gap::for_saturation_first(gap, ground.gap(&solver.core.pool, &ground.subterms(&solver.core.pool)));
            solver.assert_all(&ground.formulas, guard)?;
        }
        solver.assert_all(lemmas, None)?;
        Ok(Self { solver, guards, gap })
    }

    /// Why a subset that it cannot refute may yet be unsatisfiable.
    pub fn gap(&self) -> Option<Gap> {
        Gap::for_saturation_first(self.gap.clone(), self.solver.gap.clone())
    }

    /// The members of `subset` that a refutation uses, if there is one.
    pub fn refute(&mut self, subset: &[usize]) -> Result<Option<Vec<usize>>, Exhausted> {
        let guards: Vec<Lit> = subset.iter().map(|&member| self.guards[member]).collect();
        let is_refuted = self.solver.solve(&guards, None)? == Answer::Unsat;
        Ok(is_refuted
            .then(|| subset.iter().copied().filter(|&member| self.solver.blames(self.guards[member])).collect()))
    }
}
