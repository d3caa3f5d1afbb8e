//! One solver for all the `check-sat` commands of a dialogue.
//!
//! The assertions that are new at a check form a batch, under a literal that is assumed while they
//! last. The first batch needs none. What popped batches leave behind slows every later search, so
//! the solver is built anew once that has cost as much as building it did.

use super::concretise::concretise;
use super::ground::{Ground, skolemised};
use super::solver::{Answer, Solver};
use super::symmetry::Symmetry;
use super::{Lit, Reach};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Checkpoint, Mirror, Op, Pool, TermId};
use crate::model::Model;
use crate::simplify::{Listings, Solved};
use crate::theory::Gap;

/// Costs, as multiples of what one term costs one search.
const COST_OF_A_SOLVER: u64 = 1_000;
const COST_OF_ENCODING: u64 = 10;
const COST_OF_A_CONFLICT: u64 = 200;

struct Batch {
    /// The numbers of assertions, and of their ground formulas, up to its end.
    assertions: usize,
    formulas: usize,
    guard: Option<Lit>,
    /// The gap up to its end.
    gap: Option<Gap>,
}

pub struct Incremental {
    solver: Solver,
    mirror: Mirror,
    batches: Vec<Batch>,
    asserted: Ground,
    /// The equations of the first batch that have been solved. The solver is told only if another batch comes.
    definitions: Vec<TermId>,
    /// If there are any, there is only one batch.
    listings: Listings,
    /// How many assertions of the last call are still on the stack.
    kept: usize,
    /// The number of terms and the cost at the end of the first search.
    first: Option<(u64, u64)>,
    /// What the terms since then have cost the searches.
    burden: u64,
}

impl Incremental {
    pub fn new(budget: &Budget) -> Self {
        let (mirror, batches, asserted, definitions, listings) = Default::default();
        Self {
            solver: Solver::new(Pool::default(), budget),
            mirror,
            batches,
            asserted,
            definitions,
            listings,
            kept: 0,
            first: None,
            burden: 0,
        }
    }

    /// The source pool has been rolled back to `lowest`, and only so many assertions are left.
    pub fn forget(&mut self, lowest: Checkpoint, assertions: usize) {
        self.mirror.forget(lowest);
        self.kept = self.kept.min(assertions);
    }

    /// Takes over the assertions, and says what of them it cannot decide. After an error it must be dropped.
    pub fn update(&mut self, source: &Pool, assertions: &[TermId], budget: &Budget) -> Result<Option<Gap>, Exhausted> {
        let kept = self.kept;
        let has_popped = self.batches.last().is_some_and(|last| last.assertions > kept);
        let is_worn =
            self.first.is_some_and(|(_, cost)| self.burden > cost) || (has_popped && self.solver.gap.is_some());
        let has_listings = !self.listings.is_empty() || !Listings::find(source, &assertions[kept..]).is_empty();
        let is_worn = (is_worn || has_listings) && (has_popped || assertions.len() > kept);
        if is_worn
            || self.solver.core.budget.has_run_out()
            || self.batches.first().is_some_and(|first| first.assertions > kept)
        {
            *self = Self::new(budget);
        }
        self.solver.core.budget = budget.clone();
        while let Some(batch) = self.batches.pop_if(|batch| batch.assertions > kept) {
            self.solver.retired.extend(batch.guard);
        }
        self.asserted.formulas.truncate(self.batches.last().map_or(0, |batch| batch.formulas));
        // What has outlasted one check is likely to outlast the next.
        if kept > 0 && !has_listings {
            self.add_batch(source, &assertions[..kept], budget)?;
        }
        self.add_batch(source, assertions, budget)?;
        self.kept = assertions.len();
        Ok(self.batches.last().and_then(|batch| batch.gap.clone()))
    }

