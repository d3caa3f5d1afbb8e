//! Tells a program's inputs, and its state at the head of a loop, from the values that it computes on the way.
//!
//! Most verifiers declare a constant at the point of the program where it arises. So the constants that are declared
//! between the same two assertions belong together: the parameters, the state of one loop, or the results of one call.

use super::conventions::{
    is_cast, is_constructor_name, is_field_alias, is_implicit, is_incarnation, is_numbered_wire, is_temporary, stem,
};
use super::loops::ends_of_loops;
use super::shape::{Terms, constants, is_constant, is_small, name, occurs};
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

/// A point of the program. Only the order matters.
pub type Moment = usize;

#[derive(Default)]
pub struct Roles {
    roles: FxHashMap<TermId, Role>,
    /// In the order of the program.
    pub definitions: IndexMap<TermId, TermId>,
    /// For a variable of a pattern, the term that is matched.
    pub wholes: FxHashMap<TermId, TermId>,
    /// For a constant, the next version of the same variable, where a fact says what both share.
    successors: FxHashMap<TermId, TermId>,
    /// For each constant, in order, the position of the first fact that has it.
    first_facts: IndexMap<TermId, usize>,
    /// For each assertion, how many functions had been declared.
    declarations: Vec<usize>,
    /// When the parameters arise.
    pub start: Moment,
    /// How many constants arise at each moment.
    crowds: FxHashMap<Moment, usize>,
    /// Whether an equation between constants of one moment is a clause of a contract, and no assignment.
    declares_late: bool,
}

impl Roles {
    /// `facts` are in the order of the program, each with its constants.
    pub fn new(pool: &Pool, facts: &[(TermId, Vec<TermId>)], declarations: &[usize], declares_late: bool) -> Self {
        let mut roles = Self { declarations: declarations.into(), declares_late, ..Self::default() };
        for (position, (_, constants)) in facts.iter().enumerate() {
            constants.iter().for_each(|&constant| _ = roles.first_facts.entry(constant).or_insert(position));
        }
        for constant in Vec::from_iter(roles.first_facts.keys().copied()) {
            *roles.crowds.entry(roles.moment(pool, constant)).or_default() += 1;
            if is_temporary(name(pool, constant), declares_late) {
                roles.raise(constant, Role::Doubtful);
            }
        }
        let ground = facts.iter().filter(|fact| !pool.has_variables(fact.0)).flat_map(|fact| &fact.1);
        roles.start = ground.map(|&constant| roles.moment(pool, constant)).min().unwrap_or(0);
        for (position, &(fact, _)) in facts.iter().enumerate().filter(|(_, fact)| is_small(pool, fact.0)) {
            match (pool.op(fact), pool.arguments(fact)) {
                (Op::Eq, &[left, right]) if !roles.read_pattern(pool, position, left, right) => {
                    roles.read_equation(pool, position, left, right);
                }
                (Op::Ite, _) => {
                    let assigned = facts[position].1.iter().filter(|&&constant| assigns(pool, fact, constant));
                    assigned.for_each(|&constant| roles.raise(constant, Role::Intermediate));
                }
                (Op::Apply(_), arguments) if declares_late => roles.read_effect(pool, arguments),
                _ => {}
            }
        }
        for constant in ends_of_loops(pool, facts).into_iter().flat_map(|last| constants(pool, last)) {
            roles.successors.remove(&constant);
        }
        roles
    }

    pub fn of(&self, term: TermId) -> Role {
        self.roles.get(&term).copied().unwrap_or_default()
    }

    /// Whether the fact at `position` says how `constant` is computed.
    pub fn defines(&self, position: usize, constant: TermId) -> bool {
        self.of(constant) > Role::Input && self.is_new(position, constant)
    }

    fn is_new(&self, position: usize, constant: TermId) -> bool {
        self.first_facts.get(&constant) == Some(&position)
    }

    fn raise(&mut self, term: TermId, role: Role) {
        self.roles.insert(term, role.max(self.of(term)));
    }

    /// When a constant arises. Boogie declares its own in no useful order.
    pub fn moment(&self, pool: &Pool, constant: TermId) -> Moment {
        match (is_incarnation(name(pool, constant)), pool.op(constant)) {
            (false, Op::Apply(function)) => self.declarations.partition_point(|&count| count <= function.index()),
            _ => self.declarations.len() + 1 + self.first_facts.get(&constant).unwrap_or(&self.first_facts.len()),
        }
    }

