//! What the operators of Int and Real give for numbers. The simplifier, the solver and the evaluator all ask here.

use super::Rational;
use crate::logic::{Arithmetic, SortId};

/// Room for the product of two of the longest numerals. Repeated squaring stops here.
pub const MAX_PRODUCT_BITS: u64 = 1 << 20;

/// Why an operation has no number as its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoValue {
    /// It is this operator on this dividend and 0, whose result each model chooses for itself.
    ByZero(Arithmetic, Rational),
    /// A power of Reals that may be irrational, or that solvers disagree on.
    Unknown,
    TooLarge,
}

impl Rational {
    pub fn checked_product(&self, other: &Self) -> Result<Self, NoValue> {
        if self.bits() + other.bits() > MAX_PRODUCT_BITS { Err(NoValue::TooLarge) } else { Ok(self * other) }
    }
}

impl Arithmetic {
    /// `sort` is that of the first argument. `is_int` gives 1 or 0.
    pub fn evaluate(self, arguments: &[Rational], sort: SortId) -> Result<Rational, NoValue> {
        let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
        Ok(match self {
            Self::Divide | Self::Div | Self::Mod if last.is_zero() => return Err(NoValue::ByZero(self, first.clone())),
            Self::Divide => first.checked_product(&last.inverse())?,
            Self::Div => first.div_euclid(last),
            Self::Mod => first.rem_euclid(last),
            // Z3's remainder has the sign of the divisor.
            Self::Rem if last.is_negative() => -first.rem_euclid(last),
            Self::Rem => Self::Mod.evaluate(arguments, sort)?,
            Self::Abs => first.abs(),
            Self::Power => power(first, last, sort)?,
            Self::ToReal => first.clone(),
            Self::ToInt => first.floor(),
            Self::IsInt => i64::from(first.is_integer()).into(),
        })
    }
}

/// SMT-LIB 2.7 defines that of Ints with a negative exponent by `div`.
fn power(base: &Rational, exponent: &Rational, sort: SortId) -> Result<Rational, NoValue> {
    let is_int = sort == SortId::INT;
    if !exponent.is_integer() || (!is_int && base.is_zero() && !exponent.is_positive()) {
        return Err(NoValue::Unknown);
    }
    let is_even = || exponent.rem_euclid(&2.into()).is_zero();
    Ok(match base.to_i64() {
        _ if exponent.is_zero() => Rational::ONE,
        Some(0) if exponent.is_negative() => return Err(NoValue::ByZero(Arithmetic::Div, Rational::ONE)),
        Some(-1) if is_even() => Rational::ONE,
        Some(-1..=1) => base.clone(),
        _ if is_int && exponent.is_negative() => Rational::ZERO,
        _ => {
            let fits = |count: &i64| count.unsigned_abs().saturating_mul(base.bits()) <= MAX_PRODUCT_BITS;
            let count = exponent.to_i64().filter(fits).ok_or(NoValue::TooLarge)?;
            let magnitude = base.pow(count.unsigned_abs() as u32);
            if count < 0 { magnitude.inverse() } else { magnitude }
        }
    })
}
