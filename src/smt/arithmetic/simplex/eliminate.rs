//! Decides long chains of bounds, on which pivoting fills the tableau and takes quadratic time.
//!
//! This is Fourier-Motzkin elimination, for only those unknowns whose removal leaves no more facts than it takes.
//! A simplex of its own gets the facts that are left.

use super::{Amount, Side, Simplex, Var};
use crate::budget::{Budget, Exhausted};
use crate::number::{Linear, Rational};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;

const MAX_TERMS: usize = 16;
/// An unknown with more facts than this on one side stays, even if the other side has one.
const MAX_FACTS: usize = 16;

enum Origin {
    /// A place in `Simplex::bounds`.
    Bound(usize),
    Facts([usize; 2]),
}

/// `sum ≤ limit`.
struct Fact {
    sum: Rc<Linear<Var>>,
    limit: Amount,
    origin: Origin,
    is_live: bool,
}

#[derive(Default)]
struct Facts {
    all: Vec<Fact>,
    tightest: FxHashMap<Rc<Linear<Var>>, usize>,
    /// By unknown and side, the facts that bound it. Some may be dead.
    bounding: Vec<[Vec<usize>; 2]>,
    /// A fact without unknowns that is false.
    absurd: Option<usize>,
}

impl Facts {
    fn add(&mut self, sum: Linear<Var>, limit: Amount, origin: Origin) {
        let place = self.all.len();
        let scale = if sum.terms.is_empty() { Rational::ONE } else { sum.content().inverse() };
        let (sum, limit) = (Rc::new(sum.scaled(&scale)), limit.times(&scale));
        if sum.terms.is_empty() && limit < Amount::default() {
            self.absurd = Some(place);
        } else if sum.terms.is_empty() || self.tightest.get(&sum).is_some_and(|&old| self.all[old].limit <= limit) {
            return;
        }
        if let Some(old) = self.tightest.insert(sum.clone(), place) {
            self.all[old].is_live = false;
        }
        for (unknown, coefficient) in &sum.terms {
            self.bounding[unknown.index()][Side::Upper.apply_sign(coefficient.is_positive()) as usize].push(place);
        }
        self.all.push(Fact { sum, limit, origin, is_live: true });
    }

    /// Replaces the facts about `unknown` by their consequences, if that is cheap. They stay in `bounding`.
    fn remove(&mut self, unknown: Var) -> bool {
        let (all, sides) = (&mut self.all, &mut self.bounding[unknown.index()]);
        if sides.iter().any(|side| side.iter().rev().filter(|&&fact| all[fact].is_live).nth(MAX_FACTS).is_some()) {
            return false;
        }
        sides.iter_mut().for_each(|side| side.retain(|&fact| all[fact].is_live));
        let [lower, upper] = sides.clone();
        let is_long = |&fact: &usize| all[fact].sum.terms.len() > MAX_TERMS;
        if lower.len() * upper.len() > lower.len() + upper.len() || lower.iter().chain(&upper).any(is_long) {
            return false;
        }
        lower.iter().chain(&upper).for_each(|&fact| all[fact].is_live = false);
        for pair in lower.iter().flat_map(|&below| upper.iter().map(move |&above| [below, above])) {
            let [below, above] = pair.map(|fact| &self.all[fact]);
            let factor = -(below.coefficient(unknown) / above.coefficient(unknown));
            let mut limit = below.limit.clone();
            limit.add(&above.limit, &factor);
            self.add(below.sum.plus(&above.sum, &factor), limit, Origin::Facts(pair));
        }
        true
    }

    /// Removes unknowns while it can, and lists them.
    fn shrink(&mut self, mut queue: VecDeque<Var>, budget: &Budget) -> Result<Vec<Var>, Exhausted> {
        let (mut removed, mut has_stayed) = (Vec::new(), vec![false; self.bounding.len()]);
        while let Some(unknown) = queue.pop_front().filter(|_| self.absurd.is_none()) {
            budget.tick()?;
            if !self.remove(unknown) {
                has_stayed[unknown.index()] = true;
                continue;
            }
            removed.push(unknown);
            let facts = self.bounding[unknown.index()].iter().flatten();
            let neighbours = facts.flat_map(|&fact| self.all[fact].sum.unknowns());
            queue.extend(neighbours.filter(|neighbour| std::mem::take(&mut has_stayed[neighbour.index()])));
        }
        Ok(removed)
    }

