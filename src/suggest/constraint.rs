//! Sums and comparisons of numbers: read into linear forms, and written back as a person would write them.

use super::shape::{Terms, negated};
use crate::logic::{Op, Pool, SortId, TermId};
use crate::number::{Linear, Rational};

pub type Sum = Linear<TermId>;

/// A longer numeral is left where it stands.
const MAX_BITS: u64 = 256;
/// Products of sums are multiplied out while they have at most so many terms.
const MAX_PRODUCTS: usize = 12;

pub fn is_numeric(sort: SortId) -> bool {
    sort == SortId::INT || sort == SortId::REAL
}

/// The linear form of a small term. With `expands`, products of sums are multiplied out.
pub fn read_sum(pool: &mut Pool, term: TermId, expands: bool) -> Sum {
    if let Some(value) = Rational::of_term(pool, term).filter(|value| value.bits() <= MAX_BITS) {
        return value.into();
    }
    let op = pool.op(term);
    if !matches!(op, Op::Add | Op::Negate | Op::Multiply) {
        return Sum::of(term);
    }
    let parts = Vec::from_iter(Terms::from(pool.arguments(term)).into_iter().map(|part| read_sum(pool, part, expands)));
    match op {
        Op::Add => parts.iter().fold(Sum::default(), |sum, part| sum.plus(part, &Rational::ONE)),
        Op::Negate => Sum::default().minus(&parts[0]),
        _ => {
            let mut multiply = |left: Sum, right: &Sum| product(pool, left, right, expands);
            parts.iter().try_fold(Rational::ONE.into(), &mut multiply).unwrap_or_else(|| Sum::of(term))
        }
    }
}

fn product(pool: &mut Pool, left: Sum, right: &Sum, expands: bool) -> Option<Sum> {
    let summands = |sum: &Sum| sum.terms.len() + usize::from(!sum.constant.is_zero());
    let is_linear = left.terms.is_empty() || right.terms.is_empty();
    if !is_linear && summands(&left) * summands(right) > if expands { MAX_PRODUCTS } else { 1 } {
        return None;
    }
    let mut terms = Vec::new();
    for (first, factor) in &left.terms {
        for (second, other_factor) in &right.terms {
            let mut factors = Terms::new();
            for &monomial in [first, second] {
                let is_product = pool.op(monomial) == Op::Multiply;
                factors.extend_from_slice(if is_product {
                    pool.arguments(monomial)
                } else {
                    std::slice::from_ref(&monomial)
                });
            }
            factors.sort_unstable();
            terms.push((pool.term(Op::Multiply, &factors, pool.sort_of(*first)), factor * other_factor));
        }
    }
    let unknowns = Sum { terms: right.terms.clone(), constant: Rational::ZERO };
    Some(Sum::new(terms, Rational::ZERO).plus(&left, &right.constant).plus(&unknowns, &left.constant))
}

/// What is added comes first, and the numeral last.
pub fn write_sum(pool: &mut Pool, sum: &Sum, sort: SortId) -> TermId {
    if let Some(constant) = sum.as_constant() {
        return constant.to_term(pool, sort);
    }
    let (mut added, mut taken) = (Terms::new(), Terms::new());
    for (term, factor) in &sum.terms {
        let size = factor.abs().to_term(pool, sort);
        let multiple = if factor.abs().is_one() { *term } else { pool.term(Op::Multiply, &[size, *term], sort) };
        if factor.is_positive() { added.push(multiple) } else { taken.push(pool.term(Op::Negate, &[multiple], sort)) }
    }
    if !sum.constant.is_zero() {
        let side = if sum.constant.is_positive() { &mut added } else { &mut taken };
        side.push(sum.constant.to_term(pool, sort));
    }
    added.extend(taken);
    if let [only] = added[..] { only } else { pool.term(Op::Add, &added, sort) }
}

