//! The value of an operation on Ints or Reals.

use super::{Concrete, Model, Shape, Unevaluable};
use crate::logic::{Arithmetic, Op, Pool, SortId, TermId};
use crate::number::{NoValue, Rational};

impl Model {
    /// `sort` is Real, or Int if `value` is an integer.
    pub fn number(&mut self, value: Rational, sort: SortId) -> Concrete {
        self.values.intern(if sort == SortId::INT { Shape::Integer(value.numerator()) } else { Shape::Real(value) })
    }

    fn numbers(&self, values: &[Concrete]) -> Vec<Rational> {
        let number = |&value| match self.values.shape(value) {
            Shape::Integer(integer) => integer.into(),
            Shape::Real(real) => real.clone(),
            other => unreachable!("{other:?} is no number"),
        };
        values.iter().map(number).collect()
    }

    /// Takes `result` for the value of `term` on these arguments, if that is a division by zero.
    pub fn define_operation(&mut self, pool: &Pool, term: TermId, arguments: &[Concrete], result: Concrete) {
        if let Err(NoValue::ByZero(operator, dividend)) = operate(pool, term, &self.numbers(arguments)) {
            self.by_zero.insert((operator, dividend), result);
        }
    }

    pub(super) fn arithmetic(
        &mut self,
        pool: &Pool,
        term: TermId,
        arguments: &[Concrete],
    ) -> Result<Concrete, Unevaluable> {
        let sort = pool.sort_of(term);
        match operate(pool, term, &self.numbers(arguments)) {
            Ok(value) if sort == SortId::BOOL => Ok(self.values.intern(Shape::Truth(value.is_one()))),
            Ok(value) => Ok(self.number(value, sort)),
            Err(NoValue::ByZero(operator, dividend)) => {
                let chosen = self.by_zero.get(&(operator, dividend)).copied();
                Ok(chosen.unwrap_or_else(|| self.values.least(pool, sort)))
            }
            Err(NoValue::Unknown) => Err(Unevaluable::Operator(Arithmetic::Power.name().to_owned())),
            Err(NoValue::TooLarge) => Err(Unevaluable::TooLarge),
        }
    }
}

/// A formula gives 1 or 0.
fn operate(pool: &Pool, term: TermId, arguments: &[Rational]) -> Result<Rational, NoValue> {
    Ok(match pool.op(term) {
        Op::Less => i64::from(arguments[0] < arguments[1]).into(),
        Op::LessEqual => i64::from(arguments[0] <= arguments[1]).into(),
        Op::Add => arguments.iter().cloned().sum(),
        Op::Offset(offset) => &arguments[0] + Rational::from(pool.value(offset)),
        Op::Negate => -&arguments[0],
        Op::Multiply => arguments.iter().try_fold(Rational::ONE, |product, factor| product.checked_product(factor))?,
        Op::Arithmetic(operator) => operator.evaluate(arguments, pool.sort_of(pool.arguments(term)[0]))?,
        _ => Rational::of_term(pool, term).expect("a literal"),
    })
}
