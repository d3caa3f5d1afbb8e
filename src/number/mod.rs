//! Exact rational numbers, which stay in machine words until they overflow, and linear forms over them.

mod gcd;
mod linear;
mod meaning;
mod operators;
mod terms;
#[cfg(test)]
mod tests;

pub use linear::Linear;
pub use meaning::{MAX_PRODUCT_BITS, NoValue};
pub use terms::factors;

use crate::logic::{Op, Pool, SortId, TermId};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroI64;

/// Each number has one representation, so equality and hashing compare values.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Form);

/// A numerator and a positive denominator, in lowest terms.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    /// The numerator is not `i64::MIN`, so it can be negated.
    Small(i64, NonZeroI64),
    /// Only what does not fit in `Small`.
    Large(Box<(BigInt, BigInt)>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).expect("one is not zero");

impl Rational {
    pub const ZERO: Self = Self(Form::Small(0, UNIT));
    pub const ONE: Self = Self(Form::Small(1, UNIT));
    pub const MINUS_ONE: Self = Self(Form::Small(-1, UNIT));

    /// The denominator must not be zero.
    pub fn new(numerator: BigInt, denominator: BigInt) -> Self {
        assert!(!denominator.is_zero(), "a division by zero");
        let divisor = gcd::large(&numerator, &denominator) * denominator.signum();
        Self::reduced(numerator / &divisor, denominator / divisor)
    }

    /// From a fraction in lowest terms, with a positive denominator.
    fn reduced(numerator: BigInt, denominator: BigInt) -> Self {
        let small = || Self::small(numerator.to_i64()?, denominator.to_i64()?);
        small().unwrap_or_else(|| Self(Form::Large(Box::new((numerator, denominator)))))
    }

    #[inline]
    fn small(numerator: i64, denominator: i64) -> Option<Self> {
        NonZeroI64::new(denominator).filter(|_| numerator != i64::MIN).map(|d| Self(Form::Small(numerator, d)))
    }

    #[inline]
    fn words(&self) -> Option<(i64, i64)> {
        match self.0 {
            Form::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Form::Large(_) => None,
        }
    }

    /// The numerator and the denominator, without copying long ones.
    fn parts(&self) -> [Cow<'_, BigInt>; 2] {
        match &self.0 {
            Form::Small(numerator, denominator) => [*numerator, denominator.get()].map(|part| Cow::Owned(part.into())),
            Form::Large(fraction) => [&fraction.0, &fraction.1].map(Cow::Borrowed),
        }
    }

    /// The value of an Int or a Real literal.
    pub fn of_term(pool: &Pool, term: TermId) -> Option<Self> {
        match pool.op(term) {
            Op::Numeral(value) => Some(pool.value(value).into()),
            Op::Ratio(numerator, denominator) => {
                let (numerator, denominator) = (pool.value(numerator), pool.value(denominator));
                let small = || Self::small(numerator.to_i64()?, denominator.to_i64()?);
                Some(small().unwrap_or_else(|| Self::reduced(numerator.clone(), denominator.clone())))
            }
            _ => None,
        }
    }

    /// The literal of `sort`, which is Real, or Int if this is an integer.
    pub fn to_term(&self, pool: &mut Pool, sort: SortId) -> TermId {
        if sort == SortId::REAL {
            return pool.ratio(self.numerator(), self.denominator());
        }
        assert!(self.is_integer(), "{self} is no Int");
        pool.numeral(self.numerator())
    }

    pub fn numerator(&self) -> BigInt {
        match &self.0 {
            Form::Small(numerator, _) => (*numerator).into(),
            Form::Large(fraction) => fraction.0.clone(),
        }
    }

    /// It is positive.
    pub fn denominator(&self) -> BigInt {
        match &self.0 {
            Form::Small(_, denominator) => denominator.get().into(),
            Form::Large(fraction) => fraction.1.clone(),
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.words().and_then(|(numerator, denominator)| (denominator == 1).then_some(numerator))
    }

    /// The length of the numerator or of the denominator, whichever is longer.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(numerator, denominator) => (64 - (numerator.abs() | denominator.get()).leading_zeros()).into(),
            Form::Large(fraction) => fraction.0.bits().max(fraction.1.bits()),
        }
    }

    /// About how many times as long as with a small integer an operation with it takes.
    #[inline]
    pub fn weight(&self) -> u64 {
        match self.0 {
            Form::Small(_, UNIT) => 1,
            Form::Small(..) => 4,
            Form::Large(_) => self.bits(),
        }
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Form::Small(_, denominator) => *denominator == UNIT,
            Form::Large(fraction) => fraction.1.is_one(),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Form::Small(0, _))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Form::Small(1, UNIT))
    }

    /// How it compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Form::Small(numerator, _) => numerator.cmp(&0),
            Form::Large(fraction) if fraction.0.is_negative() => Ordering::Less,
            Form::Large(_) => Ordering::Greater,
        }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Form::Small(_, UNIT) => self.clone(),
            Form::Small(numerator, denominator) => numerator.div_euclid(denominator.get()).into(),
            Form::Large(fraction) => fraction.0.div_floor(&fraction.1).into(),
        }
    }

    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// It must not be zero.
    #[inline]
    pub fn inverse(&self) -> Self {
        match &self.0 {
            Form::Small(numerator, denominator) => {
                Self::small(denominator.get() * numerator.signum(), numerator.abs()).expect("a division by zero")
            }
            Form::Large(fraction) => Self::reduced(&fraction.1 * fraction.0.signum(), fraction.0.abs()),
        }
    }

    /// SMT-LIB's `div`: the quotient that leaves a remainder from 0 up to the divisor's size. That must not be zero.
    pub fn div_euclid(&self, divisor: &Self) -> Self {
        let quotient = self / divisor;
        if divisor.is_positive() { quotient.floor() } else { quotient.ceil() }
    }

    /// SMT-LIB's `mod`. The divisor must not be zero.
    pub fn rem_euclid(&self, divisor: &Self) -> Self {
        self - &(divisor * &self.div_euclid(divisor))
    }

    /// The greatest number of which both are whole multiples. That of two zeros is zero.
    pub fn gcd(&self, other: &Self) -> Self {
        let small = || {
            let ((a, b), (c, d)) = (self.words()?, other.words()?);
            Self::small(gcd::small(a, c), if b == d { b } else { (b / gcd::small(b, d)).checked_mul(d)? })
        };
        small().unwrap_or_else(|| {
            let (b, d) = (self.denominator(), other.denominator());
            Self::reduced(gcd::large(&self.numerator(), &other.numerator()), &b / gcd::large(&b, &d) * d)
        })
    }

    pub fn pow(&self, exponent: u32) -> Self {
        Self::reduced(self.numerator().pow(exponent), self.denominator().pow(exponent))
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        Self::small(value, 1).unwrap_or_else(|| BigInt::from(value).into())
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Self::reduced(value, BigInt::one())
    }
}

impl From<&BigInt> for Rational {
    fn from(value: &BigInt) -> Self {
        value.to_i64().map_or_else(|| value.clone().into(), Self::from)
    }
}

impl std::fmt::Display for Rational {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}", self.numerator())?;
        if self.is_integer() { Ok(()) } else { write!(f, "/{}", self.denominator()) }
    }
}

impl std::fmt::Debug for Rational {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
