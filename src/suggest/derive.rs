//! Candidates that follow the program backwards from an unproved conjunct, with no solver.
//!
//! A step rewrites with an equation, which loses nothing, or lets a known bound stand in for a term, which gives the
//! weakest formula without that term that the bound makes sufficient. The cheapest results are taken further.

use super::axioms::Axioms;
use super::constraint::{Constraint, Relation};
use super::context::Context;
use super::cost::{Candidate, Cost, Prices};
use super::roles::{Role, without_casts};
use super::shape::{Terms, constants, is_constant, is_value, negated, occurs, replace};
use super::tidy::{opposite, tidy};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Op, Pool, TermId};
use crate::number::Rational;
use crate::util::IndexMap;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What a formula gains for saying just what is unproved, and for sufficing by a known bound.
pub const EXACT: Cost = -14;
pub const SUFFICIENT: Cost = -10;
/// What it loses for each bound after the first.
const FURTHER_BOUND: Cost = 3;
/// What the conjunct gains when it speaks of the state before the assignments: an invariant looks like that.
const EARLIER: Cost = -10;
/// What it gains when it speaks of a loop's counter, in place of the bound that the counter has reached.
const AT_THE_EXIT: Cost = -22;
/// What the best form gains of those that speak of the parameters alone.
const PRECONDITION: Cost = -8;
const MAX_EXPANSIONS: usize = 16;
const MAX_RESULTS: usize = 12;
const MAX_INLININGS: usize = 64;

/// The near facts, in the forms that steps use.
pub struct Rules<'a> {
    axioms: &'a Axioms,
    rewrites: Vec<(TermId, TermId)>,
    constraints: Vec<Constraint>,
    atoms: Vec<TermId>,
}

impl<'a> Rules<'a> {
    pub fn new(pool: &mut Pool, prices: &Prices, axioms: &'a Axioms) -> Self {
        let mut rules = Self { axioms, rewrites: Vec::new(), constraints: Vec::new(), atoms: Vec::new() };
        for &fact in prices.context.facts.iter().rev() {
            let constraint = Constraint::read(pool, fact, false);
            rules.constraints.extend(constraint.filter(|constraint| constraint.relation != Relation::Unequal));
            match (pool.op(fact), pool.arguments(fact)) {
                (Op::Eq, &[left, right]) if !pool.has_variables(fact) => {
                    let both = [(left, right), (right, left)].into_iter();
                    rules.rewrites.extend(both.filter(|&(old, new)| !is_value(pool, old) && !occurs(pool, old, new)));
                }
                (Op::Apply(_), _) => rules.atoms.push(fact),
                _ => {}
            }
        }
        rules
    }

    /// The formulas one step from `formula`, each with the most that it can gain.
    fn steps(&self, pool: &mut Pool, formula: TermId) -> Vec<(TermId, Cost)> {
        let mut results = Vec::new();
        for &(old, new) in &self.rewrites {
            if occurs(pool, old, formula) {
                results.push((replace(pool, formula, &|term| (term == old).then_some(new)), EXACT));
            }
        }
        if let Some(goal) = Constraint::read(pool, formula, false) {
            for fact in &self.constraints {
                let gain = if fact.is_bound() { SUFFICIENT } else { EXACT };
                results.extend(eliminations(&goal, fact).iter().map(|result| (result.write(pool), gain)));
            }
        }
        let arguments = Terms::from(pool.arguments(formula));
        let weaker = match (pool.op(formula), negated(pool, formula)) {
            (Op::Or, _) => arguments.to_vec(),
            (_, Some(all)) if pool.op(all) == Op::And => {
                Terms::from(pool.arguments(all)).into_iter().map(|member| opposite(pool, member)).collect()
            }
            (Op::Eq, _) => Vec::from_iter(alike(pool, arguments[0], arguments[1])),
            _ => self.atoms.iter().filter_map(|&atom| alike(pool, formula, atom)).collect(),
        };
        results.extend(weaker.into_iter().map(|result| (result, SUFFICIENT)));
        results
    }
}

/// `goal` without each term that `fact` can take out of it.
fn eliminations(goal: &Constraint, fact: &Constraint) -> Vec<Constraint> {
    let eliminate = |(term, factor): &(TermId, Rational)| {
        let ratio = factor / fact.sum.coefficient(*term)?;
        let relation = match (goal.relation, fact.relation) {
            _ if goal.sort != fact.sort => return None,
            (relation, Relation::Equal) => relation,
            _ if !goal.is_bound() || ratio.is_negative() => return None,
            (relation, Relation::AtMost) => relation,
            _ => Relation::AtMost,
        };
        Some(Constraint::new(goal.sum.plus(&fact.sum, &-ratio), relation, goal.sort))
    };
    goal.sum.terms.iter().filter_map(eliminate).collect()
}

/// The equation that makes two applications the same, if they differ in one place.
fn alike(pool: &mut Pool, left: TermId, right: TermId) -> Option<TermId> {
    if !matches!(pool.op(left), Op::Apply(_) | Op::Select) || pool.op(left) != pool.op(right) {
        return None;
    }
    let pairs = pool.arguments(left).iter().zip(pool.arguments(right)).filter(|(first, second)| first != second);
    let [(&first, &second)] = Vec::from_iter(pairs)[..] else { return None };
    (pool.sort_of(first) == pool.sort_of(second)).then(|| pool.eq(first, second))
}

