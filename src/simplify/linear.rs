//! Linear forms over Int, which bring the many spellings of "a term plus a constant" to one.

use crate::budget::{Budget, Exhausted};
use crate::logic::{Op, Pool, SortId, TermId};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// A longer sum is kept whole, or nested sums would take quadratic time.
const MAX_SUMMANDS: usize = 32;
/// Room for the product of two of the longest numerals. Repeated squaring stops here.
const MAX_PRODUCT_BITS: u64 = 700_000;

#[derive(Clone, Default)]
struct Linear {
    /// No coefficient is 0.
    coefficients: BTreeMap<TermId, BigInt>,
    constant: BigInt,
}

/// Splits a simplified Int term into a base, which a numeral lacks, and a constant.
pub fn split_offset(pool: &Pool, term: TermId) -> (Option<TermId>, &BigInt) {
    static ZERO: BigInt = BigInt::ZERO;
    match pool.op(term) {
        Op::Numeral(value) => (None, pool.value(value)),
        Op::Offset(value) => (Some(pool.arguments(term)[0]), pool.value(value)),
        _ => (Some(term), &ZERO),
    }
}

impl Linear {
    /// Adds `factor` times a simplified term.
    fn add(&mut self, pool: &Pool, term: TermId, factor: &BigInt) {
        let (base, constant) = split_offset(pool, term);
        self.constant += constant * factor;
        let Some(base) = base else { return };
        let is_short_sum = pool.op(base) == Op::Add && pool.arguments(base).len() <= MAX_SUMMANDS;
        for &summand in if is_short_sum { pool.arguments(base) } else { std::slice::from_ref(&base) } {
            let (atom, coefficient) = match (pool.op(summand), pool.arguments(summand)) {
                (Op::Multiply, &[first, atom]) => match pool.op(first) {
                    Op::Numeral(value) => (atom, pool.value(value) * factor),
                    _ => (summand, factor.clone()),
                },
                _ => (summand, factor.clone()),
            };
            let sum = self.coefficients.remove(&atom).unwrap_or_default() + coefficient;
            if !sum.is_zero() {
                self.coefficients.insert(atom, sum);
            }
        }
    }

    fn into_term(self, pool: &mut Pool) -> TermId {
        let mut summands = Vec::new();
        for (atom, coefficient) in self.coefficients {
            summands.push(if coefficient.is_one() {
                atom
            } else {
                let coefficient = pool.numeral(coefficient);
                pool.term(Op::Multiply, &[coefficient, atom], SortId::INT)
            });
        }
        let base = match summands[..] {
            [] => return pool.numeral(self.constant),
            [only] => only,
            _ => pool.term(Op::Add, &summands, SortId::INT),
        };
        if self.constant.is_zero() {
            return base;
        }
        let offset = pool.add_numeral(self.constant);
        pool.term(Op::Offset(offset), &[base], SortId::INT)
    }
}

/// `factor` times the sum of simplified terms.
pub fn scaled_sum(pool: &mut Pool, terms: &[TermId], factor: &BigInt) -> TermId {
    let mut sum = Linear::default();
    for &term in terms {
        sum.add(pool, term, factor);
    }
    sum.into_term(pool)
}

/// The product of simplified terms.
pub fn product(pool: &mut Pool, terms: &[TermId]) -> TermId {
    let mut factor = BigInt::one();
    let mut others = Vec::new();
    for &term in terms {
        match split_offset(pool, term) {
            (None, value) if factor.bits() + value.bits() <= MAX_PRODUCT_BITS => factor *= value,
            _ => others.push(term),
        }
    }
    others.sort_unstable();
    let rest = match others[..] {
        [] => return pool.numeral(factor),
        [only] if split_offset(pool, only).0.is_some() => only,
        _ => {
            // Unary, so that it is never read back as a coefficient times a term.
            let nonlinear = pool.term(Op::Multiply, &others, SortId::INT);
            pool.term(Op::Multiply, &[nonlinear], SortId::INT)
        }
    };
    scaled_sum(pool, &[rest], &factor)
}

/// By Euclid's algorithm. The library's takes seconds on long numerals, even if one of them is short.
pub fn gcd<'a>(values: impl IntoIterator<Item = &'a BigInt>, budget: &Budget) -> Result<BigInt, Exhausted> {
    let mut divisor = BigInt::ZERO;
    for value in values {
        let mut other = value.abs();
        while !other.is_zero() {
            budget.tick()?;
            divisor %= &other;
            std::mem::swap(&mut divisor, &mut other);
        }
    }
    Ok(divisor)
}

pub enum Balanced {
    Sides(TermId, TermId),
    Settled(bool),
}

/// Two terms that are equal just if `left` and `right` are, or else the truth of that equation.
pub fn balance(pool: &mut Pool, left: TermId, right: TermId, budget: &Budget) -> Result<Balanced, Exhausted> {
    let is_plain = |term| !matches!(pool.op(term), Op::Add | Op::Multiply | Op::Offset(_) | Op::Numeral(_));
    for (plain, other) in [(left, right), (right, left)] {
        // Moving the constant across would invent an offset that the script does not have.
        if is_plain(plain) && split_offset(pool, other).0.is_none_or(|base| base != plain && is_plain(base)) {
            return Ok(Balanced::Sides(left, right));
        }
    }
    let mut difference = Linear::default();
    difference.add(pool, left, &BigInt::one());
    difference.add(pool, right, &-BigInt::one());
    let mut divisor = gcd(difference.coefficients.values(), budget)?;
    if divisor.is_zero() || !difference.constant.is_multiple_of(&divisor) {
        return Ok(Balanced::Settled(difference.constant.is_zero()));
    }
    let only_negative = difference.coefficients.values().all(Signed::is_negative);
    let only_positive = difference.coefficients.values().all(Signed::is_positive);
    if only_negative || (!only_positive && difference.constant.is_positive()) {
        divisor = -divisor;
    }
    let mut sides = (Linear::default(), Linear { constant: -difference.constant / &divisor, ..Linear::default() });
    for (atom, coefficient) in difference.coefficients {
        let coefficient = coefficient / &divisor;
        let side = if coefficient.is_positive() { &mut sides.0 } else { &mut sides.1 };
        side.coefficients.insert(atom, coefficient.abs());
    }
    Ok(Balanced::Sides(sides.0.into_term(pool), sides.1.into_term(pool)))
}
