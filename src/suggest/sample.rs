//! What one model of the assumptions says. It settles for free many questions that would each need a check.

use crate::logic::{BitOp, Op, Pool, TermId};
use crate::number::Rational;
use crate::oracle::Value;
use rustc_hash::FxHashMap;

/// Truth values are 0 and 1, and the values of a sort that has no numbers are numbered.
#[derive(Default)]
pub struct Sample {
    values: FxHashMap<TermId, Rational>,
    pub assumed: Vec<TermId>,
    /// Whether the check ran out of steps, so that more of them might have refuted it.
    pub is_hasty: bool,
    /// The position of the unproved conjunct that fails in it, if it is a counterexample.
    pub breaks: Option<usize>,
}

fn number(holds: bool) -> Rational {
    if holds { Rational::ONE } else { Rational::ZERO }
}

impl Sample {
    pub fn record(&mut self, term: TermId, value: Value) {
        let value = match value {
            Value::Truth(holds) => number(holds),
            Value::Integer(integer) => integer.into(),
            Value::Ratio(numerator, denominator) => Rational::new(numerator, denominator),
            Value::Other(class) => (class as i64).into(),
        };
        self.values.insert(term, value);
    }

    /// Notes that an assumed formula holds.
    pub fn assume(&mut self, pool: &Pool, formula: TermId) {
        self.assumed.push(formula);
        self.values.insert(formula, Rational::ONE);
        self.values.extend(super::shape::negated(pool, formula).map(|atom| (atom, Rational::ZERO)));
    }

    /// Of a small formula, or of one that was assumed.
    pub fn truth(&self, pool: &Pool, formula: TermId) -> Option<bool> {
        self.value(pool, formula).map(|value| value.is_one())
    }

    /// Of a small term, if the recorded ones determine it.
    pub fn value(&self, pool: &Pool, term: TermId) -> Option<Rational> {
        if let Some(value) = self.values.get(&term) {
            return Some(value.clone());
        }
        let arguments = pool.arguments(term);
        let value = |position: usize| self.value(pool, arguments[position]);
        let mut all = (0..arguments.len()).map(value);
        Some(match pool.op(term) {
            Op::True | Op::False => number(term == TermId::TRUE),
            Op::Numeral(_) | Op::Ratio(..) => Rational::of_term(pool, term)?,
            Op::Word(natural) => pool.value(natural).into(),
            Op::Not => number(value(0)?.is_zero()),
            op @ (Op::And | Op::Or) => {
                let (deciding, members) = (number(op == Op::Or), Vec::from_iter(all));
                match members.contains(&Some(deciding.clone())) {
                    true => deciding,
                    false => (!members.contains(&None)).then(|| number(op == Op::And))?,
                }
            }
            Op::Eq => number(value(0)? == value(1)?),
            Op::Less | Op::Bits(BitOp::Less) => number(value(0)? < value(1)?),
            Op::LessEqual | Op::Bits(BitOp::LessEqual) => number(value(0)? <= value(1)?),
            Op::Ite => value(if value(0)?.is_one() { 1 } else { 2 })?,
            Op::Add => all.sum::<Option<Rational>>()?,
            Op::Negate => -value(0)?,
            Op::Multiply => all.try_fold(Rational::ONE, |product, factor| Some(product * factor?))?,
            _ => return None,
        })
    }
}