/// `claim`, and what it becomes as its computed terms give way to their definitions, latest first.
fn inlinings(pool: &mut Pool, prices: &Prices, rules: &Rules, claim: TermId) -> Vec<TermId> {
    let mut chain = vec![claim];
    for (&old, &new) in prices.context.roles.definitions.iter().rev() {
        let last = chain[chain.len() - 1];
        if chain.len() < MAX_INLININGS && occurs(pool, old, last) {
            let inlined = replace(pool, last, &|term| (term == old).then_some(new));
            chain.extend(rules.axioms.simplify(pool, inlined));
        }
    }
    chain
}

/// `claim` about the counter of a loop that has ended, in place of the end that the counter has reached.
///
/// Where that is an invariant already, what lacks is that the counter does not pass the end.
fn exit_forms(pool: &mut Pool, prices: &Prices, claim: TermId) -> Vec<TermId> {
    let (Context { facts, roles, .. }, mut forms) = (prices.context, Vec::new());
    for &fact in facts {
        let (Op::LessEqual, &[end, counter]) = (pool.op(fact), pool.arguments(fact)) else { continue };
        let is_counter = is_constant(pool, without_casts(pool, counter))
            && !is_value(pool, end)
            && roles.latest(pool, end) < roles.latest(pool, counter)
            && (roles.latest(pool, end) < roles.latest(pool, claim) || pool.binder(claim).is_some());
        if is_counter && occurs(pool, end, claim) {
            let form = replace(pool, claim, &|term| (term == end).then_some(counter));
            let is_known = tidy(pool, form).is_some_and(|form| facts.contains(&form));
            forms.push(if is_known { pool.formula(Op::LessEqual, &[counter, end]) } else { form });
        }
    }
    forms
}

/// `claim` about the variables as they were before they were assigned, taken apart or counted up.
fn earlier_forms(pool: &mut Pool, prices: &Prices, claim: TermId) -> Vec<TermId> {
    let roles = &prices.context.roles;
    let mut forms = Vec::new();
    for least in [Role::Intermediate, Role::Input] {
        let assigned = constants(pool, claim).into_iter().filter(|&constant| roles.of(constant) >= least);
        let previous: IndexMap<_, _> = assigned.filter_map(|new| Some((new, roles.previous(pool, new)?))).collect();
        forms.push(replace(pool, claim, &|term| previous.get(&term).copied()));
    }
    let wholes: IndexMap<_, _> =
        constants(pool, claim).into_iter().filter_map(|field| Some((field, roles.whole_like(pool, field)?))).collect();
    for form in [claim, forms[0]] {
        forms.push(replace(pool, form, &|term| wholes.get(&term).copied()));
    }
    let is_one = |pool: &Pool, term| Rational::of_term(pool, term).is_some_and(|value| value.abs().is_one());
    for sum in pool.subterms([forms[0]]) {
        if let (Op::Add, &[counter, step], false) = (pool.op(sum), pool.arguments(sum), pool.has_variables(sum))
            && is_one(pool, step)
        {
            forms.push(replace(pool, forms[0], &|term| (term == sum).then_some(counter)));
        }
    }
    forms.into_iter().filter_map(|form| tidy(pool, form)).filter(|&form| form != claim).collect()
}

fn gain_after(gain: Cost, most: Cost) -> Cost {
    if most == SUFFICIENT && gain >= SUFFICIENT { (gain + FURTHER_BOUND).min(-1) } else { gain.max(most) }
}

/// The best few, best first. `claim` is tidy.
pub fn derive(
    pool: &mut Pool,
    prices: &mut Prices,
    rules: &Rules,
    claim: TermId,
    budget: &Budget,
) -> Result<Vec<Candidate>, Exhausted> {
    let (mut found, mut waiting) = (IndexMap::<TermId, Candidate>::default(), BinaryHeap::new());
    let mut fresh = Vec::from_iter(inlinings(pool, prices, rules, claim).into_iter().map(|formula| (formula, EXACT)));
    let exits = exit_forms(pool, prices, fresh[fresh.len() - 1].0);
    for _ in 0..MAX_EXPANSIONS {
        for (formula, gain) in fresh.drain(..) {
            budget.tick()?;
            let Some(formula) = rules.axioms.simplify(pool, formula).filter(|&formula| !is_value(pool, formula)) else {
                continue;
            };
            let candidate = prices.candidate(pool, formula, gain);
            if found.get(&formula).is_none_or(|known| candidate.cost < known.cost) {
                found.insert(formula, candidate);
                waiting.push(Reverse((candidate.cost, formula, gain)));
            }
        }
        let Some(Reverse((_, formula, gain))) = waiting.pop() else { break };
        fresh.extend(rules.steps(pool, formula).into_iter().map(|(result, most)| (result, gain_after(gain, most))));
    }
    let mut results = Vec::from_iter(found.into_values());
    results.extend(earlier_forms(pool, prices, claim).into_iter().map(|form| prices.candidate(pool, form, EARLIER)));
    results.extend(
        exits.into_iter().filter_map(|form| tidy(pool, form).map(|form| prices.candidate(pool, form, AT_THE_EXIT))),
    );
    results.retain(|candidate| prices.context.allows(pool, candidate.formula) && !is_value(pool, candidate.formula));
    results.sort_by_key(|candidate| candidate.cost);
    let mut seen = FxHashSet::default();
    results.retain(|candidate| seen.insert(candidate.formula));
    let roles = &prices.context.roles;
    let is_precondition = |formula| roles.latest(pool, formula) <= roles.start && pool.op(formula) != Op::Eq;
    if roles.latest(pool, claim) > roles.start
        && let Some(best) = results.iter_mut().find(|result| is_precondition(result.formula))
    {
        best.cost += PRECONDITION;
        results.sort_by_key(|candidate| candidate.cost);
    }
    results.truncate(MAX_RESULTS);
    Ok(results)
}
