//! Records what the evaluation of bit vectors relies on, by reading them as bounded integers.
//!
//! A sum wraps around as often as it does in the model. What is not linear has its arguments pinned.

use super::arithmetic::Sum;
use super::sketch::{Item, Sketch};
use crate::logic::{BitOp, Computed, Op, TermId, Word};
use crate::number::Rational;
use num_bigint::BigInt;

pub(super) fn power_of_two(exponent: u32) -> Rational {
    (BigInt::from(1) << exponent).into()
}

/// An argument, and its value in the model.
struct Operand {
    sum: Sum,
    word: Word,
}

impl Sketch<'_> {
    fn operand(&mut self, term: TermId) -> Operand {
        let sum = match self.core.pool.as_word(term) {
            Some(word) => Rational::from(BigInt::from(word.value)).into(),
            None => Sum::of(self.evaluate(term)),
        };
        let word = Word::from_integer(&self.value_of_sum(&sum).numerator(), self.core.pool.width_of(term));
        Operand { sum, word }
    }

    /// Its value in two's complement, while it keeps its sign.
    fn signed(&mut self, operand: &Operand) -> Sum {
        let Operand { sum, word } = operand;
        self.constrain_order([sum.clone(), power_of_two(word.width - 1).into()], true, !word.is_negative());
        if word.is_negative() { sum.clone().shifted(&-power_of_two(word.width)) } else { sum.clone() }
    }

    fn operands(&mut self, arguments: &[TermId]) -> [Operand; 2] {
        [arguments[0], arguments[arguments.len() - 1]].map(|term| self.operand(term))
    }

    pub(super) fn justify_word_predicate(&mut self, operator: BitOp, arguments: &[TermId], holds: bool) {
        let [a, b] = self.operands(arguments);
        let (sides, is_strict) = match operator {
            BitOp::Less | BitOp::SubtractOverflows => ([a.sum, b.sum], true),
            BitOp::LessEqual => ([a.sum, b.sum], false),
            BitOp::SignedLess => ([self.signed(&a), self.signed(&b)], true),
            BitOp::SignedLessEqual => ([self.signed(&a), self.signed(&b)], false),
            BitOp::AddOverflows => ([power_of_two(a.word.width).into(), a.sum.plus(&b.sum, &Rational::ONE)], false),
            _ => {
                self.is_spurious |= a.word.compute(operator, &b.word) != Computed::Truth(holds);
                return drop([a.sum, b.sum].map(|sum| self.pin(sum)));
            }
        };
        self.constrain_order(sides, is_strict, holds);
    }

    /// The item of a literal, or of an operation that takes or gives a bit vector.
    pub(super) fn calculate_word(&mut self, term: TermId, arguments: &[TermId]) -> Item {
        let (value, unwrapped) = match self.core.pool.op(term) {
            Op::Bits(BitOp::FromInteger(width)) => {
                let integer = self.sum(arguments[0]);
                (self.value_of_sum(&integer).rem_euclid(&power_of_two(width)), integer)
            }
            Op::Bits(operator) => {
                let [a, b] = self.operands(arguments);
                let value = match a.word.compute(operator, &b.word) {
                    Computed::Word(word) => word.value.into(),
                    Computed::Integer(integer) => integer,
                    Computed::Truth(_) => unreachable!("a predicate is a formula"),
                };
                (value.into(), self.unwrapped(operator, a, b))
            }
            _ => (self.operand(term).sum.constant, Sum::default()),
        };
        let item = self.new_number(value, self.core.pool.sort_of(term));
        self.is_spurious |= self.core.published(term).is_some_and(|published| published != self.value(item));
        self.pin(unwrapped.minus(&Sum::of(item)));
        item
    }

    /// A sum that differs from the result by a constant, for as long as the result is within its range.
    fn unwrapped(&mut self, operator: BitOp, a: Operand, b: Operand) -> Sum {
        let remainder =
            |this: &mut Self, sum: &Sum, divisor: Rational| sum.plus(&this.quotient(sum, &divisor), &-divisor);
        match operator {
            BitOp::Add => a.sum.plus(&b.sum, &Rational::ONE),
            BitOp::Subtract => a.sum.minus(&b.sum),
            BitOp::Negate | BitOp::Not => a.sum.scaled(&Rational::MINUS_ONE),
            BitOp::ZeroExtend(_) | BitOp::ToNatural => a.sum,
            BitOp::SignExtend(_) | BitOp::ToInteger => self.signed(&a),
            BitOp::Concat => b.sum.plus(&a.sum, &power_of_two(b.word.width)),
            BitOp::Multiply => {
                let (fixed, other) = if a.sum.terms.is_empty() { (a, b) } else { (b, a) };
                self.pin(fixed.sum);
                other.sum.scaled(&fixed.word.signed().into())
            }
            BitOp::Extract(high, low) => {
                let kept =
                    if high + 1 == a.word.width { a.sum } else { remainder(self, &a.sum, power_of_two(high + 1)) };
                if low == 0 { kept } else { self.quotient(&kept, &power_of_two(low)) }
            }
            BitOp::Divide | BitOp::Remainder if !b.word.is_zero() => match self.pin(b.sum) {
                divisor if operator == BitOp::Divide => self.quotient(&a.sum, &divisor),
                divisor => remainder(self, &a.sum, divisor),
            },
            _ => {
                drop([a.sum, b.sum].map(|sum| self.pin(sum)));
                Sum::default()
            }
        }
    }
}