/// How a sum stands to 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    /// Only of Reals.
    Below,
    Equal,
    Unequal,
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub sum: Sum,
    pub relation: Relation,
    pub sort: SortId,
}

impl Constraint {
    /// The small formula `literal`, if it compares numbers.
    pub fn read(pool: &mut Pool, literal: TermId, expands: bool) -> Option<Self> {
        let atom = negated(pool, literal).unwrap_or(literal);
        let &[left, right] = pool.arguments(atom) else { return None };
        let (left, right, relation) = match (pool.op(atom), atom == literal) {
            _ if !is_numeric(pool.sort_of(left)) => return None,
            (Op::LessEqual, true) => (left, right, Relation::AtMost),
            (Op::LessEqual, false) => (right, left, Relation::Below),
            (Op::Less, true) => (left, right, Relation::Below),
            (Op::Less, false) => (right, left, Relation::AtMost),
            (Op::Eq, true) => (left, right, Relation::Equal),
            (Op::Eq, false) => (left, right, Relation::Unequal),
            _ => return None,
        };
        let sum = read_sum(pool, left, expands).minus(&read_sum(pool, right, expands));
        Some(Self::new(sum, relation, pool.sort_of(left)))
    }

    /// Divides out what the coefficients share. Over the integers, it rounds the bound.
    pub fn new(mut sum: Sum, mut relation: Relation, sort: SortId) -> Self {
        if sum.as_constant().is_none() {
            let divisor = sum.content();
            sum = sum.scaled(&divisor.inverse());
        }
        match relation {
            _ if sort != SortId::INT => {}
            Relation::AtMost => sum.constant = sum.constant.ceil(),
            Relation::Below => (sum.constant, relation) = (sum.constant.floor() + Rational::ONE, Relation::AtMost),
            _ if !sum.constant.is_integer() => sum = Rational::ONE.into(),
            _ => {}
        }
        Self { sum, relation, sort }
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.relation, Relation::AtMost | Relation::Below)
    }

    /// With no subtraction, and as `x < y` rather than `x + 1 <= y`.
    pub fn write(&self, pool: &mut Pool) -> TermId {
        let Self { mut sum, mut relation, sort } = self.clone();
        if let Some(value) = sum.as_constant() {
            let holds = match relation {
                Relation::AtMost => !value.is_positive(),
                Relation::Below => value.is_negative(),
                Relation::Equal => value.is_zero(),
                Relation::Unequal => !value.is_zero(),
            };
            return if holds { TermId::TRUE } else { TermId::FALSE };
        }
        let has_both_sides =
            [true, false].iter().all(|&sign| sum.terms.iter().any(|term| term.1.is_positive() == sign));
        let is_strict = sum.constant.is_one() || (has_both_sides && sum.constant.is_positive());
        if sort == SortId::INT && relation == Relation::AtMost && is_strict {
            (sum.constant, relation) = (sum.constant - Rational::ONE, Relation::Below);
        }
        if !self.is_bound() && sum.terms[0].1.is_negative() {
            sum = sum.scaled(&Rational::MINUS_ONE);
        }
        let (added, taken) = sum.terms.into_iter().partition(|(_, factor)| factor.is_positive());
        let mut left = Sum { terms: added, constant: Rational::ZERO };
        let mut right = Sum { terms: taken, constant: Rational::ZERO }.scaled(&Rational::MINUS_ONE);
        if left.terms.is_empty() || (!right.terms.is_empty() && sum.constant.is_positive()) {
            left.constant = sum.constant;
        } else {
            right.constant = -sum.constant;
        }
        let sides = [left, right].map(|side| write_sum(pool, &side, sort));
        let op = match relation {
            Relation::AtMost => Op::LessEqual,
            Relation::Below => Op::Less,
            Relation::Equal | Relation::Unequal => Op::Eq,
        };
        let atom = pool.formula(op, &sides);
        if relation == Relation::Unequal { pool.not(atom) } else { atom }
    }
}
