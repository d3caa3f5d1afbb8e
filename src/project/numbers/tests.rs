//! Checks regions against a search through small integers.

use super::*;
use crate::atoms::Valuation;

const MEMBERS: usize = 3;
/// One more unknown is hidden.
const UNKNOWNS: usize = MEMBERS + 1;
const SIZE: i64 = 12;

type Point = [i64; UNKNOWNS];
/// Coefficients, and a constant.
type Row = (Point, i64, Relation);

fn valuation(point: &Point, is_ordered: bool) -> Valuation {
    let equal = |(a, b): (u16, u16)| AtomLiteral::equality(a, b, point[a as usize] == point[b as usize]);
    let lines = if is_ordered { vec![vec![0, 1, 2]] } else { Vec::new() };
    Valuation::least(MEMBERS, [(0, 1), (0, 2), (1, 2)].map(equal)).ordered(&lines, |a| point[a as usize])
}

fn points(size: i64) -> impl Iterator<Item = Point> {
    (0..size.pow(UNKNOWNS as u32)).map(move |code| [0, 1, 2, 3].map(|place| code / size.pow(place) % size))
}

fn holds((coefficients, constant, relation): &Row, point: &Point) -> bool {
    relation.holds(&(coefficients.iter().zip(point).map(|(a, b)| a * b).sum::<i64>() + constant).into())
}

/// Each unknown also lies in `0..SIZE`.
fn region(rows: &[Row], solution: &Point, is_ordered: bool) -> Region {
    let mut system = System::default();
    let unknowns = solution.map(|value| system.unknown(value.into(), true));
    for (abducible, unknown) in (0..).zip(unknowns) {
        system.require(Form::of(unknown).scaled(&Rational::MINUS_ONE), Relation::AtMost);
        system.require(Form::of(unknown).shifted(&(-SIZE).into()), Relation::Less);
        if usize::from(abducible) < MEMBERS {
            system.show(unknown, abducible, SortId::INT, is_ordered);
        }
    }
    for &(coefficients, constant, relation) in rows {
        let terms = unknowns.into_iter().zip(coefficients.map(Rational::from));
        system.require(Form::new(terms.collect(), constant.into()), relation);
    }
    system.region(&Budget::unlimited()).unwrap()
}

#[test]
fn each_valuation_of_a_region_has_a_solution() {
    let (mut random, mut generalised) = (fastrand::Rng::with_seed(1), 0);
    for case in 0..600 {
        let (is_ordered, solution) = (case % 2 == 0, [(); UNKNOWNS].map(|()| random.i64(0..SIZE / (1 + case % 3))));
        let mut rows = Vec::new();
        while rows.len() < 1 + case as usize / 6 % 3 {
            let coefficients = [(); UNKNOWNS].map(|()| [0, 0, 0, 0, 1, 1, -1, -1, 2, -3][random.usize(..10)]);
            let relation = [Relation::Equal, Relation::Different, Relation::AtMost, Relation::Less][random.usize(..4)];
            rows.extend(
                Some((coefficients, random.i64(-9..9) * random.i64(0..2), relation))
                    .filter(|row| holds(row, &solution)),
            );
        }
        let region = region(&rows, &solution, is_ordered);
        assert!(region.contains(&valuation(&solution, is_ordered)), "{rows:?} {solution:?}");
        let mut claimed = Vec::from_iter(points(MEMBERS as i64).map(|point| valuation(&point, is_ordered)));
        claimed.retain(|other| region.contains(other) && *other != valuation(&solution, is_ordered));
        generalised += usize::from(!claimed.is_empty());
        for point in points(SIZE).filter(|point| rows.iter().all(|row| holds(row, point))) {
            if claimed.is_empty() {
                break;
            }
            let realised = valuation(&point, is_ordered);
            claimed.retain(|other| *other != realised);
        }
        assert_eq!(claimed, [], "{rows:?} {solution:?} {region:?}");
    }
    assert!(generalised > 300, "{generalised}");
}

#[test]
fn bounds_that_leave_room_allow_every_order() {
    let region = region(&[([1, 1, 1, 0], -20, Relation::AtMost)], &[0, 1, 9, 0], true);
    assert!(region.cube.is_empty() && region.exceptions.is_empty(), "{region:?}");
}
