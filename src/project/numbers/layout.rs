//! Which comparisons between the members some intervals allow.
//!
//! A member is *free* if it is an unknown of its own, and so may take any value in its interval. Any other is
//! *derived*: it may turn out anywhere in the range of its form.
//!
//! Under a valuation of the region, a solution is found one class at a time, from the smallest up if they are
//! ordered. A class with a derived member has that value. Any other takes the least value in its intervals that is
//! above the classes so far, and that breaks no disequality. The *room* is as many integers as that can pass over.

use super::intervals::{Intervals, Need, Planner};
use super::{Form, Member, Relation, System, Unknown};
use crate::atoms::{AtomLiteral, Region};
use crate::budget::{Budget, Exhausted};
use crate::logic::SortId;
use crate::number::Rational;
use crate::util::{IndexMap, IndexSet, pairs};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A region, or else the forms that must be fixed before there can be one.
pub type Attempt<T> = Result<T, Vec<Form>>;

pub struct Layout<'a> {
    pub system: &'a System,
    /// By member, its unknown if it is free.
    pub own: Vec<Option<Unknown>>,
    pub owners: FxHashMap<Unknown, usize>,
    /// The unknowns of the derived members.
    pub sources: IndexSet<Unknown>,
    /// The members that anything is said of. The others can equal whatever they like.
    involved: Vec<usize>,
    pub room: Rational,
    /// By member, the first of its block: ordered integers at distances that are fixed, and leave no room.
    blocks: Vec<usize>,
    /// The neighbours within each block, the smaller first.
    neighbours: Vec<[usize; 2]>,
}

impl<'a> Layout<'a> {
    pub fn new(system: &'a System) -> Self {
        let (members, mut owners) = (&system.members, FxHashMap::default());
        let own = Vec::from_iter(members.iter().enumerate().map(|(position, member)| {
            let unknown = member.form.unknowns().next().filter(|&unknown| member.form == Form::of(unknown))?;
            let fits = system.is_integer(unknown) == (member.sort != SortId::REAL);
            (fits && *owners.entry(unknown).or_insert(position) == position).then_some(unknown)
        }));
        let derived = || members.iter().zip(&own).filter(|(_, own)| own.is_none()).map(|(member, _)| &member.form);
        let sources: IndexSet<Unknown> = derived().flat_map(Form::unknowns).collect();
        let mut mentioned = sources.clone();
        mentioned.extend(system.live().flat_map(|constraint| constraint.form.unknowns()));
        let is_involved =
            |&k: &usize| members[k].is_ordered || own[k].is_none_or(|unknown| mentioned.contains(&unknown));
        let involved = Vec::from_iter((0..members.len()).filter(is_involved));
        let disequalities = system.live().filter(|constraint| constraint.relation == Relation::Different).count();
        let is_loose = |&k: &usize| own[k].is_none() && !members[k].is_ordered && !members[k].form.terms.is_empty();
        let collisions = (0..members.len()).filter(is_loose).count() * (sources.len() + derived().count());
        let room = (involved.len().saturating_sub(1) + disequalities + collisions) as i64;
        let (blocks, neighbours) = ((0..members.len()).collect(), Vec::new());
        let mut layout = Self { system, own, owners, sources, involved, room: room.into(), blocks, neighbours };
        layout.find_blocks();
        layout
    }

