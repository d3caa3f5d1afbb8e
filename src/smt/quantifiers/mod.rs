//! Instantiates universal formulas at the terms that match their patterns, modulo the candidate model's equalities.
//!
//! A quantified formula is an atom. An instance is a clause that holds wherever the atom does, so it stays for good.
//! The theory proves, and never vouches for a model: a candidate that needs a quantifier is in doubt.

mod axiom;
mod generations;
mod index;
mod inference;
mod matching;
mod near_misses;
mod relevance;
mod round;
mod skolem;
mod theories;
mod trigger;

pub use skolem::Skolemiser;

use super::Core;
use super::theory::Theory;
use crate::budget::Exhausted;
use crate::logic::{Op, Pool, SortId, TermId};
use crate::simplify::Simplifier;
use crate::theory::Gap;
use crate::util::IndexMap;
use axiom::{Axiom, COST_OF_A_GUESS};
use generations::Generations;
use index::Index;
use relevance::Relevance;
use round::{Match, Round};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// How many terms can be visited or tried in about the time of one step.
const TERMS_PER_STEP: u64 = 200;
const NEW_TERMS_PER_STEP: u64 = 8;
/// A loop that squares a number would soon make one step take minutes.
const MAX_MATCHED_BITS: u64 = 4096;
/// How many terms one round may try for each instance that it may use.
const FUEL_PER_INSTANCE: u64 = 20;
const MAX_FUEL: u64 = 2_000_000;
/// Dearer instances wait for a candidate that the other theories accept.
const EARLY_PRICE: u32 = 10;
/// Every so many candidates go to those first, so that a matching loop cannot keep them waiting.
const TURN_OF_THE_OTHERS: u64 = 4;
/// They also get about so many at the start of a check, since many proofs need no instance.
const HEAD_START: u64 = 16;

/// How far instantiation goes before it accepts a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    /// The price of the dearest instance. Each instance in the chain that led to it adds 1, or 2 if its pattern is inferred.
    pub price: u32,
    /// How many instances one candidate may use.
    pub instances: usize,
}

impl Reach {
    /// It follows long chains, and guesses once no pattern matches.
    pub fn thorough(steps: u64) -> Self {
        Self { price: (steps / 50).clamp(3 * u64::from(COST_OF_A_GUESS), 1 << 20) as u32, instances: usize::MAX }
    }

    /// For those who would rather have a quick `unknown`. Few proofs need a long chain, and most loops make one.
    pub fn within(steps: u64) -> Self {
        let price = match steps {
            ..=2_000 => 10,
            2_001..=10_000 => 16,
            _ => 40,
        };
        Self { price, instances: (steps / 3).max(300) as usize }
    }
}

impl Default for Reach {
    fn default() -> Self {
        Self::within(0)
    }
}

#[derive(Default)]
pub struct Quantifiers {
    pub reach: Reach,
    /// Whether the last candidate was accepted with matches left over.
    pub has_left_out: bool,
    has_any: bool,
    /// The candidates of this check, and those since the last instance.
    candidates: u64,
    idle_checks: u64,
    /// The terms that the index has yet to take in. A ground script never pays for that.
    unlisted: Vec<TermId>,
    index: Index,
    generations: Generations,
    relevance: Relevance,
    axioms: IndexMap<TermId, Axiom>,
    /// For a formula that asks for a witness, its body at that witness.
    witnesses: FxHashMap<TermId, TermId>,
    /// The axioms of each array sort and datatype that a pattern looks into.
    of_sorts: FxHashMap<SortId, Vec<TermId>>,
}

impl Theory for Quantifiers {
    fn interprets(pool: &Pool, term: TermId) -> bool {
        matches!(pool.op(term), Op::Forall | Op::Exists)
    }

    fn register(&mut self, core: &mut Core, term: TermId) {
        self.has_any |= core.pool.has_variables(term);
        self.unlisted.push(term);
    }

    fn start_search(&mut self, _: &mut Core) {
        (self.candidates, self.idle_checks) = (0, HEAD_START);
    }

