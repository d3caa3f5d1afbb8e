//! Runs a trigger against the candidate model.

use super::axiom::Values;
use super::generations::Generations;
use super::index::{Head, Index, Key};
use super::trigger::{Register, Step, Trigger};
use crate::logic::TermId;
use crate::number::Linear;
use crate::smt::Core;
use smallvec::SmallVec;
use std::ops::Range;

/// What it costs to give a variable a sum that the solver has not met.
const COST_OF_A_NEW_SUM: u32 = 4;

pub struct Matcher<'a> {
    pub core: &'a mut Core,
    pub index: &'a mut Index,
    pub generations: &'a Generations,
    /// How many more terms it may try.
    pub fuel: &'a mut u64,
    /// Matches of a later generation are left out, and then `has_left_out` is set.
    pub last_generation: u32,
    /// So are those past this many.
    pub max_matches: usize,
    pub has_left_out: bool,
    pub registers: Vec<TermId>,
    /// Each with the generation of the terms that it matched.
    pub matches: Vec<(Values, u32)>,
}

impl Matcher<'_> {
    /// Finds the matches that have a new term. For each part, `seen` counts the relevant terms that are old.
    pub fn run_on_news(&mut self, trigger: &Trigger, seen: &mut [usize], has_run: bool) {
        if has_run
            && trigger.parts.iter().zip(&*seen).all(|(&part, &seen)| self.index.count_relevant(self.core, part) == seen)
        {
            return;
        }
        let counts = trigger.parts.iter().map(|&bucket| 0..self.index.count_relevant(self.core, bucket));
        let mut ranges: SmallVec<[Range<usize>; 4]> = counts.collect();
        self.registers.resize(self.registers.len().max(trigger.registers), TermId::TRUE);
        if ranges.is_empty() && !has_run {
            self.step(trigger, &[], 0, 0);
        }
        for (part, seen) in seen.iter_mut().enumerate() {
            let old = std::mem::replace(seen, ranges[part].end);
            ranges[part].start = old;
            if !ranges.iter().any(Range::is_empty) {
                self.step(trigger, &ranges, 0, 0);
            }
            ranges[part] = 0..old;
        }
    }

    pub fn is_full(&self) -> bool {
        *self.fuel == 0 || self.matches.len() >= self.max_matches
    }

    fn key(&self, register: Register) -> Key {
        Key::of(self.core, self.registers[register])
    }

    fn step(&mut self, trigger: &Trigger, ranges: &[Range<usize>], mut next: usize, mut generation: u32) {
        while let Some(step) = trigger.steps.get(next) {
            next += 1;
            match *step {
                Step::Same(first, second) if self.key(first) != self.key(second) => return,
                Step::Is(register, term) if self.key(register) != Key::of(self.core, term) => return,
                Step::Same(..) | Step::Is(..) => {}
                Step::Compute { ref registers, ref ground, sort, out } => {
                    let parts = registers.iter().map(|(register, factor)| (self.registers[*register], factor.clone()));
                    let sum = Linear::of_sum(&self.core.pool, parts.chain(ground.terms.clone()), usize::MAX);
                    self.registers[out] = sum.shifted(&ground.constant).to_term(&mut self.core.pool, sort);
                    generation += if let Key::Unencoded(_) = self.key(out) { COST_OF_A_NEW_SUM } else { 0 };
                }
                Step::Choose { part, bucket, head, out } => {
                    for position in ranges[part].clone() {
                        let term = self.index.relevant(bucket)[position];
                        if self.load(head, term, out) {
                            self.step(trigger, ranges, next, generation.max(self.generations.of(term)));
                        } else if self.is_full() {
                            break;
                        }
                    }
                    return;
                }
                Step::Descend { of, bucket, head, out } => {
                    for term in self.index.equal_to(self.core, bucket, self.key(of)) {
                        if self.load(head, term, out) {
                            self.step(trigger, ranges, next, generation.max(self.generations.of(term)));
                        }
                    }
                    return;
                }
            }
        }
        let value = |register: &Option<Register>| register.map_or(TermId::TRUE, |register| self.registers[register]);
        self.matches.push((trigger.values.iter().map(value).collect(), generation));
    }

    /// Puts the arguments of `term` in the registers from `out`, if it may be tried.
    fn load(&mut self, head: Head, term: TermId, out: Register) -> bool {
        *self.fuel = self.fuel.saturating_sub(1);
        if self.is_full() || self.generations.of(term) > self.last_generation {
            self.has_left_out = true;
            return false;
        }
        let arguments = if let Head::Any(_) = head { &[term] } else { self.core.pool.arguments(term) };
        self.registers[out..][..arguments.len()].copy_from_slice(arguments);
        true
    }
}
