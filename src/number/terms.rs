//! Reads simplified terms as linear forms, and writes those back.
//!
//! The unknowns are terms: products, applications, and any sum that is too long to be opened inside another.

use super::{Linear, Rational};
use crate::logic::{Op, Pool, SortId, TermId};

impl Linear<TermId> {
    pub fn of_term(pool: &Pool, term: TermId) -> Self {
        Self::of_sum(pool, [(term, Rational::ONE)], usize::MAX)
    }

    pub fn difference(pool: &Pool, left: TermId, right: TermId) -> Self {
        Self::of_sum(pool, [(left, Rational::ONE), (right, Rational::MINUS_ONE)], usize::MAX)
    }

    /// The sum of terms times factors. A term with more than `max_summands` counts as an unknown.
    pub fn of_sum(pool: &Pool, parts: impl IntoIterator<Item = (TermId, Rational)>, max_summands: usize) -> Self {
        let (mut terms, mut constant) = (Vec::new(), Rational::ZERO);
        for (mut part, factor) in parts {
            if let Op::Offset(offset) = pool.op(part) {
                constant += Rational::from(pool.value(offset)) * &factor;
                part = pool.arguments(part)[0];
            }
            let is_opened = pool.op(part) == Op::Add && pool.arguments(part).len() <= max_summands;
            for &summand in if is_opened { pool.arguments(part) } else { std::slice::from_ref(&part) } {
                match (Rational::of_term(pool, summand), as_multiple(pool, summand)) {
                    (Some(value), _) => constant += value * &factor,
                    (_, Some((coefficient, unknown))) => terms.push((unknown, coefficient * &factor)),
                    _ => terms.push((summand, factor.clone())),
                }
            }
        }
        Self::new(terms, constant)
    }

    /// The simplified term. The unknowns have the sort `sort`. If that is Int, every number must be an integer.
    pub fn to_term(&self, pool: &mut Pool, sort: SortId) -> TermId {
        let mut summands = Vec::with_capacity(self.terms.len() + 1);
        for (unknown, coefficient) in &self.terms {
            summands.push(if coefficient.is_one() {
                *unknown
            } else {
                let coefficient = coefficient.to_term(pool, sort);
                pool.term(Op::Multiply, &[coefficient, *unknown], sort)
            });
        }
        let has_offset = sort == SortId::INT && !summands.is_empty() && !self.constant.is_zero();
        if summands.is_empty() || (sort == SortId::REAL && !self.constant.is_zero()) {
            summands.push(self.constant.to_term(pool, sort));
        }
        let base = if let [only] = summands[..] { only } else { pool.term(Op::Add, &summands, sort) };
        if !has_offset {
            return base;
        }
        let offset = pool.add_numeral(self.constant.numerator());
        pool.term(Op::Offset(offset), &[base], sort)
    }
}

fn as_multiple(pool: &Pool, term: TermId) -> Option<(Rational, TermId)> {
    let (Op::Multiply, &[first, unknown]) = (pool.op(term), pool.arguments(term)) else { return None };
    Some((Rational::of_term(pool, first)?, unknown))
}

/// The factors of a simplified product that is no mere multiple of a term.
pub fn factors(pool: &Pool, term: TermId) -> Option<&[TermId]> {
    (pool.op(term) == Op::Multiply && as_multiple(pool, term).is_none()).then(|| pool.arguments(term))
}
