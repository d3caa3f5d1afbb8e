//! Tells a program's inputs, and its state at the head of a loop, from the values that it computes on the way.

use super::conventions::{is_cast, is_incarnation, is_temporary, stem};
use super::shape::{constants, is_constant, is_small, name, occurs};
use crate::logic::{Op, Pool, TermId};
use crate::util::IndexMap;
use rustc_hash::FxHashMap;

/// How sure it is that the program computes a term, so that no contract would mention it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    #[default]
    Input,
    Doubtful,
    Intermediate,
}

#[derive(Default)]
pub struct Roles {
    roles: FxHashMap<TermId, Role>,
    /// In the order of the program.
    pub definitions: IndexMap<TermId, TermId>,
    /// For each constant, in order, the position of the first fact that has it.
    first_facts: IndexMap<TermId, usize>,
}

impl Roles {
    /// `facts` are in the order of the program, each with its constants.
    pub fn new(pool: &Pool, facts: &[(TermId, Vec<TermId>)]) -> Self {
        let mut roles = Self::default();
        for (position, (_, constants)) in facts.iter().enumerate() {
            for &constant in constants {
                roles.first_facts.entry(constant).or_insert(position);
                if is_temporary(name(pool, constant)) {
                    roles.roles.insert(constant, Role::Doubtful);
                }
            }
        }
        for (position, &(fact, _)) in facts.iter().enumerate().filter(|(_, fact)| is_small(pool, fact.0)) {
            match (pool.op(fact), pool.arguments(fact)) {
                (Op::Eq, &[left, right]) => roles.read_equation(pool, position, left, right),
                (Op::Ite, _) => {
                    let assigned = facts[position].1.iter().filter(|&&constant| assigns(pool, fact, constant));
                    assigned.for_each(|&constant| roles.raise(constant, Role::Intermediate));
                }
                _ => {}
            }
        }
        roles
    }

    pub fn of(&self, term: TermId) -> Role {
        self.roles.get(&term).copied().unwrap_or_default()
    }

    /// Whether the fact at `position` says how `constant` is computed.
    pub fn defines(&self, position: usize, constant: TermId) -> bool {
        self.of(constant) > Role::Input && self.first_facts.get(&constant) == Some(&position)
    }

    fn raise(&mut self, term: TermId, role: Role) {
        self.roles.insert(term, role.max(self.of(term)));
    }

    /// Boogie declares its constants in no useful order. Others declare each just before they define it.
    fn age(&self, pool: &Pool, constant: TermId) -> (bool, usize) {
        match (is_incarnation(name(pool, constant)), pool.op(constant)) {
            (false, Op::Apply(function)) => (false, function.index()),
            _ => (true, self.first_facts.get_index_of(&constant).unwrap_or(usize::MAX)),
        }
    }

    fn read_equation(&mut self, pool: &Pool, position: usize, left: TermId, right: TermId) {
        let newest = |side| constants(pool, side).into_iter().map(|constant| self.age(pool, constant)).max();
        let (left_age, right_age) = (newest(left), newest(right));
        let is_new = |constant: TermId| self.first_facts.get(&constant) == Some(&position);
        let assigned = without_casts(pool, left);
        let parts = Vec::from_iter(pool.arguments(right).iter().map(|&part| without_casts(pool, part)));
        let is_a_pattern = matches!(pool.op(right), Op::Apply(_))
            && left_age < right_age
            && !is_incarnation(name(pool, assigned))
            && parts.len() > 1
            && parts.iter().all(|&part| is_constant(pool, part));
        if is_a_pattern {
            let fields = Vec::from_iter(parts.into_iter().filter(|&part| is_new(part)));
            fields.into_iter().for_each(|field| self.raise(field, Role::Doubtful));
        } else if is_constant(pool, assigned) && !occurs(pool, assigned, right) {
            // Only Boogie's incarnations are assigned, and a join assigns one on each path.
            let is_boogie = is_incarnation(name(pool, assigned));
            let is_latest = if is_boogie { is_new(assigned) } else { left_age > right_age && right_age.is_some() };
            match (is_new(assigned), is_latest) {
                (true, true) => self.define(left, assigned, right, Role::Intermediate),
                (true, false) if left_age > right_age => self.define(left, assigned, right, Role::Intermediate),
                (true, false) | (false, true) => self.define(left, assigned, right, Role::Doubtful),
                (false, false) => {}
            }
        } else if left_age != right_age && left_age.min(right_age).is_some() {
            let (later, earlier) = if left_age > right_age { (left, right) } else { (right, left) };
            if matches!(pool.op(later), Op::Apply(_)) && pool.arguments(later).len() <= 1 {
                self.define(later, later, earlier, Role::Doubtful);
            }
        }
    }

    fn define(&mut self, side: TermId, assigned: TermId, value: TermId, role: Role) {
        self.raise(assigned, role);
        self.definitions.entry(side).or_insert(value);
    }

    /// The version of the same variable that `constant` replaces: the latest one that is less surely computed.
    pub fn previous(&self, pool: &Pool, constant: TermId) -> Option<TermId> {
        let is_earlier = |&other: &TermId| {
            pool.sort_of(other) == pool.sort_of(constant)
                && stem(name(pool, other)) == stem(name(pool, constant))
                && self.age(pool, other) < self.age(pool, constant)
                && self.of(other) < Role::Intermediate
        };
        self.first_facts.keys().copied().filter(is_earlier).max_by_key(|&other| self.age(pool, other))
    }
}

fn without_casts(pool: &Pool, mut term: TermId) -> TermId {
    while let Some(&inner) = pool.arguments(term).last().filter(|_| is_cast(pool, term)) {
        term = inner;
    }
    term
}

/// Whether every branch of `formula` has an equation for `constant`.
fn assigns(pool: &Pool, formula: TermId, constant: TermId) -> bool {
    match (pool.op(formula), pool.arguments(formula)) {
        (Op::Eq, sides) => sides.contains(&constant),
        (Op::And, members) => members.iter().any(|&member| assigns(pool, member, constant)),
        (Op::Ite, [condition, branches @ ..]) => {
            !occurs(pool, constant, *condition) && branches.iter().all(|&branch| assigns(pool, branch, constant))
        }
        _ => false,
    }
}
