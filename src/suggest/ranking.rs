//! The hypotheses that have been proved, with no two equivalent, and their order.

use super::context::program_constants;
use super::cost::{Candidate, Cost};
use super::prover::Prover;
use crate::external::Trouble;
use crate::logic::{Pool, TermId};
use rustc_hash::FxHashSet;

/// For a hypothesis that entails another. A contract that gives it gives the other too.
const STRONGER: Cost = 8;
/// The same, where the other needs no further constant.
const OUTDONE: Cost = 40;
/// So many hypotheses that only make the conjunct unreachable are kept.
const MAX_DETOURS: usize = 2;

struct Entry {
    candidate: Candidate,
    constants: Vec<TermId>,
    penalty: Cost,
}

impl Entry {
    fn cost(&self) -> Cost {
        self.candidate.cost + self.penalty
    }

    fn entails(&mut self, weaker: &Self) {
        let is_outdone = weaker.constants.iter().all(|constant| self.constants.contains(constant));
        let behind = weaker.candidate.cost + 1 - self.candidate.cost;
        let penalty = if is_outdone && behind < OUTDONE { OUTDONE } else { STRONGER };
        self.penalty = self.penalty.max(penalty);
    }
}

pub struct Ranking {
    wanted: usize,
    /// Best first.
    entries: Vec<Entry>,
    /// Every formula that has been added, even if an equivalent one has taken its place.
    added: FxHashSet<TermId>,
    pub detours: usize,
}

impl Ranking {
    pub fn new(wanted: usize) -> Self {
        Self { wanted, entries: Vec::new(), added: FxHashSet::default(), detours: 0 }
    }

    pub fn has(&self, formula: TermId) -> bool {
        self.added.contains(&formula)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn has_room(&self) -> bool {
        self.entries.len() < self.wanted
    }

    pub fn wants_detours(&self) -> bool {
        self.detours < MAX_DETOURS
    }

    /// The most that a candidate may cost to be worth a check.
    pub fn bar(&self, margin: Cost) -> Cost {
        let near_the_best = self.entries.first().map_or(Cost::MAX, |best| best.cost() + margin);
        self.entries.get(self.wanted - 1).map_or(near_the_best, |last| last.cost().min(near_the_best))
    }

    /// `candidate` closes the proof, and does not contradict the assumptions.
    pub fn add(&mut self, pool: &mut Pool, prover: &mut Prover, candidate: Candidate) -> Result<(), Trouble> {
        self.added.insert(candidate.formula);
        let mut new = Entry { candidate, constants: program_constants(pool, candidate.formula), penalty: 0 };
        let mut equivalent = None;
        for (position, old) in self.entries.iter_mut().enumerate() {
            let forwards = prover.entails(pool, candidate.formula, old.candidate.formula)?;
            match (forwards, prover.entails(pool, old.candidate.formula, candidate.formula)?) {
                (true, true) if old.candidate.cost <= candidate.cost => return Ok(()),
                (true, true) => equivalent = Some(position),
                (true, false) => new.entails(old),
                (false, true) => old.entails(&new),
                (false, false) => {}
            }
        }
        match equivalent {
            Some(position) => self.entries[position] = new,
            None => self.entries.push(new),
        }
        self.entries.sort_by_key(Entry::cost);
        Ok(())
    }

    pub fn formulas(&self) -> Vec<TermId> {
        self.entries.iter().map(|entry| entry.candidate.formula).collect()
    }
}
