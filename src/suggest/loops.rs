//! Reads what Why3 leaves of `for` loops, and of the quantifiers of a goal that it has opened itself.

use super::constraint::is_numeric;
use super::roles::Roles;
use super::shape::{Terms, is_constant, is_small, junction, name, negation, replace};
use crate::logic::{Op, Pool, TermId};
use crate::number::Rational;

/// An opened quantifier leaves at most so many facts.
const MAX_GUARDS: usize = 6;

/// The last value of a `for` loop's counter, if `fact` says that the loop is entered: `first <= last + 1`.
fn last_value(pool: &Pool, fact: TermId) -> Option<TermId> {
    let (Op::LessEqual, &[_, end]) = (pool.op(fact), pool.arguments(fact)) else { return None };
    let (Op::Add, &[last, step]) = (pool.op(end), pool.arguments(end)) else { return None };
    Rational::of_term(pool, step)?.is_one().then_some(last)
}

/// The last values of the `for` loops that have ended. In their invariants, those stand where the counters stood.
pub fn ends_of_loops(pool: &Pool, facts: &[(TermId, Vec<TermId>)]) -> Vec<TermId> {
    let is_running =
        |last| facts.iter().any(|&(fact, _)| pool.op(fact) == Op::LessEqual && pool.arguments(fact)[1] == last);
    facts.iter().filter_map(|&(fact, _)| last_value(pool, fact)).filter(|&last| !is_running(last)).collect()
}

/// The constants that seem to stand for the variables of the goal. They are declared last, each with a range or a guard.
#[derive(Default)]
pub struct Opened {
    pub constants: Terms,
    /// The facts from the first range on.
    guards: Terms,
    /// If not, the constants may be the state of a loop.
    pub is_sure: bool,
}

impl Opened {
    pub fn new(pool: &Pool, roles: &Roles, facts: &[(TermId, Vec<TermId>)]) -> Option<Self> {
        let moments = facts.iter().flat_map(|fact| &fact.1).map(|&constant| roles.moment(pool, constant));
        let last = moments.max().filter(|&last| last > roles.start)?;
        let is_late = |constant: &TermId| roles.moment(pool, *constant) == last;
        let (before, guards) = facts.split_at(facts.iter().position(|fact| fact.1.iter().any(is_late))?);
        if guards.len() > MAX_GUARDS {
            return None;
        }
        let mut constants = Terms::from_iter(guards.iter().flat_map(|fact| &fact.1).copied().filter(is_late));
        constants.sort_unstable();
        constants.dedup();
        let guards = Terms::from_iter(guards.iter().map(|fact| fact.0));
        // An invariant that is proved again has the variables that it had when it was assumed.
        let was_bound = |&constant: &TermId| {
            let quantified = before.iter().filter(|fact| !fact.1.is_empty()).filter_map(|fact| pool.binder(fact.0));
            quantified.flat_map(|binder| binder.0).any(|&variable| name(pool, variable) == name(pool, constant))
        };
        let are_known = constants.iter().all(was_bound);
        let is_equated = guards.iter().any(|&guard| {
            pool.op(guard) == Op::Eq && pool.arguments(guard).iter().any(|side| constants.contains(side))
        });
        if are_known && !is_equated && constants.iter().all(|&constant| !is_numeric(pool.sort_of(constant))) {
            return Some(Self { constants, guards, is_sure: true });
        }
        let is_bound = |guard: &TermId| matches!(pool.op(*guard), Op::Less | Op::LessEqual);
        let (bounds, others) = guards.split_at(guards.iter().take_while(|guard| is_bound(guard)).count());
        let has_a_range = |&constant: &TermId| {
            let at =
                |side: usize| Vec::from_iter(bounds.iter().filter(|&&bound| pool.arguments(bound)[side] == constant));
            let ([upper], [_]) = (&at(0)[..], &at(1)[..]) else { return false };
            let end = Some(pool.arguments(**upper)[1]);
            pool.op(**upper) == Op::Less || !before.iter().any(|fact| last_value(pool, fact.0) == end)
        };
        // A loop has a condition, which is a bound or a negation as a rule.
        let is_plain = |guard: &TermId| pool.op(*guard) == Op::Eq && !is_constant(pool, pool.arguments(*guard)[0]);
        let is_sure = are_known || bounds.iter().any(|&bound| pool.op(bound) == Op::Less);
        (constants.iter().all(has_a_range) && others.iter().all(is_plain)).then_some(Self {
            constants,
            guards,
            is_sure,
        })
    }

    /// The quantified formula that `claim` was the conclusion of.
    pub fn close(&self, pool: &mut Pool, claim: TermId) -> Option<TermId> {
        let premise = junction(pool, Op::And, &self.guards);
        let denial = negation(pool, premise);
        let body = Some(pool.formula(Op::Or, &[denial, claim])).filter(|&body| is_small(pool, body))?;
        let variable = |&constant: &TermId| pool.variable(name(pool, constant).into(), pool.sort_of(constant));
        let mut arguments = Terms::from_iter(self.constants.iter().map(variable));
        let place = |term| self.constants.iter().position(|&constant| constant == term);
        let body = replace(pool, body, &|term| place(term).map(|position| arguments[position]));
        arguments.push(body);
        (!self.constants.is_empty()).then(|| pool.formula(Op::Forall, &arguments))
    }
}