    /// Most instances need no values of numbers, which are dear. After a look that finds none, the next waits longer.
    fn early_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        self.idle_checks += 1;
        self.candidates += 1;
        let is_due = self.idle_checks.is_power_of_two() && self.candidates % TURN_OF_THE_OTHERS != 1;
        if self.has_any && is_due && !core.must_give_up() {
            self.look(core, Reach { price: self.reach.price.min(EARLY_PRICE), ..self.reach })?;
        }
        Ok(())
    }

    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        self.has_left_out = self.has_any && core.must_give_up();
        if self.has_left_out || (self.has_any && self.look(core, self.reach)?) {
            core.doubt(Gap::Quantifier);
        }
        Ok(())
    }
}

fn numeral_bits(pool: &Pool, term: TermId) -> u64 {
    match pool.op(term) {
        Op::Numeral(number) | Op::Offset(number) => pool.value(number).bits(),
        Op::Ratio(numerator, denominator) => pool.value(numerator).bits() + pool.value(denominator).bits(),
        _ => 0,
    }
}

impl Quantifiers {
    /// Adds the instances that the candidate asks for. Says whether it needs a quantifier.
    fn look(&mut self, core: &mut Core, reach: Reach) -> Result<bool, Exhausted> {
        for term in self.unlisted.drain(..) {
            self.generations.inherit(&core.pool, term);
            let is_huge = |&argument: &TermId| numeral_bits(&core.pool, argument) > MAX_MATCHED_BITS;
            if !core.pool.arguments(term).iter().any(is_huge) {
                self.index.add(&core.pool, term);
            }
        }
        // One round must not cost far more than the steps that are left.
        let affordable = core.gives_up_at.saturating_sub(core.steps).saturating_mul(TERMS_PER_STEP);
        let fuel = (reach.instances as u64).saturating_mul(FUEL_PER_INSTANCE).min(affordable);
        let fuel = fuel.clamp(MAX_FUEL / 50, MAX_FUEL);
        let mut round = Round::new(reach, fuel);
        round.run(self, core)?;
        core.spend((self.relevance.visits + fuel - round.fuel) / TERMS_PER_STEP);
        for found in round.due() {
            self.instantiate(core, found)?;
            core.reject_candidate();
            if core.must_give_up() {
                break;
            }
        }
        self.has_left_out = round.has_left_out;
        if !core.has_candidate() {
            self.idle_checks = 0;
        }
        Ok(round.needs_quantifiers)
    }

    fn mark(&mut self, core: &Core, root: (TermId, Option<bool>), generation: u32) {
        self.relevance.mark(core, root, generation, (&mut self.index, &mut self.generations));
    }

    fn instantiate(&mut self, core: &mut Core, found: &Match) -> Result<(), Exhausted> {
        let axiom = &mut self.axioms[found.axiom];
        let (before, Core { pool, budget, .. }) = (core.pool.checkpoint().terms, &mut *core);
        // The simplifier would find the axioms of arrays true, and make no term.
        let instance = if axiom.is_valid && pool.array_sorts(pool.sort_of(axiom.variables[0])).is_some() {
            pool.substitute(axiom.body, &axiom.variables, &found.values, budget)?
        } else {
            let values = Vec::from_iter(axiom.variables.iter().copied().zip(found.values.iter().copied()));
            let instance = Simplifier::new(pool, budget).keeping_hints().instance(axiom.body, &values)?;
            Skolemiser::new(pool, budget).skolemise(instance, axiom.sign)?
        };
        let guard = (!axiom.is_valid).then(|| core.literal(axiom.formula).apply_sign(axiom.sign));
        core.assert_consequence(instance, axiom.sign, guard)?;
        core.instances += 1;
        let size = |term| 1 + numeral_bits(&core.pool, TermId::new(term)) / 64;
        core.spend(1 + (before..core.pool.checkpoint().terms).map(size).sum::<u64>() / NEW_TERMS_PER_STEP);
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
