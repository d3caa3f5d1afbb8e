//! Sums and equations of numbers, which bring the many spellings of "a term plus a constant" to one.

use crate::logic::{Op, Pool, SortId, TermId};
use crate::number::{Linear, Rational};
use num_bigint::BigInt;

/// A longer sum is kept whole, or nested sums would take quadratic time.
const MAX_SUMMANDS: usize = 32;

/// Splits a simplified Int term into a base, which a numeral lacks, and a constant.
pub fn split_offset(pool: &Pool, term: TermId) -> (Option<TermId>, &BigInt) {
    static ZERO: BigInt = BigInt::ZERO;
    match pool.op(term) {
        Op::Numeral(value) => (None, pool.value(value)),
        Op::Offset(value) => (Some(pool.arguments(term)[0]), pool.value(value)),
        _ => (Some(term), &ZERO),
    }
}

/// `factor` times the sum of simplified terms.
pub fn scaled_sum(pool: &Pool, terms: &[TermId], factor: &Rational) -> Linear<TermId> {
    Linear::of_sum(pool, terms.iter().map(|&term| (term, factor.clone())), MAX_SUMMANDS)
}

fn difference(pool: &Pool, left: TermId, right: TermId) -> Linear<TermId> {
    Linear::of_sum(pool, [(left, Rational::ONE), (right, Rational::MINUS_ONE)], MAX_SUMMANDS)
}

fn is_plain(pool: &Pool, term: TermId) -> bool {
    !matches!(pool.op(term), Op::Add | Op::Multiply | Op::Offset(_) | Op::Numeral(_) | Op::Ratio(..))
}

/// `left - right`, if that is a constant.
pub fn distance(pool: &Pool, left: TermId, right: TermId) -> Option<Rational> {
    let is_literal = |term| pool.arguments(term).is_empty() && !is_plain(pool, term);
    if left != right && (is_literal(left) != is_literal(right) || (is_plain(pool, left) && is_plain(pool, right))) {
        return None;
    }
    difference(pool, left, right).as_constant().cloned()
}

pub enum Balanced {
    Sides(TermId, TermId),
    Settled(bool),
}

/// Two Int terms that are equal just if `left` and `right` are, or else the truth of that equation.
pub fn balance(pool: &mut Pool, left: TermId, right: TermId) -> Balanced {
    for (plain, other) in [(left, right), (right, left)] {
        // Moving the constant across would invent an offset that the script does not have.
        if is_plain(pool, plain) && split_offset(pool, other).0.is_none_or(|base| base != plain && is_plain(pool, base))
        {
            return Balanced::Sides(left, right);
        }
    }
    let difference = difference(pool, left, right);
    let mut divisor = difference.content();
    if divisor.is_zero() || !(&difference.constant / &divisor).is_integer() {
        return Balanced::Settled(difference.constant.is_zero());
    }
    let only_negative = difference.terms.iter().all(|term| term.1.is_negative());
    let only_positive = difference.terms.iter().all(|term| term.1.is_positive());
    if only_negative || (!only_positive && difference.constant.is_positive()) {
        divisor = -divisor;
    }
    let Linear { terms, constant } = difference.scaled(&divisor.inverse());
    let (positive, negative) = terms.into_iter().partition(|term| term.1.is_positive());
    let left = Linear { terms: positive, constant: Rational::ZERO };
    let right = Linear { terms: negative, constant }.scaled(&Rational::MINUS_ONE);
    Balanced::Sides(left.to_term(pool, SortId::INT), right.to_term(pool, SortId::INT))
}
