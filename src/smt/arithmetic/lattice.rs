//! Changes the coordinates of the integers so that branching ends, even where the unknowns have no bounds.
//!
//! Some sums can have only a limited range of values: equations do, and so do others that the bounds hem in. Euclid's
//! algorithm on them gives whole coordinates whose ranges are limited too, so a branch on one of those is progress. For
//! equations, that is the GCD test. Once those coordinates are whole, there is a solution: in the others the bounds
//! leave a cone, which far enough out is wide enough to round in.
//!
//! The idea is Bromberger's, in "A reduction from unbounded linear mixed arithmetic problems into bounded problems".

use super::{Amount, Form, Side, Simplex, Var};
use crate::budget::{Budget, Exhausted};
use crate::number::Rational;
use crate::smt::Lit;
use crate::util::{IndexMap, IndexSet};

pub enum Finding {
    /// A sum of integers with a limited range, whose value is not whole.
    Fraction(Form),
    /// Values for the unknowns that satisfy the bounds, and are whole where they must be.
    Values(Vec<(Var, Amount)>),
}

struct Coordinate {
    /// How the unknowns change when it alone grows by 1.
    direction: Form,
    /// If it is an integer, the sum of unknowns that it is.
    meaning: Option<Form>,
}

type Point = IndexMap<Var, Amount>;

/// Looks at the unknowns that bounds tie to `start`. The values of the simplex must satisfy its bounds.
pub fn examine(simplex: &Simplex<Lit>, start: Var, budget: &Budget) -> Result<Finding, Exhausted> {
    let (unknowns, bounded) = component(simplex, start);
    let coordinate = |&unknown| Coordinate {
        direction: Form::of(unknown),
        meaning: simplex.is_integer(unknown).then(|| Form::of(unknown)),
    };
    let mut free = Vec::from_iter(unknowns.iter().map(coordinate));
    let (mut two_sided, one_sided): (Vec<Var>, Vec<Var>) =
        bounded.iter().partition(|&&var| simplex.width(var).is_some());
    two_sided.sort_by_cached_key(|&var| simplex.width(var));
    if let Some(form) = pin(simplex, &two_sided, &mut free, budget)? {
        return Ok(Finding::Fraction(form));
    }
    let (hemmed_in, outwards) = cone(simplex, &unknowns, &two_sided, &one_sided, budget)?;
    if let Some(form) = pin(simplex, &hemmed_in, &mut free, budget)? {
        return Ok(Finding::Fraction(form));
    }
    let mut distance = Rational::ZERO;
    loop {
        budget.tick()?;
        let mut point: Point = unknowns.iter().map(|&unknown| (unknown, simplex.value(unknown))).collect();
        point.values_mut().zip(&outwards).for_each(|(value, step)| value.add(step, &distance));
        free.iter().for_each(|coordinate| round(coordinate, &mut point));
        let fits = |&var: &Var| {
            let value = value_at(&point, &simplex.terms(var));
            !Side::BOTH.iter().any(|&side| simplex.bound(var, side).is_some_and(|b| side.is_beyond(&value, &b.limit)))
        };
        if one_sided.iter().all(fits) {
            return Ok(Finding::Values(point.into_iter().collect()));
        }
        distance = (&distance + &distance).max(Rational::ONE);
    }
}

/// The unknowns that sums with bounds connect to `start`, and the variables with bounds among them all.
fn component(simplex: &Simplex<Lit>, start: Var) -> (IndexSet<Var>, IndexSet<Var>) {
    let (mut unknowns, mut bounded) = (IndexSet::from_iter([start]), IndexSet::default());
    let mut next = 0;
    while let Some(&unknown) = unknowns.get_index(next) {
        next += 1;
        for var in simplex.sums_with(unknown).chain([unknown]) {
            if simplex.is_bounded(var) && bounded.insert(var) {
                unknowns.extend(simplex.definition(var).into_iter().flatten().map(|term| term.0));
            }
        }
    }
    (unknowns, bounded)
}

