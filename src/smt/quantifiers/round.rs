//! One look at one candidate model: which instances does it ask for?
//!
//! It starts from the assertions. A match whose instance exists makes that relevant, which may lead to more matches.
//! So an instance that an earlier check made is not made again, and troubles no check that does not need it.

use super::axiom::{Axiom, COST_OF_A_GUESS, Values};
use super::index::{Head, fingerprint};
use super::matching::Matcher;
use super::skolem::Skolemiser;
use super::theories::{agree_somewhere, axioms_of};
use super::{Quantifiers, Reach};
use crate::budget::Exhausted;
use crate::logic::{Op, TermId};
use crate::smt::Core;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A round makes at most this many instances, and half as many as it has found made.
const BATCH: usize = 200;
const LAST_GUESSED_GENERATION: u32 = COST_OF_A_GUESS + 10;
/// At this price, the terms that the candidate does not need are matched too.
const COST_OF_AN_IDLE_TERM: u32 = 45;
const CROWD: u32 = 16;

/// An axiom's matches get dearer each time that their number doubles, so that it cannot starve the others.
fn crowding(matches: u32) -> u32 {
    2 * (matches / CROWD + 1).ilog2()
}

/// Values for the variables of an axiom.
pub struct Match {
    pub axiom: usize,
    pub values: Values,
    /// The generation of the instance's new terms.
    pub generation: u32,
    /// The instance, if it has been made.
    formula: Option<TermId>,
}

/// An axiom that the candidate needs.
struct Active {
    axiom: usize,
    generation: u32,
    /// For each part of each trigger, how many relevant terms it has been matched with.
    seen: SmallVec<[usize; 4]>,
    /// For each trigger, whether it has been run.
    started: SmallVec<[bool; 8]>,
    matches: u32,
}

pub struct Round {
    reach: Reach,
    active: Vec<Active>,
    /// By fingerprint, the instances of the axioms that have matched, and the matches.
    made: FxHashMap<u64, TermId>,
    found: FxHashSet<u64>,
    matches: Vec<Match>,
    /// The price and the position of each match that has yet to be looked at.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    /// The triggers that cost more than this have not been run.
    price: u32,
    pub fuel: u64,
    /// How many instances are relevant.
    used: usize,
    /// The positions of the matches to instantiate.
    due: Vec<usize>,
    pub has_left_out: bool,
    pub needs_quantifiers: bool,
}

impl Round {
    pub fn new(reach: Reach, fuel: u64) -> Self {
        let (active, made, found, matches, queue, due) = Default::default();
        let (price, used, has_left_out, needs_quantifiers) = Default::default();
        Self { reach, active, made, found, matches, queue, price, fuel, used, due, has_left_out, needs_quantifiers }
    }

    pub fn due(&self) -> impl Iterator<Item = &Match> {
        self.due.iter().map(|&position| &self.matches[position])
    }

    /// Goes up in price, until it meets instances that have not been made.
    pub fn run(&mut self, theory: &mut Quantifiers, core: &mut Core) -> Result<(), Exhausted> {
        theory.relevance.next_round();
        theory.index.clear();
        for root in core.relevant_roots() {
            theory.mark(core, root, 0);
        }
        let mut last_price = self.reach.price;
        let (mut has_news, mut has_widened) = (true, false);
        while self.price <= last_price {
            if self.price >= COST_OF_AN_IDLE_TERM && !std::mem::replace(&mut has_widened, true) {
                for (formula, generation) in std::mem::take(&mut theory.relevance.idle) {
                    theory.mark(core, (formula, None), generation + COST_OF_AN_IDLE_TERM);
                }
                has_news = true;
            }
            if has_news && self.activate(theory, core)? {
                return Ok(());
            }
            let next_trigger = self.match_all(theory, core)?;
            let is_cheap = |next: &Reverse<(u32, usize)>| next.0.0 <= self.price;
            has_news = false;
            while self.queue.peek().is_some_and(is_cheap)
                && let Some(Reverse((_, position))) = self.queue.pop()
            {
                if self.used >= self.reach.instances || self.due.len() > self.used / 2 + BATCH {
                    self.has_left_out = true;
                    return Ok(());
                }
                self.used += 1;
                let Match { axiom, generation, formula, .. } = self.matches[position];
                if let Some(formula) = formula {
                    theory.mark(core, (formula, Some(theory.axioms[axiom].sign)), generation);
                    has_news = true;
                } else {
                    self.due.push(position);
                    last_price = last_price.min(self.price + 1);
                }
            }
            if !has_news {
                let next_match = self.queue.peek().map(|next| next.0.0);
                let Some(next) = next_match.into_iter().chain(next_trigger).min() else { return Ok(()) };
                self.price = next;
            }
        }
        self.has_left_out = true;
        Ok(())
    }

