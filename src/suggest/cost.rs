//! How unlikely it is that a person wrote a formula into a contract. Less is better, and only differences matter.

use super::constraint::is_numeric;
use super::context::Context;
use super::conventions::{is_cast, is_implicit, is_noise, is_null};
use super::roles::Role;
use super::shape::{Terms, is_constant, is_value, negated};
use crate::logic::{BitOp, Op, Pool, TermId};
use crate::number::Rational;
use rustc_hash::FxHashMap;

pub type Cost = i32;

/// For each node of the tree.
const NODE: Cost = 2;
/// For each distinct constant.
const CONSTANT: Cost = 6;
/// For each fact between a constant and the unproved conjunct.
const STEP_AWAY: Cost = 4;
/// For a constant that no chain of facts leads to.
const UNRELATED: Cost = 24;
const DOUBTFUL: Cost = 10;
const INTERMEDIATE: Cost = 30;
const NOISE: Cost = 100;

/// A formula that may close the proof.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub formula: TermId,
    pub cost: Cost,
}

pub struct Prices<'a> {
    pub context: &'a Context,
    /// For the head of a term: what each occurrence costs, and what the first costs besides.
    known: FxHashMap<TermId, (Cost, Cost)>,
}

impl<'a> Prices<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, known: FxHashMap::default() }
    }

    /// Of a small formula. `extra` is for the way in which it was found.
    pub fn candidate(&mut self, pool: &Pool, formula: TermId, extra: Cost) -> Candidate {
        Candidate { formula, cost: self.term(pool, formula) + form(pool, formula) + extra }
    }

    /// Of a small term.
    pub fn term(&mut self, pool: &Pool, term: TermId) -> Cost {
        self.walk(pool, term, &mut Terms::new())
    }

    fn walk(&mut self, pool: &Pool, term: TermId, seen: &mut Terms) -> Cost {
        let (each, first) = match pool.op(term) {
            Op::Not | Op::Negate => (0, 0),
            Op::Apply(_) => *self.known.entry(term).or_insert_with(|| application(pool, self.context, term)),
            _ => (NODE, 0),
        };
        let is_first = first != 0 && !seen.contains(&term);
        seen.extend(is_first.then_some(term));
        let body = pool.binder(term).map(|(_, body)| [body]);
        let parts = body.as_ref().map_or(pool.arguments(term), |body| body);
        each + if is_first { first } else { 0 } + parts.iter().map(|&part| self.walk(pool, part, seen)).sum::<Cost>()
    }
}

fn application(pool: &Pool, context: &Context, term: TermId) -> (Cost, Cost) {
    if is_noise(pool, term) {
        return (NODE, NOISE);
    }
    if is_implicit(pool, term) {
        return (0, 0);
    }
    let computed = match context.roles.of(term) {
        _ if context.over.as_ref().is_some_and(|over| over.contains(&term)) => 0,
        Role::Input => 0,
        Role::Doubtful => DOUBTFUL,
        Role::Intermediate => INTERMEDIATE,
    };
    if !is_constant(pool, term) || is_null(pool, term) {
        return (if is_cast(pool, term) { 0 } else { NODE }, computed);
    }
    let distance = context.distances.get(&term).map_or(UNRELATED, |&steps| STEP_AWAY * steps as Cost);
    (NODE, CONSTANT + distance + computed)
}

/// Contracts mostly bound a term from below by 0, or by another term, or apply a predicate. They seldom fix a value.
fn form(pool: &Pool, formula: TermId) -> Cost {
    let atom = negated(pool, formula).unwrap_or(formula);
    let is_positive = atom == formula;
    let is_plain = |numeral| Rational::of_term(pool, numeral).is_some_and(|value| value.is_zero() || value.is_one());
    match (pool.op(atom), pool.arguments(atom)) {
        (Op::And, members) if is_positive => members.iter().map(|&member| form(pool, member)).sum(),
        (Op::And | Op::Or | Op::Ite, _) => 6,
        (Op::Less | Op::LessEqual | Op::Bits(BitOp::Less | BitOp::LessEqual), &[low, high]) => {
            match (is_value(pool, low), is_value(pool, high)) {
                (true, _) if is_plain(low) => 0,
                (true, _) => 2,
                (_, true) if is_plain(high) => 20,
                (_, true) => 8,
                _ => 0,
            }
        }
        (Op::Eq, &[left, right]) => {
            let fixes = [left, right].iter().any(|&side| is_value(pool, side) || is_null(pool, side));
            match (is_positive, fixes, is_numeric(pool.sort_of(left))) {
                (true, true, _) => 22,
                (true, false, _) => 8,
                (false, _, true) => 4,
                (false, _, false) => 0,
            }
        }
        (_, arguments) if !is_positive && !arguments.is_empty() => 8,
        _ => 0,
    }
}
