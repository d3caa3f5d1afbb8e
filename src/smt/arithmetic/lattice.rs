//! Changes the coordinates of the integers so that branching ends, even where the unknowns have no bounds.
//!
//! Some sums can have only a limited range of values: equations do, and so do others that the bounds hem in. Euclid's
//! algorithm on them gives whole coordinates whose ranges are limited too, so a branch on one of those is progress. For
//! equations, that is the GCD test. Once those coordinates are whole, there is a solution: in the others the bounds
//! leave a cone, which far enough out is wide enough to round in.
//!
//! The idea is Bromberger's, in "A reduction from unbounded linear mixed arithmetic problems into bounded problems".
//! The short cut, which looks for room to round in at once, is his and Weidenbach's "unit cube test".

use super::{Amount, Form, Side, Simplex, Var};
use crate::budget::{Budget, Exhausted};
use crate::number::Rational;
use crate::smt::Lit;
use crate::util::{IndexMap, IndexSet};

const WORK_OF_A_SUM: u64 = 200;

type Point = IndexMap<Var, Amount>;

/// The unknowns that sums with bounds connect to one, and the variables with bounds among them all.
pub struct Lattice {
    unknowns: IndexSet<Var>,
    bounded: IndexSet<Var>,
    /// One for each unknown. It has no direction once it has been pinned.
    coordinates: Vec<Coordinate>,
    /// For each unknown, the coordinates whose directions have or had it.
    holders: Vec<Vec<usize>>,
}

struct Coordinate {
    /// How the unknowns change when it alone grows by 1.
    direction: Form,
    /// If it is an integer, the sum of unknowns that it is.
    meaning: Option<Form>,
}

impl Lattice {
    pub fn around(simplex: &Simplex<Lit>, start: Var) -> Self {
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
        let coordinate = |&unknown| Coordinate {
            direction: Form::of(unknown),
            meaning: simplex.is_integer(unknown).then(|| Form::of(unknown)),
        };
        let coordinates = unknowns.iter().map(coordinate).collect();
        Self { holders: (0..unknowns.len()).map(|place| vec![place]).collect(), unknowns, bounded, coordinates }
    }

    /// About what it costs to examine, in the units of the simplex.
    pub fn work(&self) -> u64 {
        WORK_OF_A_SUM * self.bounded.len() as u64
    }

    /// Makes the values of its integers whole, or gives a sum of them with a limited range whose value is not.
    /// The values of the simplex must satisfy its bounds, and still do afterwards.
    pub fn examine(
        mut self,
        simplex: &mut Simplex<Lit>,
        tries_cube: bool,
        budget: &Budget,
    ) -> Result<Option<Form>, Exhausted> {
        let (mut two_sided, one_sided): (Vec<Var>, Vec<Var>) =
            self.bounded.iter().partition(|&&var| simplex.width(var).is_some());
        two_sided.sort_by_cached_key(|&var| simplex.width(var));
        let (fixed, narrow) = two_sided.split_at(two_sided.partition_point(|&var| simplex.is_fixed(var)));
        let mut fraction = self.pin(simplex, fixed, budget)?;
        if fraction.is_some() || (tries_cube && self.round_in_cube(simplex, budget)?) {
            return Ok(fraction);
        }
        fraction = self.pin(simplex, narrow, budget)?;
        if fraction.is_some() {
            return Ok(fraction);
        }
        let (hemmed_in, outwards) = cone(simplex, &self.unknowns, &two_sided, &one_sided, budget)?;
        fraction = self.pin(simplex, &hemmed_in, budget)?;
        let mut distance = Rational::ZERO;
        while fraction.is_none() {
            budget.tick()?;
            let mut point = self.point(simplex);
            point.values_mut().zip(&outwards).for_each(|(value, step)| value.add(step, &distance));
            if self.round(simplex, point) {
                break;
            }
            distance = (&distance + &distance).max(Rational::ONE);
        }
        Ok(fraction)
    }

    fn point(&self, simplex: &Simplex<Lit>) -> Point {
        self.unknowns.iter().map(|&unknown| (unknown, simplex.value(unknown))).collect()
    }