    pub fn member(&self, position: usize) -> &'a Member {
        &self.system.members[position]
    }

    fn find_blocks(&mut self) {
        let mut groups: IndexMap<_, Vec<usize>> = IndexMap::default();
        for (position, member) in self.system.members.iter().enumerate() {
            if member.is_ordered && member.sort == SortId::INT {
                groups.entry(&member.form.terms).or_default().push(position);
            }
        }
        for mut group in groups.into_values() {
            group.sort_by_key(|&position| &self.member(position).value);
            for (&low, &high) in group.iter().zip(&group[1..]) {
                if &self.member(high).value - &self.member(low).value < self.room {
                    self.blocks[high] = self.blocks[low];
                    self.neighbours.push([low, high]);
                }
            }
        }
    }

    /// The pairs of involved members that have an atom.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        pairs(&self.involved).filter(|&(a, b)| self.member(a).sort == self.member(b).sort)
    }

    pub fn difference(&self, a: usize, b: usize) -> Form {
        self.member(a).form.minus(&self.member(b).form)
    }

    pub fn ordering(&self, a: usize, b: usize) -> Ordering {
        self.member(a).value.cmp(&self.member(b).value)
    }

    pub fn literal(&self, a: usize, b: usize, ordering: Ordering) -> AtomLiteral {
        AtomLiteral::comparison(self.member(a).abducible, self.member(b).abducible, ordering)
    }

    /// A free member can copy a derived one, unless that might be derived from it in turn.
    fn can_copy(&self, free: usize, derived: usize) -> bool {
        self.own[free].is_some_and(|own| !self.sources.contains(&own) || self.member(derived).form.terms.is_empty())
    }

    /// What the intervals must allow for `a` to compare so with `b`. `None` if no intervals would do.
    pub fn needs(&self, a: usize, b: usize, ordering: Ordering) -> Option<[Option<Need>; 2]> {
        let need = |low, high, has_room| Some(Need { low, high, has_room });
        let are_free = self.own[a].is_some() && self.own[b].is_some();
        match ordering {
            _ if self.blocks[a] == self.blocks[b] => (ordering == self.ordering(a, b)).then_some([None, None]),
            Ordering::Equal if !are_free && !self.can_copy(a, b) && !self.can_copy(b, a) => None,
            Ordering::Equal => Some([need(a, b, are_free), need(b, a, are_free)]),
            _ if !self.member(a).is_ordered => Some([None, None]),
            Ordering::Less => Some([need(a, b, true), None]),
            Ordering::Greater => Some([need(b, a, true), None]),
        }
    }

    pub fn allows(&self, intervals: &Intervals, a: usize, b: usize, ordering: Ordering) -> bool {
        self.needs(a, b, ordering).is_some_and(|needs| needs.iter().flatten().all(|need| intervals.meet(self, need)))
    }

    pub fn region(&self, budget: &Budget) -> Result<Attempt<Region>, Exhausted> {
        let obstacles = self.obstacles();
        if !obstacles.is_empty() {
            return Ok(Err(obstacles));
        }
        let intervals = match Planner::new(self).plan(budget)? {
            Ok(intervals) => intervals,
            Err(forms) => return Ok(Err(forms)),
        };
        let mut region = Region::default();
        for (a, b) in self.pairs() {
            budget.tick()?;
            for ordering in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
                if !self.allows(&intervals, a, b, ordering) {
                    if ordering == self.ordering(a, b) {
                        // Rounding to integers has taken the room away.
                        let forms = [self.difference(a, b), self.member(a).form.clone()];
                        return Ok(Err(forms.into_iter().filter(|form| !form.terms.is_empty()).take(1).collect()));
                    }
                    region.cube.push(!self.literal(a, b, ordering));
                }
            }
        }
        for ([low, high], between) in self.gaps() {
            region
                .exceptions
                .push([[low, between], [between, high]].map(|[a, b]| self.literal(a, b, Ordering::Less)).into());
        }
        self.keep_apart(&intervals, &mut region.exceptions, budget)?;
        Ok(Ok(region))
    }

    /// Neighbours in a block, each with a member that must not get between them.
    fn gaps(&self) -> impl Iterator<Item = ([usize; 2], usize)> {
        self.neighbours.iter().flat_map(move |&pair| {
            let is_outside =
                move |k: &usize| self.member(*k).sort == SortId::INT && self.blocks[*k] != self.blocks[pair[0]];
            self.involved.iter().copied().filter(is_outside).map(move |between| (pair, between))
        })
    }

    /// Where the solution does what no intervals allow.
    fn obstacles(&self) -> Vec<Form> {
        let equal = self.pairs().filter(|&(a, b)| self.needs(a, b, self.ordering(a, b)).is_none());
        let wedged =
            self.gaps().filter(|&([low, high], k)| self.ordering(low, k).is_lt() && self.ordering(k, high).is_lt());
        equal.chain(wedged.map(|([low, _], between)| (between, low))).map(|(a, b)| self.difference(a, b)).collect()
    }
}