    /// The places of the bounds that `facts` come from.
    fn sources(&self, mut facts: Vec<usize>) -> Vec<usize> {
        let (mut sources, mut is_seen) = (Vec::new(), vec![false; self.all.len()]);
        while let Some(fact) = facts.pop() {
            match self.all[fact].origin {
                _ if std::mem::replace(&mut is_seen[fact], true) => {}
                Origin::Bound(place) => sources.push(place),
                Origin::Facts(pair) => facts.extend(pair),
            }
        }
        sources
    }

    /// The value nearest to its last that a removed unknown can have, given those that were removed after it.
    fn place(&self, unknown: Var, is_integer: bool, values: &[Amount]) -> Amount {
        let mut value = values[unknown.index()].clone();
        // The second round goes back to a fraction if no integer fits.
        for rounds in [is_integer, false] {
            for side in Side::BOTH {
                for fact in self.bounding[unknown.index()][side as usize].iter().map(|&fact| &self.all[fact]) {
                    let mut room = fact.limit.clone();
                    let others = fact.sum.terms.iter().filter(|term| term.0 != unknown);
                    others.for_each(|(other, coefficient)| room.add(&values[other.index()], &-coefficient));
                    let limit = room.times(&fact.coefficient(unknown).inverse());
                    if side.is_beyond(&value, &limit) {
                        value = match side {
                            _ if !rounds => limit,
                            Side::Lower => limit.ceil().into(),
                            Side::Upper => limit.floor().into(),
                        };
                    }
                }
            }
        }
        value
    }
}

impl Fact {
    fn coefficient(&self, unknown: Var) -> &Rational {
        self.sum.coefficient(unknown).expect("a fact about the unknown")
    }
}

impl<Tag: Copy> Simplex<Tag> {
    /// Whether the bounds can all hold, unless too few unknowns can be removed, or the rest takes more than `work`.
    pub(super) fn eliminate(&mut self, work: u64, budget: &Budget) -> Result<Option<bool>, Exhausted> {
        let mut facts = Facts { bounding: vec![Default::default(); self.variables.len()], ..Facts::default() };
        for (place, bound) in self.bounds.iter().enumerate() {
            let (sum, sign) = (Linear { terms: self.terms(bound.var), constant: Rational::ZERO }, bound.side.sign());
            facts.add(sum.scaled(&sign), bound.limit.times(&sign), Origin::Bound(place));
        }
        let live = |facts: &Facts| Vec::from_iter((0..facts.all.len()).filter(|&fact| facts.all[fact].is_live));
        let unknowns = Vec::from_iter(self.variables().filter(|&var| self.definition(var).is_none()));
        let (at_first, removed) = (live(&facts).len(), facts.shrink(unknowns.clone().into(), budget)?);
        let left = live(&facts);
        let mut rest = Simplex::default();
        let conflict = match facts.absurd {
            Some(absurd) => Some(vec![absurd]),
            None if 2 * left.len() > at_first => return Ok(None),
            None => {
                for variable in &self.variables {
                    let copy = rest.unknown(false);
                    rest.variables[copy.index()].value = variable.value.clone();
                }
                let is_consistent = left.iter().all(|&fact| {
                    let sum = rest.sum(&facts.all[fact].sum.terms);
                    rest.assert(sum, Side::Upper, &facts.all[fact].limit, fact)
                });
                rest.take_new_bounds();
                let verdict = if is_consistent { rest.pivot_within(work, budget)? } else { Some(false) };
                self.work += rest.work;
                let Some(verdict) = verdict else { return Ok(None) };
                (!verdict).then(|| rest.conflict.clone())
            }
        };
        if let Some(conflict) = conflict {
            self.conflict = facts.sources(conflict).into_iter().map(|place| self.bounds[place].tag).collect();
            return Ok(Some(false));
        }
        let mut values = Vec::from_iter(self.variables().map(|var| rest.value(var)));
        for &unknown in removed.iter().rev() {
            values[unknown.index()] = facts.place(unknown, self.is_integer(unknown), &values);
        }
        self.clear_basis();
        self.assign(unknowns.into_iter().map(|unknown| (unknown, std::mem::take(&mut values[unknown.index()]))));
        Ok(Some(true))
    }
}
