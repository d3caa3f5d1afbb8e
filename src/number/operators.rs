//! The four operations and the order. Each tries machine words first.

use super::{Form, Rational, UNIT, gcd};
use num_bigint::BigInt;
use num_traits::One;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

#[inline]
fn sum(left: &Rational, right: &Rational) -> Rational {
    if let (Form::Small(a, UNIT), Form::Small(c, UNIT)) = (&left.0, &right.0)
        && let Some(sum) = a.checked_add(*c).and_then(|sum| Rational::small(sum, 1))
    {
        return sum;
    }
    sum_of_fractions(left, right)
}

#[inline(never)]
fn sum_of_fractions(left: &Rational, right: &Rational) -> Rational {
    let small = || {
        let ((a, b), (c, d)) = (left.words()?, right.words()?);
        let common = if b == d { b } else { gcd::small(b, d) };
        if common == 1 {
            return Rational::small(a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?);
        }
        let top = a.checked_mul(d / common)?.checked_add(c.checked_mul(b / common)?)?;
        let divisor = gcd::small(top.checked_abs()?, common);
        Rational::small(top / divisor, (b / common).checked_mul(d / divisor)?)
    };
    small().unwrap_or_else(|| {
        let ([a, b], [c, d]) = (left.parts(), right.parts());
        let common = gcd::large(&b, &d);
        let b = without(b, &common);
        let top = &*a * &*without(Cow::Borrowed(&d), &common) + &*c * &*b;
        let divisor = gcd::large(&top, &common);
        Rational::reduced(without(Cow::Owned(top), &divisor).into_owned(), &*b * &*without(d, &divisor))
    })
}

/// `number` divided by one of its factors.
fn without<'a>(number: Cow<'a, BigInt>, factor: &BigInt) -> Cow<'a, BigInt> {
    if factor.is_one() { number } else { Cow::Owned(&*number / factor) }
}

#[inline]
fn difference(left: &Rational, right: &Rational) -> Rational {
    sum(left, &-right)
}

#[inline]
fn product(left: &Rational, right: &Rational) -> Rational {
    if let (Form::Small(a, UNIT), Form::Small(c, UNIT)) = (&left.0, &right.0)
        && let Some(product) = a.checked_mul(*c).and_then(|product| Rational::small(product, 1))
    {
        return product;
    }
    product_of_fractions(left, right)
}

#[inline(never)]
fn product_of_fractions(left: &Rational, right: &Rational) -> Rational {
    let small = || {
        let ((a, b), (c, d)) = (left.words()?, right.words()?);
        let cancel = |top: i64, bottom: i64| match gcd::small(top, bottom) {
            1 => (top, bottom),
            divisor => (top / divisor, bottom / divisor),
        };
        let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
        Rational::small(a.checked_mul(c)?, b.checked_mul(d)?)
    };
    small().unwrap_or_else(|| {
        let ([a, b], [c, d]) = (left.parts(), right.parts());
        let (first, second) = (gcd::large(&a, &d), gcd::large(&c, &b));
        Rational::reduced(&*without(a, &first) * &*without(c, &second), &*without(b, &second) * &*without(d, &first))
    })
}

impl Rational {
    /// Adds `left` times `right`.
    #[inline]
    pub fn add_product(&mut self, left: &Self, right: &Self) {
        if let (Form::Small(total, UNIT), Form::Small(a, UNIT), Form::Small(b, UNIT)) = (&mut self.0, &left.0, &right.0)
            && let Some(sum) = a.checked_mul(*b).and_then(|product| product.checked_add(*total))
            && sum != i64::MIN
        {
            *total = sum;
        } else if !left.is_zero() {
            self.add_product_of_fractions(left, right);
        }
    }

    #[inline(never)]
    fn add_product_of_fractions(&mut self, left: &Self, right: &Self) {
        let product = if right.is_one() { left.clone() } else { product(left, right) };
        *self = if self.is_zero() { product } else { sum(self, &product) };
    }
}

/// The divisor must not be zero.
#[inline]
fn quotient(left: &Rational, right: &Rational) -> Rational {
    product(left, &right.inverse())
}

/// Implements an operator on values and on references, and its assigning form.
macro_rules! operator {
    ($name:ident $method:ident, $assigning:ident $assign:ident, $function:ident) => {
        operator!($name $method, $function, &Rational, &Rational);
        operator!($name $method, $function, &Rational, Rational);
        operator!($name $method, $function, Rational, &Rational);
        operator!($name $method, $function, Rational, Rational);

        impl<Other: std::borrow::Borrow<Rational>> $assigning<Other> for Rational {
            #[inline]
            fn $assign(&mut self, other: Other) {
                *self = $function(self, other.borrow());
            }
        }
    };
    ($name:ident $method:ident, $function:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Rational;

            #[inline]
            fn $method(self, other: $right) -> Rational {
                $function(&self, &other)
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, sum);
operator!(Sub sub, SubAssign sub_assign, difference);
operator!(Mul mul, MulAssign mul_assign, product);
operator!(Div div, DivAssign div_assign, quotient);

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        Rational(match &self.0 {
            Form::Small(numerator, denominator) => Form::Small(-numerator, *denominator),
            Form::Large(fraction) => Form::Large(Box::new((-&fraction.0, fraction.1.clone()))),
        })
    }
}

impl Neg for Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

impl std::iter::Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |total, term| total + term)
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.words(), other.words()) {
            (Some((a, b)), Some((c, d))) if b == d => a.cmp(&c),
            (Some((a, b)), Some((c, d))) => (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b))),
            _ => compare_large(self, other),
        }
    }
}

#[cold]
fn compare_large(left: &Rational, right: &Rational) -> Ordering {
    left.sign().cmp(&right.sign()).then_with(|| {
        let ([a, b], [c, d]) = (left.parts(), right.parts());
        (&*a * &*d).cmp(&(&*c * &*b))
    })
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
