//! Small atoms over the terms near the goal: bounds, aliases and flags. Counterexamples rule out most of them.

use super::constraint::is_numeric;
use super::conventions::{is_cast, is_implicit, is_null};
use super::cost::{Candidate, Cost, Prices};
use super::shape::{is_constant, is_value, size_within};
use super::tidy::{opposite, tidy};
use crate::logic::{BitOp, Op, Pool, SortId, TermId, Word};
use crate::number::Rational;
use crate::util::{IndexMap, IndexSet, pairs};

const MAX_TERM_SIZE: usize = 12;
const MAX_TERM_COST: Cost = 70;
const MAX_TERMS_OF_A_SORT: usize = 24;
/// Another solver must be asked about each pair of arrays.
const MAX_ARRAYS_OF_A_SORT: usize = 4;
const MAX_VALUES_OF_A_SORT: usize = 8;
/// For an application that the unproved conjunct does not have.
const NOT_CENTRAL: Cost = 3;

/// The terms that atoms are made of, by sort, each with its cost, cheapest first.
pub type Operands = IndexMap<SortId, Vec<(TermId, Cost)>>;

pub fn operands(pool: &Pool, prices: &mut Prices) -> Operands {
    let (context, mut operands) = (prices.context, Operands::default());
    for &term in &context.terms {
        let is_asked_for = context.over.as_ref().is_some_and(|over| over.contains(&term));
        let is_operand = match pool.op(term) {
            Op::Apply(_) | Op::Select | Op::Is(_) => !is_implicit(pool, term) && !is_value(pool, term),
            Op::Multiply => pool.arguments(term).iter().all(|&factor| !is_value(pool, factor)),
            Op::Arithmetic(_) | Op::Bits(BitOp::Extract(..)) => true,
            _ => false,
        };
        // Terms of every type meet in the sort that a cast leads to.
        let is_boxed = is_cast(pool, term) && !is_numeric(pool.sort_of(term)) && pool.sort_of(term) != SortId::BOOL;
        let limit = if is_asked_for { super::shape::MAX_SIZE } else { MAX_TERM_SIZE };
        if (is_asked_for || (is_operand && !is_boxed)) && size_within(pool, term, limit).is_some() {
            let cost = prices.term(pool, term);
            if (cost <= MAX_TERM_COST || is_asked_for) && context.allows(pool, term) {
                operands.entry(pool.sort_of(term)).or_default().push((term, cost));
            }
        }
    }
    for (&sort, terms) in &mut operands {
        terms.sort_by_key(|&(_, cost)| cost);
        terms.truncate(if pool.array_sorts(sort).is_some() { MAX_ARRAYS_OF_A_SORT } else { MAX_TERMS_OF_A_SORT });
    }
    operands
}

/// The values that terms of `sort` are compared with: the usual ones, and those near the goal.
pub fn values(pool: &mut Pool, prices: &Prices, sort: SortId) -> Vec<TermId> {
    let mut values = IndexSet::default();
    if is_numeric(sort) {
        values.extend([Rational::ZERO, Rational::ONE].map(|value| value.to_term(pool, sort)));
    }
    if let Some(width) = pool.word_width(sort) {
        values.extend([Word::zero(width), Word::ones(width)].map(|word| pool.word(word)));
    }
    values.extend(prices.context.terms.iter().filter(|&&term| pool.sort_of(term) == sort && is_value(pool, term)));
    values.into_iter().take(MAX_VALUES_OF_A_SORT).collect()
}

fn comparisons(pool: &mut Pool, left: TermId, right: TermId, atoms: &mut Vec<TermId>) {
    let (sort, start) = (pool.sort_of(left), atoms.len());
    let orders = match pool.word_width(sort) {
        Some(2..) => &[Op::Bits(BitOp::LessEqual), Op::Bits(BitOp::Less)][..],
        _ if is_numeric(sort) => &[Op::LessEqual, Op::Less],
        _ => &[],
    };
    for &order in orders {
        atoms.extend([pool.formula(order, &[left, right]), pool.formula(order, &[right, left])]);
    }
    let equal = pool.eq(left, right);
    atoms.extend([equal, pool.not(equal)]);
    if is_numeric(sort) {
        atoms[start..].iter_mut().for_each(|atom| *atom = tidy(pool, *atom).unwrap_or(*atom));
    }
}

pub fn atoms(pool: &mut Pool, prices: &mut Prices, operands: &Operands) -> Vec<Candidate> {
    let (context, mut candidates, mut atoms) = (prices.context, Vec::new(), Vec::new());
    for (&sort, terms) in operands {
        let mut offer = |pool: &Pool, prices: &mut Prices, atoms: &mut Vec<TermId>, sides: &[TermId]| {
            let is_far = |&&side: &&TermId| !pool.arguments(side).is_empty() && !context.central.contains(&side);
            let extra = NOT_CENTRAL * sides.iter().filter(is_far).count() as Cost;
            candidates.extend(atoms.drain(..).map(|atom| prices.candidate(pool, atom, extra)));
        };
        let mut terms = Vec::from_iter(terms.iter().map(|&(term, _)| term));
        if sort == SortId::BOOL {
            for &term in &terms {
                atoms.extend([term, opposite(pool, term)]);
                offer(pool, prices, &mut atoms, &[term]);
            }
            terms.retain(|&term| is_constant(pool, term));
        }
        for (left, right) in pairs(&terms) {
            let (left, right) = if is_null(pool, left) { (right, left) } else { (left, right) };
            if context.are_comparable(pool, left, right) {
                comparisons(pool, left, right, &mut atoms);
                offer(pool, prices, &mut atoms, &[left, right]);
            }
        }
        let values = if sort == SortId::BOOL { Vec::new() } else { values(pool, prices, sort) };
        let cases = pool.constructors(sort).filter(|cases| cases.len() > 1).unwrap_or_default();
        for &term in &terms {
            values.iter().for_each(|&value| comparisons(pool, term, value, &mut atoms));
            for case in cases.iter().take(MAX_VALUES_OF_A_SORT) {
                let only = case.selectors.is_empty().then(|| pool.apply(case.function, &[]));
                let test = match only {
                    Some(value) => pool.eq(term, value),
                    None => pool.formula(Op::Is(case.function), &[term]),
                };
                atoms.extend([test, pool.not(test)]);
            }
            offer(pool, prices, &mut atoms, &[term]);
        }
    }
    candidates
}