    /// Orders the constants of one moment too.
    fn age(&self, pool: &Pool, constant: TermId) -> (Moment, usize) {
        let rank = match (is_incarnation(name(pool, constant)), pool.op(constant)) {
            (false, Op::Apply(function)) => function.index(),
            _ => self.first_facts.get_index_of(&constant).unwrap_or(usize::MAX),
        };
        (self.moment(pool, constant), rank)
    }

    fn newest(&self, pool: &Pool, term: TermId) -> Option<(Moment, usize)> {
        let named = constants(pool, term).into_iter().filter(|&constant| !is_implicit(pool, constant));
        named.map(|constant| self.age(pool, constant)).max()
    }

    /// When the last constant of `term` arises.
    pub fn latest(&self, pool: &Pool, term: TermId) -> Moment {
        self.newest(pool, term).map_or(0, |(moment, _)| moment)
    }

    /// The version that has taken the place of `constant` by `moment`.
    pub fn successor(&self, pool: &Pool, constant: TermId, moment: Moment) -> Option<TermId> {
        self.successors.get(&constant).copied().filter(|&next| self.moment(pool, next) <= moment)
    }

    /// The term that a pattern has taken `part` from, if both have one sort, as a list and its tail do.
    pub fn whole_like(&self, pool: &Pool, part: TermId) -> Option<TermId> {
        self.wholes.get(&part).copied().filter(|&whole| pool.sort_of(whole) == pool.sort_of(part))
    }

    /// Whether the equation takes `whole` apart.
    fn read_pattern(&mut self, pool: &Pool, position: usize, whole: TermId, pattern: TermId) -> bool {
        let (mut fields, born) = (Terms::new(), self.newest(pool, whole));
        if !is_built(pool, without_casts(pool, pattern)) || !collect_fields(pool, pattern, &mut fields) {
            return false;
        }
        fields.retain(|&mut field| self.is_new(position, field) && Some(self.age(pool, field)) > born);
        if fields.is_empty() || is_incarnation(name(pool, without_casts(pool, whole))) {
            return false;
        }
        for field in fields {
            // A parameter may be named in a pattern too.
            let is_local = self.moment(pool, field) > self.latest(pool, whole);
            self.raise(field, if is_local { Role::Intermediate } else { Role::Doubtful });
            self.wholes.insert(field, without_casts(pool, whole));
        }
        true
    }

    fn read_equation(&mut self, pool: &Pool, position: usize, left: TermId, right: TermId) {
        let (left_age, right_age) = (self.newest(pool, left), self.newest(pool, right));
        let (moment, source) = (self.latest(pool, left), self.latest(pool, right));
        let assigned = without_casts(pool, left);
        if is_field_alias(pool, left, right) {
            return self.define(left, assigned, right, Role::Intermediate);
        }
        // With no precondition between them, the first results arise together with the parameters.
        let may_be_a_result = moment == self.start && left_age > right_age && self.is_last(pool, left_age);
        let is_version = |old: &TermId| *old != assigned && are_versions(pool, *old, assigned);
        let is_update = is_constant(pool, assigned)
            && left_age > right_age
            && is_built(pool, right)
            && pool.arguments(right).iter().any(is_version);
        if self.declares_late && is_update && moment == source {
            return self.define(left, assigned, right, Role::Intermediate);
        }
        if self.declares_late && moment == source && !may_be_a_result {
            return;
        }
        if is_constant(pool, assigned) && !occurs(pool, assigned, right) {
            let is_new = self.is_new(position, assigned);
            let role = match () {
                // Only Boogie's incarnations are assigned, and a join assigns one on each path.
                () if is_incarnation(name(pool, assigned)) && is_new => Role::Intermediate,
                () if self.declares_late && moment < source => return,
                () if self.declares_late && self.crowds.get(&moment) == Some(&1) => Role::Intermediate,
                () if self.declares_late => Role::Doubtful,
                () if is_new && left_age > right_age => Role::Intermediate,
                () if is_incarnation(name(pool, assigned)) => return,
                () if is_new || (left_age > right_age && right_age.is_some()) => Role::Doubtful,
                () => return,
            };
            self.define(left, assigned, right, role);
        } else if let Some(record) = self.updated_record(pool, left, right) {
            self.define(left, record, right, Role::Intermediate);
        } else if left_age != right_age && left_age.min(right_age).is_some() {
            let (later, earlier) = if left_age > right_age { (left, right) } else { (right, left) };
            if matches!(pool.op(later), Op::Apply(_)) && pool.arguments(later).len() <= 1 {
                let is_register = is_numbered_wire(name(pool, later));
                self.define(later, later, earlier, if is_register { Role::Intermediate } else { Role::Doubtful });
            }
            if let ([new], [old]) = (&self.named(pool, later)[..], &self.named(pool, earlier)[..])
                && pool.op(later) == pool.op(earlier)
                && are_versions(pool, *old, *new)
            {
                self.successors.entry(*old).or_insert(*new);
            }
        }
    }

