//! Instantiates universal formulas at the terms that match their patterns, modulo the candidate model's equalities.
//!
//! A quantified formula is an atom. An instance is a clause that holds wherever the atom does, so it stays for good.
//! The theory proves, and never vouches for a model: a candidate that needs a quantifier is in doubt.

mod arrays;
mod axiom;
mod generations;
mod index;
mod inference;
mod matching;
mod relevance;
mod round;
mod skolem;
mod trigger;

pub use skolem::Skolemiser;

use super::Core;
use super::theory::Theory;
use crate::budget::Exhausted;
use crate::logic::{Op, Pool, SortId, TermId};
use crate::simplify::Simplifier;
use crate::theory::Gap;
use crate::util::IndexMap;
use axiom::Axiom;
use generations::Generations;
use index::Index;
use relevance::Relevance;
use round::{Match, Round};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// How many terms can be visited or tried in about the time of one step.
const TERMS_PER_STEP: u64 = 200;
/// How many terms one round may try for each instance that it may use.
const FUEL_PER_INSTANCE: u64 = 20;
const MAX_FUEL: u64 = 2_000_000;

/// How far instantiation goes before it accepts a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    /// The price of the dearest instance. It is about the length of the chain of instances that led to it.
    pub price: u32,
    /// How many instances one candidate may use.
    pub instances: usize,
    batch: usize,
    slack: u32,
}

impl Reach {
    /// For those who would rather have a quick `unknown`.
    pub fn near() -> Self {
        Self { price: 12, instances: 2000, ..Self::far() }
    }

    pub fn far() -> Self {
        Self { price: u32::MAX / 2, instances: usize::MAX, batch: 200, slack: 0 }
    }
}

impl Default for Reach {
    fn default() -> Self {
        Self::near()
    }
}

#[derive(Default)]
pub struct Quantifiers {
    pub reach: Reach,
    /// Whether the last candidate was accepted with matches left over.
    pub has_left_out: bool,
    has_any: bool,
    /// The terms that the index has yet to take in. A ground script never pays for that.
    unlisted: Vec<TermId>,
    index: Index,
    generations: Generations,
    relevance: Relevance,
    axioms: IndexMap<TermId, Axiom>,
    /// For a formula that asks for a witness, its body at that witness.
    witnesses: FxHashMap<TermId, TermId>,
    /// By array sort.
    writes: FxHashMap<SortId, [TermId; 2]>,
}

impl Theory for Quantifiers {
    fn interprets(pool: &Pool, term: TermId) -> bool {
        matches!(pool.op(term), Op::Forall | Op::Exists)
    }

    fn register(&mut self, core: &mut Core, term: TermId) {
        self.has_any |= core.pool.has_variables(term);
        self.unlisted.push(term);
    }

    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        self.has_left_out = self.has_any && core.must_give_up();
        if !self.has_any {
            return Ok(());
        }
        if self.has_left_out {
            core.doubt(Gap::Quantifier);
            return Ok(());
        }
        for term in self.unlisted.drain(..) {
            self.generations.inherit(&core.pool, term);
            self.index.add(&core.pool, term);
        }
        let fuel = (self.reach.instances as u64).saturating_mul(FUEL_PER_INSTANCE).clamp(MAX_FUEL / 50, MAX_FUEL);
        let mut round = Round::new(self.reach, fuel);
        round.run(self, core)?;
        core.spend((self.relevance.visits + fuel - round.fuel) / TERMS_PER_STEP);
        for found in round.due() {
            self.instantiate(core, found)?;
            core.reject_candidate();
        }
        self.has_left_out = round.has_left_out;
        if round.needs_quantifiers {
            core.doubt(Gap::Quantifier);
        }
        Ok(())
    }
}

impl Quantifiers {
    fn mark(&mut self, core: &Core, root: (TermId, Option<bool>), generation: u32) {
        self.relevance.mark(core, root, generation, (&mut self.index, &mut self.generations));
    }

    fn instantiate(&mut self, core: &mut Core, found: &Match) -> Result<(), Exhausted> {
        let axiom = &mut self.axioms[found.axiom];
        let (before, Core { pool, budget, .. }) = (core.pool.checkpoint().terms, &mut *core);
        let (instance, guard) = if axiom.is_valid {
            (pool.substitute(axiom.body, &axiom.variables, &found.values, budget)?, None)
        } else {
            let values = Vec::from_iter(axiom.variables.iter().copied().zip(found.values.iter().copied()));
            let instance = Simplifier::new(pool, budget).keeping_hints().instance(axiom.body, &values)?;
            let instance = Skolemiser::new(pool, budget).skolemise(instance, axiom.sign)?;
            (instance, Some(core.literal(axiom.formula).apply_sign(axiom.sign)))
        };
        core.assert_consequence(instance, axiom.sign, guard)?;
        core.instances += 1;
        core.spend(1);
        self.generations.set_new(&core.pool, before, found.generation);
        axiom.instances.push((found.values.clone(), instance));
        Ok(())
    }

    /// The names of the axioms with the most instances, and how many each has.
    pub fn busiest(&self, pool: &Pool, count: usize) -> Vec<(String, usize)> {
        let mut axioms = Vec::from_iter(self.axioms.values().filter(|axiom| !axiom.instances.is_empty()));
        axioms.sort_by_key(|axiom| Reverse(axiom.instances.len()));
        axioms.iter().take(count).map(|axiom| (axiom.name(pool), axiom.instances.len())).collect()
    }
}
