use super::*;

/// Numbers near zero, near the ends of a word, and far beyond.
fn integer(random: &mut fastrand::Rng) -> BigInt {
    let magnitude = match random.u8(..4) {
        0 => BigInt::from(random.u8(..13)),
        1 => (BigInt::one() << random.choice([31, 32, 62, 63, 64]).unwrap()) + random.i8(-2..=2),
        2 => BigInt::from(random.u32(..)) * 720_720,
        _ => (0..random.u8(1..6)).map(|_| BigInt::from(random.u64(..))).product(),
    };
    if random.bool() { -magnitude } else { magnitude }
}

fn assert_is(found: Rational, numerator: BigInt, denominator: BigInt) {
    let divisor = numerator.gcd(&denominator) * denominator.signum();
    assert_eq!(found, Rational::reduced(numerator / &divisor, denominator / divisor));
}

#[test]
fn the_operations_agree_with_fractions_of_big_integers() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let [a, b, c, d] = [(); 4].map(|()| integer(&mut random));
        let (b, d) = (b.abs().max(BigInt::one()), d.abs().max(BigInt::one()));
        let (x, y) = (Rational::new(a.clone(), b.clone()), Rational::new(c.clone(), d.clone()));
        assert_is(&x + &y, &a * &d + &c * &b, &b * &d);
        assert_is(&x - &y, &a * &d - &c * &b, &b * &d);
        assert_is(&x * &y, &a * &c, &b * &d);
        let mut total = y.clone();
        total.add_product(&x, &y);
        assert_is(total, (&a + &b) * &c, &b * &d);
        assert_is(x.gcd(&y), (&a * &d).gcd(&(&c * &b)), &b * &d);
        assert_eq!(x.cmp(&y), (&a * &d).cmp(&(&c * &b)));
        assert_eq!((x.floor(), x.ceil()), (a.div_floor(&b).into(), Integer::div_ceil(&a, &b).into()));
        if !y.is_zero() {
            assert_is(&x / &y, &a * &d, &b * &c);
            let rest = x.rem_euclid(&y);
            assert!(!rest.is_negative() && rest < y.abs());
        }
    }
}