    /// A predicate that relates a variable to its version at the head of a loop says what a call has done to it.
    fn read_effect(&mut self, pool: &Pool, arguments: &[TermId]) {
        let constants = || arguments.iter().copied().filter(|&argument| is_constant(pool, argument));
        let Some(new) = constants().max_by_key(|&constant| self.age(pool, constant)) else { return };
        let is_replaced = |old: TermId| {
            are_versions(pool, old, new) && (self.start + 1..self.moment(pool, new)).contains(&self.moment(pool, old))
        };
        if constants().any(is_replaced) {
            self.raise(new, Role::Doubtful);
        }
    }

    /// The new version of a record, if the equation assigns one of its fields.
    fn updated_record(&self, pool: &Pool, field: TermId, value: TermId) -> Option<TermId> {
        let &[record] = pool.arguments(field) else { return None };
        let moment =
            Some(record).filter(|&record| is_constant(pool, record)).map(|record| self.moment(pool, record))?;
        let is_kept = pool.op(field) == pool.op(value) && is_constant(pool, pool.arguments(value)[0]);
        let is_alone = self.declares_late && self.crowds.get(&moment) == Some(&1) && self.latest(pool, value) < moment;
        (is_alone && !is_kept && self.previous(pool, record).is_some()).then_some(record)
    }

    /// Whether no other constant of its moment is declared after the one of this age.
    fn is_last(&self, pool: &Pool, age: Option<(Moment, usize)>) -> bool {
        age.is_some_and(|(moment, rank)| {
            self.first_facts
                .keys()
                .map(|&other| self.age(pool, other))
                .all(|other| other.0 != moment || other.1 <= rank)
        })
    }

    /// When a later version of the same variable arises.
    pub fn end_of(&self, pool: &Pool, constant: TermId) -> Moment {
        let versions = self.first_facts.keys().filter(|&&other| are_versions(pool, constant, other));
        let own = self.moment(pool, constant);
        versions.map(|&other| self.moment(pool, other)).filter(|&other| other > own).min().unwrap_or(Moment::MAX)
    }

    fn named(&self, pool: &Pool, term: TermId) -> Vec<TermId> {
        constants(pool, term).into_iter().filter(|constant| self.first_facts.contains_key(constant)).collect()
    }

    fn define(&mut self, side: TermId, assigned: TermId, value: TermId, role: Role) {
        self.raise(assigned, role);
        self.definitions.entry(side).or_insert(value);
    }

    /// The version of the same variable that `constant` replaces: the latest one that is less surely computed.
    pub fn previous(&self, pool: &Pool, constant: TermId) -> Option<TermId> {
        let is_source = |other| self.definitions.get(&constant).is_some_and(|&value| occurs(pool, other, value));
        let is_earlier = |&other: &TermId| {
            are_versions(pool, other, constant)
                && (self.moment(pool, other) < self.moment(pool, constant) || is_source(other))
                && self.of(other) < Role::Intermediate
        };
        self.first_facts.keys().copied().filter(is_earlier).max_by_key(|&other| self.age(pool, other))
    }
}

fn are_versions(pool: &Pool, one: TermId, other: TermId) -> bool {
    pool.sort_of(one) == pool.sort_of(other) && stem(name(pool, one)) == stem(name(pool, other))
}

pub fn without_casts(pool: &Pool, mut term: TermId) -> TermId {
    while let Some(&inner) = pool.arguments(term).last().filter(|_| is_cast(pool, term)) {
        term = inner;
    }
    term
}

fn is_built(pool: &Pool, term: TermId) -> bool {
    pool.constructor_of(term).is_some() || (is_constructor_name(name(pool, term)) && !pool.arguments(term).is_empty())
}

/// Whether `pattern` has only constructors and constants. It adds the constants to `fields`.
fn collect_fields(pool: &Pool, pattern: TermId, fields: &mut Terms) -> bool {
    let pattern = without_casts(pool, pattern);
    if is_built(pool, pattern) {
        return pool.arguments(pattern).iter().all(|&part| collect_fields(pool, part, fields));
    }
    fields.extend((!is_implicit(pool, pattern)).then_some(pattern));
    is_constant(pool, pattern) || is_implicit(pool, pattern)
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