    /// Takes in the quantified formulas that have become relevant. Says whether one needed a witness.
    fn activate(&mut self, theory: &mut Quantifiers, core: &mut Core) -> Result<bool, Exhausted> {
        let mut has_added = false;
        loop {
            let (formula, holds, generation) = if let Some(quantified) = theory.relevance.quantified.pop() {
                self.needs_quantifiers = true;
                quantified
            } else if self.needs_quantifiers
                && let Some((equation, generation)) = theory.relevance.different_arrays.pop()
            {
                (equation, false, generation)
            } else {
                return Ok(has_added);
            };
            core.budget.tick()?;
            let op = core.pool.op(formula);
            if op != Op::Eq && holds == (op == Op::Forall) {
                self.activate_axiom(theory, core, formula, generation, false)?;
            } else if let Some(&witness) = theory.witnesses.get(&formula) {
                theory.mark(core, (witness, Some(holds)), generation);
            } else {
                let before = core.pool.checkpoint().terms;
                let witness = match op {
                    Op::Eq => agree_somewhere(&mut core.pool, formula),
                    _ => Skolemiser::new(&mut core.pool, &core.budget).skolemise(formula, holds)?,
                };
                let guard = core.literal(formula).apply_sign(holds);
                core.assert_consequence(witness, holds, Some(guard))?;
                theory.generations.set_new(&core.pool, before, generation);
                theory.witnesses.insert(formula, witness);
                core.reject_candidate();
                has_added = true;
            }
        }
    }

    fn activate_axiom(
        &mut self,
        theory: &mut Quantifiers,
        core: &mut Core,
        formula: TermId,
        generation: u32,
        is_valid: bool,
    ) -> Result<(), Exhausted> {
        if !theory.axioms.contains_key(&formula) {
            let before = core.pool.checkpoint().terms;
            let axiom = Axiom::new(core, &mut theory.index, formula)?;
            theory.axioms.insert(formula, Axiom { is_valid, ..axiom });
            theory.generations.set_new(&core.pool, before, generation);
        }
        let (axiom, _, prepared) = theory.axioms.get_full(&formula).expect("a prepared axiom");
        let sorts = Vec::from_iter(prepared.triggers.iter().flat_map(|trigger| trigger.opened_sorts(&core.pool)));
        self.active.push(Active { axiom, generation, seen: SmallVec::new(), started: SmallVec::new(), matches: 0 });
        for sort in sorts {
            if self.found.insert(fingerprint(core, Head::Any(sort), &[])) {
                for formula in theory.of_sorts.entry(sort).or_insert_with(|| axioms_of(&mut core.pool, sort)).clone() {
                    self.activate_axiom(theory, core, formula, 0, true)?;
                }
            }
        }
        Ok(())
    }

    /// Matches the terms that have become relevant. Gives the lowest price at which another trigger would be run.
    fn match_all(&mut self, theory: &mut Quantifiers, core: &mut Core) -> Result<Option<u32>, Exhausted> {
        let Quantifiers { axioms, index, generations, .. } = theory;
        self.fuel = self.fuel.saturating_sub(self.active.len() as u64 / 4);
        let fuel = &mut self.fuel;
        let (registers, matches) = Default::default();
        let mut matcher = Matcher {
            core,
            index,
            generations,
            fuel,
            last_generation: 0,
            max_matches: 0,
            has_left_out: false,
            registers,
            matches,
        };
        let last_resorts = [COST_OF_AN_IDLE_TERM, COST_OF_A_GUESS];
        let mut next_price = last_resorts.into_iter().find(|&cost| cost > self.price && self.needs_quantifiers);
        for active in &mut self.active {
            matcher.core.budget.tick()?;
            let axiom = &mut axioms[active.axiom];
            if self.price >= COST_OF_A_GUESS {
                axiom.add_guess(matcher.core, matcher.index);
            }
            active.started.resize(axiom.triggers.len(), false);
            active.seen.resize(axiom.triggers.iter().map(|trigger| trigger.parts.len()).sum(), 0);
            let mut others = &mut active.seen[..];
            for (trigger, started) in axiom.triggers.iter().zip(&mut active.started) {
                let seen = others.split_off_mut(..trigger.parts.len()).expect("a count for each part");
                if trigger.cost > self.price {
                    next_price = Some(trigger.cost.min(next_price.unwrap_or(u32::MAX)));
                    continue;
                }
                let least = axiom.weight + trigger.cost + crowding(active.matches);
                let Some(room) = self.reach.price.checked_sub(least).filter(|&room| room >= active.generation) else {
                    self.has_left_out = true;
                    continue;
                };
                // Guesses at what guesses have made would go on for ever, so more steps would not help.
                let is_guess = trigger.cost >= COST_OF_A_GUESS;
                matcher.last_generation = if is_guess { room.min(LAST_GUESSED_GENERATION) } else { room };
                matcher.max_matches = 8 * (axiom.instances.len() + BATCH);
                matcher.run_on_news(trigger, seen, std::mem::replace(started, true));
                self.has_left_out |= std::mem::take(&mut matcher.has_left_out) && (!is_guess || matcher.is_full());
                for (values, generation) in matcher.matches.drain(..) {
                    let generation = generation.max(active.generation) + axiom.weight + trigger.cost;
                    let price = generation + crowding(active.matches);
                    if price > self.reach.price {
                        self.has_left_out = true;
                        continue;
                    }
                    let print = fingerprint(matcher.core, active.axiom, &values);
                    if self.found.insert(print) {
                        if active.matches == 0 {
                            let made = axiom.instances.iter();
                            self.made
                                .extend(made.map(|made| (fingerprint(matcher.core, active.axiom, &made.0), made.1)));
                        }
                        active.matches += 1;
                        let formula = self.made.get(&print).copied();
                        self.queue.push(Reverse((price, self.matches.len())));
                        self.matches.push(Match { axiom: active.axiom, values, generation, formula });
                    }
                }
            }
        }
        self.has_left_out |= self.fuel == 0;
        Ok(next_price)
    }
}
