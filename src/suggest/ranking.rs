//! The hypotheses that have been proved, with no two equivalent, and their order.

use super::constraint::is_numeric;
use super::context::program_constants;
use super::cost::{Candidate, Cost};
use super::prover::Prover;
use super::shape::{MAX_SIZE, negated, size_within};
use crate::external::Trouble;
use crate::logic::{Op, Pool, TermId};
use rustc_hash::FxHashSet;

/// For a hypothesis that entails another, which needs no further constant. A contract that gives it gives the other.
const OUTDONE: Cost = 40;
/// Unless the other costs so much more, or has more than so many further nodes.
const RIVALRY: Cost = 24;
const LONGER: usize = 2;
/// For a detour: a hypothesis that only keeps the program from reaching the conjunct.
pub const UNREACHABLE: Cost = 40;
const MAX_DETOURS: usize = 2;

struct Entry {
    candidate: Candidate,
    constants: Vec<TermId>,
    size: usize,
    is_outdone: bool,
    is_detour: bool,
}

/// How a new hypothesis stands to the others, by their positions.
pub struct Place {
    entry: Entry,
    equivalents: Vec<usize>,
    outdone: Vec<usize>,
}

impl Entry {
    fn new(pool: &Pool, candidate: Candidate) -> Self {
        let size = size_within(pool, candidate.formula, MAX_SIZE).unwrap_or(MAX_SIZE);
        Self {
            candidate,
            size,
            constants: program_constants(pool, candidate.formula),
            is_outdone: false,
            is_detour: false,
        }
    }

    fn cost(&self) -> Cost {
        self.candidate.cost + OUTDONE * Cost::from(self.is_outdone) + UNREACHABLE * Cost::from(self.is_detour)
    }

    /// Whether it is to be preferred to `other`, if it is weaker.
    fn rivals(&self, other: &Self) -> bool {
        self.has_no_more_constants(other)
            && self.candidate.cost < other.candidate.cost + RIVALRY
            && self.size <= other.size + LONGER
    }

    fn has_no_more_constants(&self, other: &Self) -> bool {
        self.constants.iter().all(|constant| other.constants.contains(constant))
    }

    /// Whether it is the better way to say what `other` says.
    fn reads_better(&self, other: &Self) -> bool {
        let (this, that) = (self.candidate, other.candidate);
        match (self.has_no_more_constants(other), other.has_no_more_constants(self)) {
            (true, true) => this.style < that.style,
            (true, false) if this.style <= that.style => true,
            (false, true) if that.style <= this.style => false,
            _ => this.cost < that.cost,
        }
    }

    /// A stronger bound than is needed tells nothing. A stronger predicate may be the one that the author has in mind.
    fn is_idle(&self, pool: &Pool) -> bool {
        self.is_outdone && compares_numbers(pool, self.candidate.formula)
    }
}

fn compares_numbers(pool: &Pool, formula: TermId) -> bool {
    let atom = negated(pool, formula).unwrap_or(formula);
    match (pool.op(atom), pool.arguments(atom)) {
        (Op::And, members) => members.iter().any(|&member| compares_numbers(pool, member)),
        (Op::Eq, &[side, _]) => is_numeric(pool.sort_of(side)) || pool.word_width(pool.sort_of(side)).is_some(),
        (op, _) => matches!(op, Op::Less | Op::LessEqual | Op::Bits(_)),
    }
}

pub struct Ranking {
    wanted: usize,
    /// Best first.
    entries: Vec<Entry>,
    /// Every formula that has been added, even if an equivalent one has taken its place.
    added: FxHashSet<TermId>,
}

impl Ranking {
    pub fn new(wanted: usize) -> Self {
        Self { wanted, entries: Vec::new(), added: FxHashSet::default() }
    }

    pub fn has(&self, formula: TermId) -> bool {
        self.added.contains(&formula)
    }

    /// The cost of the best.
    pub fn least_cost(&self) -> Cost {
        self.entries.first().map_or(Cost::MAX, Entry::cost)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether each hypothesis so far is a detour.
    pub fn lacks_a_direct_one(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_detour)
    }

    pub fn wants_detours(&self) -> bool {
        self.entries.iter().filter(|entry| entry.is_detour).count() < MAX_DETOURS
    }

    /// The most that a candidate may cost to be worth a check.
    pub fn bar(&self, margin: Cost) -> Cost {
        let near_the_best = self.entries.first().map_or(Cost::MAX, |best| best.cost() + margin);
        self.entries.get(self.wanted - 1).map_or(near_the_best, |last| last.cost().min(near_the_best))
    }

    /// Compares a candidate that closes the proof with the hypotheses so far. `None` if it adds nothing to them.
    pub fn place(&mut self, pool: &mut Pool, prover: &mut Prover, new: Candidate) -> Result<Option<Place>, Trouble> {
        self.added.insert(new.formula);
        let mut place = Place { entry: Entry::new(pool, new), equivalents: Vec::new(), outdone: Vec::new() };
        let new = &mut place.entry;
        for (position, old) in self.entries.iter().enumerate() {
            let (this, that) = (new.candidate.formula, old.candidate.formula);
            let may_be_equivalent = !prover.separates(pool, this, that) && !prover.separates(pool, that, this);
            let forwards = (may_be_equivalent || old.rivals(new)) && prover.entails(pool, this, that)?;
            let is_worse = forwards && !new.reads_better(old);
            new.is_outdone |= forwards && old.rivals(new);
            if is_worse && new.is_idle(pool) {
                return Ok(None);
            }
            let matters = if forwards { may_be_equivalent } else { new.rivals(old) };
            match (forwards, matters && prover.entails(pool, that, this)?) {
                (true, true) if is_worse => return Ok(None),
                (true, true) => place.equivalents.push(position),
                (false, true) => place.outdone.push(position),
                (_, false) => {}
            }
        }
        // It follows from whatever clause those follow from.
        for &position in place.equivalents.iter().chain(&place.outdone) {
            new.candidate.cost = new.candidate.cost.min(self.entries[position].candidate.cost);
        }
        if let Some(&position) = place.equivalents.first() {
            new.is_outdone = self.entries[position].is_outdone;
        }
        Ok((!new.is_idle(pool)).then_some(place))
    }

    /// `place` is the latest, and its hypothesis does not contradict the assumptions.
    pub fn insert(&mut self, pool: &Pool, Place { mut entry, equivalents, outdone }: Place, is_detour: bool) {
        entry.is_detour = is_detour;
        outdone.into_iter().for_each(|position| self.entries[position].is_outdone = true);
        equivalents.into_iter().rev().for_each(|position| _ = self.entries.remove(position));
        self.entries.push(entry);
        self.entries.retain(|entry| !entry.is_idle(pool));
        self.entries.sort_by_key(Entry::cost);
    }

    pub fn formulas(&self) -> Vec<TermId> {
        self.entries.iter().map(|entry| entry.candidate.formula).collect()
    }
}