/// Takes a coordinate out of `free` for each of `sums`, so that the others do not change it. Stops at one whose value
/// is not whole, though it must be.
fn pin(
    simplex: &Simplex<Lit>,
    sums: &[Var],
    free: &mut Vec<Coordinate>,
    budget: &Budget,
) -> Result<Option<Form>, Exhausted> {
    for &sum in sums {
        let terms = simplex.terms(sum);
        let slope = |coordinate: &Coordinate| -> Rational {
            terms
                .iter()
                .filter_map(|(unknown, factor)| Some(coordinate.direction.coefficient(*unknown)? * factor))
                .sum()
        };
        let mut slopes = Vec::from_iter(free.iter().map(slope).enumerate().filter(|slope| !slope.1.is_zero()));
        let rank = |free: &[Coordinate], (place, slope): &(usize, Rational)| {
            (free[*place].meaning.is_some(), slope.abs(), free[*place].direction.terms.len())
        };
        while let Some((least, slope)) = slopes.iter().min_by_key(|slope| rank(free, slope)).cloned() {
            budget.tick()?;
            if slopes.len() == 1 {
                match free.swap_remove(least).meaning {
                    Some(form) if !simplex.value_of_sum(&form.terms).is_integer() => return Ok(Some(form)),
                    _ => break,
                }
            }
            for (other, rest) in slopes.iter_mut().filter(|other| other.0 != least) {
                let [pivot, other] = free.get_disjoint_mut([least, *other]).expect("two coordinates");
                let mut quotient = &*rest / &slope;
                if let (Some(meaning), Some(added)) = (&mut pivot.meaning, &other.meaning) {
                    quotient = nearest(&quotient);
                    *meaning = meaning.plus(added, &quotient);
                }
                other.direction = other.direction.plus(&pivot.direction, &-&quotient);
                *rest -= quotient * &slope;
            }
            slopes.retain(|slope| !slope.1.is_zero());
        }
    }
    Ok(None)
}

/// Those of `one_sided` whose ranges are limited all the same, and a step that moves each other away from its bound.
fn cone(
    simplex: &Simplex<Lit>,
    unknowns: &IndexSet<Var>,
    two_sided: &[Var],
    one_sided: &[Var],
    budget: &Budget,
) -> Result<(Vec<Var>, Vec<Amount>), Exhausted> {
    let mut steps: Simplex<Var> = Simplex::default();
    let copies: IndexMap<Var, Var> = unknowns.iter().map(|&unknown| (unknown, steps.unknown(false))).collect();
    let mut copy = |&var: &Var| {
        let terms = simplex.terms(var).into_iter().map(|(unknown, coefficient)| (copies[&unknown], coefficient));
        (var, steps.sum(&Form::new(terms.collect(), Rational::ZERO).terms))
    };
    let sums: IndexMap<Var, Var> = two_sided.iter().chain(one_sided).map(&mut copy).collect();
    let mut limited: IndexSet<Var> = two_sided.iter().copied().collect();
    loop {
        steps.undo(0);
        let is_consistent = sums.iter().all(|(&var, &sum)| {
            Side::BOTH.into_iter().all(|side| match simplex.bound(var, side) {
                _ if limited.contains(&var) => steps.assert(sum, side, &Amount::default(), var),
                Some(_) => steps.assert(sum, side, &(-side.sign()).into(), var),
                None => true,
            })
        });
        if is_consistent && steps.check(budget)? {
            let hemmed_in = limited.into_iter().skip(two_sided.len()).collect();
            return Ok((hemmed_in, copies.values().map(|&copy| steps.value(copy)).collect()));
        }
        // Positive multiples of these add up to a constant, so each limits the others.
        limited.extend(&steps.conflict);
    }
}

fn nearest(number: &Rational) -> Rational {
    (number + Rational::from(2).inverse()).floor()
}

fn value_at(point: &Point, terms: &[(Var, Rational)]) -> Amount {
    let mut sum = Amount::default();
    terms.iter().for_each(|(unknown, coefficient)| sum.add(&point[unknown], coefficient));
    sum
}

/// Moves `point` to where the coordinate is whole, if it is an integer. No other coordinate changes.
fn round(coordinate: &Coordinate, point: &mut Point) {
    let Some(meaning) = &coordinate.meaning else { return };
    let value = value_at(point, &meaning.terms);
    let change = Amount::from(nearest(&value.real)).minus(&value);
    coordinate.direction.terms.iter().for_each(|(unknown, factor)| point[unknown].add(&change, factor));
}