    /// Adds those of `assertions` that no batch has.
    fn add_batch(&mut self, source: &Pool, assertions: &[TermId], budget: &Budget) -> Result<(), Exhausted> {
        let new = &assertions[self.batches.last().map_or(0, |batch| batch.assertions)..];
        if new.is_empty() && !self.batches.is_empty() {
            return Ok(());
        }
        if let [first] = &mut self.batches[..] {
            self.solver.assert_all(&self.definitions, None)?;
            first.formulas += self.definitions.len();
            self.asserted.formulas.append(&mut self.definitions);
        }
        let last = self.batches.last();
        let pool = &mut self.solver.core.pool;
        let copy = |&assertion| budget.tick().map(|()| self.mirror.term(source, pool, assertion));
        let copies = new.iter().map(copy).collect::<Result<Vec<_>, _>>()?;
        if last.is_none() {
            self.listings = Listings::find(pool, &copies);
        }
        let mut simplifier = self.listings.simplifier(pool, budget).keeping_hints();
        let mut simplified = simplifier.simplify_assertions(&copies)?;
        if last.is_none() && self.listings.is_empty() {
            Solved { formulas: simplified, definitions: self.definitions } = simplifier.solve_equations(simplified)?;
        }
        let mut ground = skolemised(pool, &simplified, budget)?;
        let lemmas = self.listings.confine(pool, &ground.formulas, budget)?;
        ground.is_exact &= !lemmas.iter().any(|&lemma| pool.has_variables(lemma));
        ground.formulas.extend(lemmas);
        let terms = ground.formulas.iter().chain(&self.definitions).copied().filter(|_| ground.is_exact);
        let gap = ground.gap(pool, &pool.subterms(terms));
        let gap = Gap::for_saturation_first(last.and_then(|batch| batch.gap.clone()), gap);
        let guard = last.map(|_| self.solver.rewound().new_literal());
        self.solver.assert_all(&ground.formulas, guard)?;
        self.asserted.formulas.extend(ground.formulas);
        self.batches.push(Batch { assertions: assertions.len(), formulas: self.asserted.formulas.len(), guard, gap });
        Ok(())
    }

    /// Whether the assertions are satisfiable, if the gaps are ignored. It refines candidates for so many steps.
    pub fn solve(&mut self, steps: u64, reach: Reach) -> Result<bool, Exhausted> {
        self.solver.give_up_after(Some(steps));
        self.solver.set_reach(reach);
        self.solver.gap = None;
        let guards: Vec<Lit> = self.batches.iter().filter_map(|batch| batch.guard).collect();
        let mut symmetry = Symmetry::default();
        let answer = symmetry.solve(&mut self.solver, &self.asserted, &guards, std::iter::empty(), None)?;
        self.solver.retired.extend(symmetry.switches());
        let terms = self.solver.core.pool.checkpoint().terms as u64;
        let cost = COST_OF_A_SOLVER + COST_OF_ENCODING * terms + COST_OF_A_CONFLICT * self.solver.conflicts();
        let (first_terms, _) = *self.first.get_or_insert((terms, cost));
        self.burden += terms - first_terms + guards.len() as u64;
        Ok(answer == Answer::Sat)
    }

    /// Why the model that was found may be spurious, though the terms do not show it.
    pub fn late_gap(&self) -> Option<Gap> {
        self.solver.gap.clone()
    }

    /// Its counts are those since it was built.
    pub fn solver(&self) -> &Solver {
        &self.solver
    }

    /// After `solve` has said yes, with no gap.
    pub fn model(&mut self, budget: &Budget) -> Result<Model, Exhausted> {
        let mut model = concretise(&mut self.solver.core, &self.listings, budget)?;
        let pool = &self.solver.core.pool;
        for &definition in &self.definitions {
            let [constant, value] = [0, 1].map(|side| pool.arguments(definition)[side]);
            // A mere candidate has no value for what is uninterpreted.
            match (pool.op(constant), model.evaluate(pool, value, budget)) {
                (Op::Apply(function), Ok(value)) => model.define(pool, function, Vec::new(), value),
                _ => budget.check()?,
            }
        }
        Ok(model)
    }

    /// The pool that the model speaks of, and the way into it.
    pub fn copies(&mut self) -> (&mut Pool, &mut Mirror) {
        (&mut self.solver.core.pool, &mut self.mirror)
    }

    /// The assertions, simplified and Skolemised, in that pool.
    pub fn formulas(&self) -> Vec<TermId> {
        [&self.asserted.formulas[..], &self.definitions].concat()
    }
}
