//! Greatest common divisors. num-bigint's takes seconds on long numerals, even if one of them is short.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// Few enough that Lehmer's cofactors fit in a word.
const LEADING_BITS: u64 = 61;

/// Neither may be `i64::MIN`.
#[inline]
pub fn small(a: i64, b: i64) -> i64 {
    let (low, high) = (a.unsigned_abs().min(b.unsigned_abs()), a.unsigned_abs().max(b.unsigned_abs()));
    match low {
        0 => high as i64,
        1 => 1,
        _ => (high % low).gcd(&low) as i64,
    }
}

fn wide(first: u128, second: u128) -> u128 {
    match (u64::try_from(first), u64::try_from(second)) {
        (Ok(first), Ok(second)) => first.gcd(&second).into(),
        _ => first.gcd(&second),
    }
}

/// By Lehmer's algorithm, which finds many of Euclid's quotients at once from the leading bits.
pub fn large(first: &BigInt, second: &BigInt) -> BigInt {
    let [high, low] = if first.magnitude() < second.magnitude() { [second, first] } else { [first, second] };
    match (high.magnitude().to_u128(), low.magnitude().to_u128()) {
        (_, Some(1)) => return 1.into(),
        (Some(high), Some(low @ 1..)) => return wide(low, high % low).into(),
        _ => {}
    }
    let (mut high, mut low) = (high.abs(), low.abs());
    while !low.is_zero() {
        if let (Some(high), Some(low)) = (high.to_u128(), low.to_u128()) {
            return wide(high, low).into();
        }
        let leading = |value: &BigInt| (value >> (high.bits() - LEADING_BITS)).to_i64().expect("it fits in a word");
        let (mut x, mut y) = (leading(&high), leading(&low));
        let (mut a, mut b, mut c, mut d) = (1, 0, 0, 1);
        while y + c != 0 && y + d != 0 && (x + a) / (y + c) == (x + b) / (y + d) {
            let quotient = (x + a) / (y + c);
            (a, b, c, d, x, y) = (c, d, a - quotient * c, b - quotient * d, y, x - quotient * y);
        }
        (high, low) = if b == 0 {
            let rest = high % &low;
            (low, rest)
        } else {
            (&high * a + &low * b, high * c + low * d)
        };
    }
    high
}