    /// How `var` changes with each coordinate that changes it.
    fn slopes(&self, simplex: &Simplex<Lit>, var: Var) -> Vec<(usize, Rational)> {
        let terms = simplex.terms(var);
        let holders = terms.iter().flat_map(|term| &self.holders[self.place(term.0)]);
        let slope = |place: usize| -> Rational {
            let direction = &self.coordinates[place].direction;
            terms.iter().filter_map(|(unknown, factor)| Some(direction.coefficient(*unknown)? * factor)).sum()
        };
        let slopes = IndexSet::from_iter(holders).into_iter().map(|&place| (place, slope(place)));
        slopes.filter(|slope| !slope.1.is_zero()).collect()
    }

    fn place(&self, unknown: Var) -> usize {
        self.unknowns.get_index_of(&unknown).expect("an unknown of the lattice")
    }

    /// Pins a coordinate for each of `sums`, so that the others do not change it. Stops at one whose value is not
    /// whole, though it must be.
    fn pin(&mut self, simplex: &Simplex<Lit>, sums: &[Var], budget: &Budget) -> Result<Option<Form>, Exhausted> {
        for &sum in sums {
            let mut slopes = self.slopes(simplex, sum);
            let rank = |all: &[Coordinate], (place, slope): &(usize, Rational)| {
                (all[*place].meaning.is_some(), slope.abs(), all[*place].direction.terms.len())
            };
            while let Some((least, slope)) = slopes.iter().min_by_key(|slope| rank(&self.coordinates, slope)).cloned() {
                budget.tick()?;
                if slopes.len() == 1 {
                    self.coordinates[least].direction = Form::default();
                    match self.coordinates[least].meaning.take() {
                        Some(form) if !simplex.value_of_sum(&form.terms).is_integer() => return Ok(Some(form)),
                        _ => break,
                    }
                }
                for (other, rest) in slopes.iter_mut().filter(|other| other.0 != least) {
                    let quotient = self.reduce(*other, least, &*rest / &slope);
                    *rest -= quotient * &slope;
                }
                slopes.retain(|slope| !slope.1.is_zero());
            }
        }
        Ok(None)
    }

    /// Takes about `quotient` times the direction of `pivot` from that of the coordinate at `place`. Returns how much.
    fn reduce(&mut self, place: usize, pivot: usize, mut quotient: Rational) -> Rational {
        for unknown in self.coordinates[pivot].direction.unknowns() {
            if self.coordinates[place].direction.coefficient(unknown).is_none() {
                let unknown = self.place(unknown);
                self.holders[unknown].push(place);
            }
        }
        let [pivot, other] = self.coordinates.get_disjoint_mut([pivot, place]).expect("two coordinates");
        if let (Some(meaning), Some(added)) = (&mut pivot.meaning, &other.meaning) {
            quotient = nearest(&quotient);
            *meaning = meaning.plus(added, &quotient);
        }
        other.direction = other.direction.plus(&pivot.direction, &-&quotient);
        quotient
    }

    /// Looks for values that are so far from every bound that rounding cannot break one.
    fn round_in_cube(&self, simplex: &mut Simplex<Lit>, budget: &Budget) -> Result<bool, Exhausted> {
        let mut wishes = Vec::new();
        for &var in &self.bounded {
            let slopes = self.slopes(simplex, var).into_iter().filter(|it| self.coordinates[it.0].meaning.is_some());
            // An integer may pass its bound by a half, and still be rounded to within it.
            let spare = Rational::from(i64::from(simplex.is_integer(var)));
            let margin = (slopes.map(|slope| slope.1.abs()).sum::<Rational>() - spare) / Rational::from(2);
            for bound in Side::BOTH.into_iter().filter_map(|side| simplex.bound(var, side)) {
                wishes.push((var, bound.side, bound.limit.minus(&(&margin * bound.side.sign()).into())));
            }
        }
        let point = simplex.explore(&wishes, Lit::TRUE, budget, |simplex| self.point(simplex))?;
        Ok(point.is_some_and(|point| self.round(simplex, point)))
    }

    /// Makes each coordinate whole that is an integer, and gives the simplex those values if they satisfy its bounds.
    fn round(&self, simplex: &mut Simplex<Lit>, mut point: Point) -> bool {
        for Coordinate { direction, meaning } in &self.coordinates {
            let Some(meaning) = meaning else { continue };
            let value = value_at(&point, &meaning.terms);
            let change = Amount::from(nearest(&value.real)).minus(&value);
            direction.terms.iter().for_each(|(unknown, factor)| point[unknown].add(&change, factor));
        }
        let fits =
            self.bounded.iter().all(|&var| simplex.violation(var, &value_at(&point, &simplex.terms(var))).is_none());
        if fits {
            simplex.assign(point);
        }
        fits
    }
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
