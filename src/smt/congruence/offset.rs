//! Integers of any size in one machine word, for the congruence closure.
//!
//! A small integer is itself. A large one is a position in a table that holds each value once, so
//! equal integers are always equal words.

use crate::util::IndexSet;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// Small integers lie strictly within this bound, so the sum of two cannot overflow.
const LARGE: i64 = 1 << 62;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Offset(i64);

impl Offset {
    pub const ZERO: Self = Self(0);
}

#[derive(Default)]
pub struct Offsets(IndexSet<BigInt>);

impl Offsets {
    pub fn intern(&mut self, value: &BigInt) -> Offset {
        match value.to_i64() {
            Some(small) if -LARGE < small && small < LARGE => Offset(small),
            _ => Offset(LARGE + self.0.insert_full(value.clone()).0 as i64),
        }
    }

    pub fn value(&self, offset: Offset) -> BigInt {
        if offset.0 < LARGE { offset.0.into() } else { self.0[(offset.0 - LARGE) as usize].clone() }
    }

    #[inline]
    pub fn add(&mut self, a: Offset, b: Offset) -> Offset {
        if a.0 < LARGE && b.0 < LARGE && (a.0 + b.0).abs() < LARGE { Offset(a.0 + b.0) } else { self.combine(a, b, 1) }
    }

    #[inline]
    pub fn subtract(&mut self, a: Offset, b: Offset) -> Offset {
        if a.0 < LARGE && b.0 < LARGE && (a.0 - b.0).abs() < LARGE { Offset(a.0 - b.0) } else { self.combine(a, b, -1) }
    }

    #[cold]
    fn combine(&mut self, a: Offset, b: Offset, sign: i8) -> Offset {
        self.intern(&(self.value(a) + self.value(b) * sign))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_cross_the_bound_in_both_directions() {
        let mut offsets = Offsets::default();
        for sign in [1, -1] {
            let near = offsets.intern(&BigInt::from(sign * (LARGE - 1)));
            let double = offsets.add(near, near);
            assert_eq!(offsets.value(double), BigInt::from(sign * (LARGE - 1)) * 2);
            assert_eq!(offsets.subtract(double, near), near);
            assert_eq!(offsets.subtract(double, double), Offset::ZERO);
        }
    }
}
