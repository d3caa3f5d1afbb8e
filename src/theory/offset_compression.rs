//! Shortens the distances between offsets, so that a huge numeral need not be written in unary.
//!
//! Equalities between members of different families are consistent just if every simple cycle
//! through the families sums to 0, and a path forces an equality just if it does. Such a walk
//! crosses each family at most once, so it adds or subtracts each distance at most once. Any other
//! distances for which the same walks sum to 0 therefore allow the same equalities.

use crate::budget::{Budget, Exhausted};
use crate::number::Rational;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::collections::BTreeSet;

/// Equivalent distances, family by family, if they can be brought to `max_steps` in all.
pub fn compress(
    mut families: Vec<Vec<BigInt>>,
    max_steps: usize,
    budget: &Budget,
) -> Result<Option<Vec<Vec<usize>>>, Exhausted> {
    if families.iter().map(Vec::len).sum::<usize>() > max_steps {
        return Ok(None);
    }
    loop {
        budget.check()?;
        if !(cap_unbridgeable(&mut families) || rescale(&mut families, budget)?) {
            break;
        }
    }
    if families.iter().flatten().sum::<BigInt>() > BigInt::from(max_steps) {
        return Ok(None);
    }
    Ok(families.iter().map(|family| family.iter().map(BigInt::to_usize).collect()).collect())
}

/// No walk that sums to 0 crosses a distance longer than all the other families together.
fn cap_unbridgeable(families: &mut [Vec<BigInt>]) -> bool {
    let mut total: BigInt = families.iter().flatten().sum();
    let mut changed = false;
    for family in families {
        let cap = &total - family.iter().sum::<BigInt>() + 1;
        for distance in family.iter_mut().filter(|distance| **distance > cap) {
            total -= &*distance - &cap;
            distance.clone_from(&cap);
            changed = true;
        }
    }
    changed
}

/// Writes each distance as `q·unit + r`. If the remainders together are less than the unit, a walk
/// sums to 0 just if its quotients and its remainders do, and any unit above them serves as well.
fn rescale(families: &mut [Vec<BigInt>], budget: &Budget) -> Result<bool, Exhausted> {
    let mut units: BTreeSet<BigInt> = families.iter().flatten().cloned().collect();
    let common = |divisor: Rational, unit: &BigInt| budget.tick().map(|()| divisor.gcd(&unit.into()));
    units.insert(units.iter().try_fold(Rational::ZERO, common)?.numerator());
    for unit in units.iter().rev() {
        let divide = |distance: &BigInt| {
            let quotient: BigInt = (distance * 2 + unit) / (unit * 2);
            let remainder = distance - &quotient * unit;
            (quotient, remainder)
        };
        let mut smaller = BigInt::from(1);
        for distance in families.iter().flatten() {
            budget.check()?;
            smaller += divide(distance).1.abs();
        }
        if smaller < *unit {
            for distance in families.iter_mut().flatten() {
                let (quotient, remainder) = divide(distance);
                *distance = quotient * &smaller + remainder;
            }
            return Ok(true);
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn compressed(families: &[Vec<i128>]) -> Option<Vec<Vec<i128>>> {
        let families = families.iter().map(|family| family.iter().map(|&d| d.into()).collect()).collect();
        let short = compress(families, 1 << 40, &Budget::unlimited()).unwrap()?;
        Some(short.iter().map(|family| family.iter().map(|&d| d as i128).collect()).collect())
    }

    /// For each choice of an entry and an exit in every family, whether the walk sums to 0.
    fn closed_walks(families: &[Vec<i128>]) -> Vec<bool> {
        let mut sums = vec![0];
        for family in families {
            let positions: Vec<i128> = (0..=family.len()).map(|k| family[..k].iter().sum()).collect();
            let steps: Vec<i128> = positions.iter().flat_map(|a| positions.iter().map(move |b| a - b)).collect();
            sums = sums.iter().flat_map(|sum| steps.iter().map(move |step| sum + step)).collect();
        }
        sums.into_iter().map(|sum| sum == 0).collect()
    }

    #[test]
    fn a_shared_huge_distance_becomes_small() {
        let huge = 10_i128.pow(20);
        assert_eq!(compressed(&[vec![huge], vec![huge + 1], vec![1]]), Some(vec![vec![2], vec![3], vec![1]]));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]
        #[test]
        fn the_same_walks_sum_to_zero(
            families in prop::collection::vec(prop::collection::vec((0..3_i128, 0..3_i128, 1..4_i128), 1..3), 2..4)
        ) {
            let distance = |&(large, medium, small): &(i128, i128, i128)| large * 100_000 + medium * 99 + small - medium;
            let families: Vec<Vec<i128>> = families.iter().map(|family| family.iter().map(distance).collect()).collect();
            let short = compressed(&families).unwrap();
            prop_assert!(short.iter().flatten().all(|&distance| distance > 0));
            prop_assert_eq!(closed_walks(&short), closed_walks(&families));
        }
    }
}
