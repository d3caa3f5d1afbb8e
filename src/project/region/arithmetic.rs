//! Records what the evaluation of Int and Real terms relies on, as linear constraints over items.
//!
//! An operator that is not linear becomes so once some of its arguments are pinned to their values in the model.

use super::sketch::{Item, Sketch, Table};
use crate::logic::{Arithmetic, Op, Pool, SortId, TermId};
use crate::number::{Linear, Rational, factors};
use crate::project::numbers::Relation;
use crate::smt::Value;

pub type Sum = Linear<Item>;

/// The arguments of operations on numbers, among `terms`, whose values a sketch takes from the model.
pub fn foreign_operands(pool: &Pool, terms: &[TermId]) -> Vec<TermId> {
    let is_calculated = |term: TermId| match pool.op(term) {
        Op::Add | Op::Multiply | Op::Less | Op::LessEqual | Op::Arithmetic(Arithmetic::ToReal) | Op::Bits(_) => true,
        Op::Numeral(_) | Op::Ratio(..) | Op::Word(_) | Op::Offset(_) => true,
        op => op == Op::Ite && pool.width_of(term) > 0,
    };
    let operands = terms.iter().filter(|&&term| is_calculated(term)).flat_map(|&term| pool.arguments(term));
    operands.copied().filter(|&term| pool.sort_of(term) == SortId::BOOL || !is_calculated(term)).collect()
}

impl Sketch<'_> {
    /// The value of an item, if a theory of numbers has given it one.
    pub fn number(&self, item: Item) -> Option<&Rational> {
        if let Value::Number(number) = self.core.values.get(self.value(item)) { Some(number) } else { None }
    }

    pub(super) fn value_of_sum(&self, sum: &Sum) -> Rational {
        sum.value(|item| self.number(item).cloned().unwrap_or_default())
    }

    pub(super) fn new_number(&mut self, number: Rational, sort: SortId) -> Item {
        let value = self.core.values.intern(Value::Number(number));
        self.new_item(value, sort)
    }

    /// Records how `sum` compares with zero.
    pub(super) fn constrain(&mut self, sum: Sum, relation: Relation) {
        if sum.unknowns().all(|item| self.number(item).is_some()) && relation.holds(&self.value_of_sum(&sum)) {
            self.constraints.push((sum, relation));
        } else {
            self.is_spurious = true;
        }
    }

    /// Records that `left` is at most `right`, or less if `is_strict`, or else the opposite of that.
    pub(super) fn constrain_order(&mut self, [left, right]: [Sum; 2], is_strict: bool, holds: bool) {
        let difference = if holds { left.minus(&right) } else { right.minus(&left) };
        self.constrain(difference, if is_strict == holds { Relation::Less } else { Relation::AtMost });
    }

    /// Holds `sum` to its value, and gives that.
    pub(super) fn pin(&mut self, sum: Sum) -> Rational {
        let value = self.value_of_sum(&sum);
        self.constrain(sum.shifted(&-&value), Relation::Equal);
        value
    }

    /// The quotient by a positive number, rounded down.
    pub(super) fn quotient(&mut self, dividend: &Sum, divisor: &Rational) -> Sum {
        let quotient = Sum::of(self.new_number((self.value_of_sum(dividend) / divisor).floor(), SortId::INT));
        let remainder = dividend.plus(&quotient, &-divisor);
        self.constrain_order([Sum::default(), remainder.clone()], false, true);
        self.constrain_order([remainder, divisor.clone().into()], true, true);
        quotient
    }

    pub(super) fn sum(&mut self, term: TermId) -> Sum {
        let Linear { terms, constant } = Linear::of_term(&self.core.pool, term);
        Sum::new(terms.into_iter().map(|(part, factor)| (self.evaluate(part), factor)).collect(), constant)
    }

    /// The item of a literal, a sum, a product or another operation on numbers.
    pub(super) fn calculate(&mut self, term: TermId, arguments: &[TermId]) -> Item {
        let sort = self.core.pool.sort_of(term);
        let result = match (self.core.pool.op(term), factors(&self.core.pool, term).is_some()) {
            (Op::Arithmetic(operator), _) => match self.operate(operator, arguments) {
                Some(result) => result,
                None => return self.leave_open(term, operator, arguments),
            },
            (_, true) => {
                let mut product = Sum::from(Rational::ONE);
                for &factor in arguments {
                    let known = self.pin(product);
                    product = self.sum(factor).scaled(&known);
                }
                product
            }
            _ => self.sum(term),
        };
        // A product may have another value in a spurious model, and the rest of that model goes by it.
        let item = match self.core.published(term) {
            Some(value) => self.new_item(value, sort),
            None => self.new_number(self.value_of_sum(&result), sort),
        };
        self.constrain(result.minus(&Sum::of(item)), Relation::Equal);
        item
    }

    /// `None` if the operator does not say what the result is.
    fn operate(&mut self, operator: Arithmetic, arguments: &[TermId]) -> Option<Sum> {
        let first = self.sum(arguments[0]);
        let second = arguments.get(1).map(|&second| self.sum(second)).map(|second| self.pin(second));
        let sign = |is_negative| if is_negative { Rational::MINUS_ONE } else { Rational::ONE };
        Some(match (operator, second) {
            (Arithmetic::Power, Some(exponent)) => {
                let (base, sort) = (self.pin(first), self.core.pool.sort_of(arguments[0]));
                operator.evaluate(&[base, exponent], sort).ok()?.into()
            }
            (_, Some(divisor)) if divisor.is_zero() => return None,
            (Arithmetic::Divide, Some(divisor)) => first.scaled(&divisor.inverse()),
            (Arithmetic::Div, Some(divisor)) => {
                self.quotient(&first, &divisor.abs()).scaled(&sign(divisor.is_negative()))
            }
            (_, Some(divisor)) => {
                let remainder = first.plus(&self.quotient(&first, &divisor.abs()), &-divisor.abs());
                remainder.scaled(&sign(operator == Arithmetic::Rem && divisor.is_negative()))
            }
            (Arithmetic::Abs, _) => {
                let is_negative = self.value_of_sum(&first).is_negative();
                let size = first.scaled(&sign(is_negative));
                self.constrain_order([Sum::default(), size.clone()], false, true);
                size
            }
            (Arithmetic::ToInt, _) => self.quotient(&first, &Rational::ONE),
            _ => first,
        })
    }

    /// A division by zero is a function of the dividend, which each model chooses for itself.
    fn leave_open(&mut self, term: TermId, operator: Arithmetic, arguments: &[TermId]) -> Item {
        let (value, sort) = (self.core.value(term), self.core.pool.sort_of(term));
        let (operator, dividend) = match operator {
            Arithmetic::Power => (Arithmetic::Div, self.new_number(Rational::ONE, sort)),
            Arithmetic::Rem => (Arithmetic::Mod, self.evaluate(arguments[0])),
            _ => (operator, self.evaluate(arguments[0])),
        };
        if self.core.pool.op(term) == Op::Arithmetic(Arithmetic::Power) {
            self.pin(Sum::of(dividend));
        }
        let item = self.new_item(value, sort);
        self.add_entry(Table::Function(Op::Arithmetic(operator), sort, 1), &[dividend], item);
        item
    }
}
