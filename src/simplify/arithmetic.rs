//! The operators of Int and Real.
//!
//! A comparison keeps its sides, so that an axiom still matches the terms that it was written for.

use super::linear::{distance, scaled_sum};
use super::products::{MAX_DEGREE, product};
use super::{Simplifier, truth};
use crate::budget::Exhausted;
use crate::logic::{Arithmetic, Op, SortId, TermId};
use crate::number::{Linear, NoValue, Rational, factors};
use crate::util::deep;

impl Simplifier<'_> {
    /// Simplifies a sum, a product, a comparison or another operation on numbers, given its simplified arguments.
    pub(super) fn arithmetic(&mut self, term: TermId, arguments: &[TermId]) -> Result<TermId, Exhausted> {
        let sort = self.pool.sort_of(term);
        self.has_numbers = true;
        let sum = match (self.pool.op(term), arguments) {
            (op @ (Op::Less | Op::LessEqual), &[left, right]) => return self.comparison(op, left, right),
            (Op::Arithmetic(operator), _) => return self.operation(operator, arguments, sort),
            (Op::Multiply, _) => return Ok(product(self.pool, arguments, sort)),
            (Op::Negate, _) => scaled_sum(self.pool, arguments, &Rational::MINUS_ONE),
            (Op::Offset(offset), _) => {
                scaled_sum(self.pool, arguments, &Rational::ONE).shifted(&self.pool.value(offset).into())
            }
            _ => scaled_sum(self.pool, arguments, &Rational::ONE),
        };
        Ok(sum.to_term(self.pool, sort))
    }

    pub(super) fn comparison(&mut self, op: Op, left: TermId, right: TermId) -> Result<TermId, Exhausted> {
        if let Some(distance) = distance(self.pool, left, right) {
            return Ok(truth(distance.is_negative() || (op == Op::LessEqual && distance.is_zero())));
        }
        Ok(self.lift_choices(op, [left, right])?.unwrap_or_else(|| self.pool.formula(op, &[left, right])))
    }

    fn operation(&mut self, operator: Arithmetic, arguments: &[TermId], sort: SortId) -> Result<TermId, Exhausted> {
        use Arithmetic::*;
        let (first, first_sort) = (arguments[0], self.pool.sort_of(arguments[0]));
        let values: Option<Vec<_>> = arguments.iter().map(|&argument| Rational::of_term(self.pool, argument)).collect();
        match values.map(|values| operator.evaluate(&values, first_sort)) {
            Some(Ok(value)) if operator == IsInt => return Ok(truth(value.is_one())),
            Some(Ok(value)) => return Ok(value.to_term(self.pool, sort)),
            Some(Err(NoValue::ByZero(operator, dividend))) => {
                let arguments = [dividend, Rational::ZERO].map(|value| value.to_term(self.pool, sort));
                return Ok(self.pool.term(Op::Arithmetic(operator), &arguments, sort));
            }
            Some(Err(_)) => return Ok(self.pool.term(Op::Arithmetic(operator), arguments, sort)),
            None => {}
        }
        let second = arguments.get(1).and_then(|&second| Rational::of_term(self.pool, second));
        Ok(match (operator, second.as_ref().and_then(Rational::to_i64), second) {
            (Divide | Div, Some(1 | -1), Some(divisor)) | (Divide, _, Some(divisor)) if !divisor.is_zero() => {
                scaled_sum(self.pool, &[first], &divisor.inverse()).to_term(self.pool, sort)
            }
            (Mod | Rem, Some(1 | -1), _) => Rational::ZERO.to_term(self.pool, sort),
            (Power, Some(exponent), _) if (i64::from(sort == SortId::REAL)..=MAX_DEGREE as i64).contains(&exponent) => {
                product(self.pool, &vec![first; exponent as usize], sort)
            }
            (ToReal, ..) => self.converted(first)?,
            (ToInt, ..) if self.pool.op(first) == Op::Arithmetic(ToReal) => self.pool.arguments(first)[0],
            (IsInt, ..) => {
                let floor = self.operation(ToInt, &[first], SortId::INT)?;
                let floor = self.simplified_conversion(floor)?;
                self.equation(floor, first)?
            }
            _ => self.pool.term(Op::Arithmetic(operator), arguments, sort),
        })
    }

    /// `to_real` moves below sums, products and `ite`.
    fn converted(&mut self, integer: TermId) -> Result<TermId, Exhausted> {
        if let Some(factors) = factors(self.pool, integer).map(<[_]>::to_vec) {
            let factors = factors.into_iter().map(|factor| self.simplified_conversion(factor));
            let factors = factors.collect::<Result<Vec<_>, _>>()?;
            return Ok(product(self.pool, &factors, SortId::REAL));
        }
        Ok(match (self.pool.op(integer), self.pool.arguments(integer)) {
            (Op::Ite, &[condition, then, otherwise]) => {
                let (then, otherwise) = (self.simplified_conversion(then)?, self.simplified_conversion(otherwise)?);
                self.ite(condition, then, otherwise)
            }
            (Op::Add | Op::Multiply | Op::Offset(_), _) => {
                let Linear { mut terms, constant } = Linear::of_term(self.pool, integer);
                for (unknown, _) in &mut terms {
                    *unknown = self.simplified_conversion(*unknown)?;
                }
                Linear::of_sum(self.pool, terms, 0).shifted(&constant).to_term(self.pool, SortId::REAL)
            }
            _ => self.pool.term(Op::Arithmetic(Arithmetic::ToReal), &[integer], SortId::REAL),
        })
    }

    /// `to_real` of a simplified term. A shared one is converted once.
    fn simplified_conversion(&mut self, integer: TermId) -> Result<TermId, Exhausted> {
        let term = self.pool.term(Op::Arithmetic(Arithmetic::ToReal), &[integer], SortId::REAL);
        if let Some(known) = self.done.get(term) {
            return Ok(known);
        }
        self.budget.tick()?;
        let result = deep(|| self.operation(Arithmetic::ToReal, &[integer], SortId::REAL))?;
        self.done.insert(term, result);
        Ok(result)
    }
}
