//! Makes values that differ from all others in a model, and from all that is built on those.
//!
//! A fresh value of a datatype holds a fresh integer, element or array, if it can. Any other value
//! that holds this one has it as a proper part. A datatype without such a leaf, like the naturals,
//! gets a value taller than all before it.

use super::values::{Concrete, Shape, Values};
use crate::logic::{FunctionId, Pool, SortId};
use crate::util::{IndexMap, deep};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A constructor, and the position of one of its fields.
type Step = (FunctionId, usize);

pub struct Fresh {
    integers: BTreeSet<BigInt>,
    /// Every natural number below it is taken.
    next_integer: BigInt,
    elements: FxHashMap<SortId, usize>,
    /// The most constructors that the model nests by itself.
    tallest: usize,
    /// No value so far that has no leaf is taller, whatever the model builds on it.
    height: usize,
}

impl Fresh {
    pub fn new(tallest: usize) -> Self {
        let (integers, next_integer, elements) = Default::default();
        Self { integers, next_integer, elements, tallest, height: tallest }
    }

    /// Takes the integers `origin + offset`, and returns the origin. If none is given, they are new.
    pub fn place(&mut self, offsets: &[BigInt], origin: Option<BigInt>) -> BigInt {
        let origin = origin.unwrap_or_else(|| {
            while self.integers.contains(&self.next_integer) {
                self.next_integer += 1;
            }
            let lowest = offsets.iter().min().cloned().unwrap_or_default();
            let near = &self.next_integer - &lowest;
            let collides = offsets.iter().any(|offset| self.integers.contains(&(&near + offset)));
            self.integers.last().filter(|_| collides).map_or(near, |highest| highest + 1 - lowest)
        });
        self.integers.extend(offsets.iter().map(|offset| &origin + offset));
        origin
    }

    /// `sort` must not be finite.
    pub fn value(&mut self, values: &mut Values, pool: &Pool, sort: SortId) -> Concrete {
        if sort == SortId::INT {
            return values.intern(Shape::Integer(self.place(&[BigInt::ZERO], None)));
        }
        if sort == SortId::REAL {
            return values.intern(Shape::Real(self.place(&[BigInt::ZERO], None).into()));
        }
        if let Some((index, element)) = pool.array_sorts(sort) {
            let (default, entries) = deep(|| {
                if !values.cardinalities.of(pool, element).is_finite() {
                    return (self.value(values, pool, element), Vec::new());
                }
                (values.least(pool, element), vec![(self.value(values, pool, index), values.second(pool, element))])
            });
            return values.array(pool, sort, default, entries);
        }
        if pool.is_datatype(sort) {
            return self.datatype_value(values, pool, sort);
        }
        let count = self.elements.entry(sort).or_default();
        *count += 1;
        values.intern(Shape::Element(sort, *count - 1))
    }

    fn datatype_value(&mut self, values: &mut Values, pool: &Pool, sort: SortId) -> Concrete {
        let (steps, innermost) = match way_to_leaf(values, pool, sort) {
            Some((steps, leaf)) => (steps, deep(|| self.value(values, pool, leaf))),
            None => {
                let (mut steps, mut inner) = (Vec::new(), sort);
                for _ in 0..self.height {
                    let (step, field) = open_fields(values, pool, inner)[0];
                    steps.push(step);
                    inner = field;
                }
                // A least value has no sort twice on a branch.
                self.height += pool.sorts_within([sort]).len() + self.tallest;
                (steps, values.least(pool, inner))
            }
        };
        steps.into_iter().rev().fold(innermost, |inner, (constructor, position)| {
            let mut fields = values.least_fields(pool, constructor);
            fields[position] = inner;
            values.intern(Shape::Built(constructor, fields))
        })
    }
}

/// The fields of a datatype whose sorts are not finite.
fn open_fields(values: &mut Values, pool: &Pool, sort: SortId) -> Vec<(Step, SortId)> {
    let mut fields = Vec::new();
    for case in pool.constructors(sort).expect("a datatype").iter() {
        let sorts = pool.function(case.function).parameters.iter().enumerate();
        fields.extend(sorts.map(|(position, &field)| ((case.function, position), field)));
    }
    fields.retain(|&(_, field)| !values.cardinalities.of(pool, field).is_finite());
    fields
}

/// The shortest way down to a sort that is neither finite nor a datatype, and that sort.
fn way_to_leaf(values: &mut Values, pool: &Pool, sort: SortId) -> Option<(Vec<Step>, SortId)> {
    let mut reached: IndexMap<SortId, Option<(SortId, Step)>> = IndexMap::from_iter([(sort, None)]);
    let mut next = 0;
    while pool.is_datatype(*reached.get_index(next)?.0) {
        let outer = *reached.get_index(next)?.0;
        for (step, field) in open_fields(values, pool, outer) {
            reached.entry(field).or_insert(Some((outer, step)));
        }
        next += 1;
    }
    let (&leaf, &last) = reached.get_index(next)?;
    let mut steps: Vec<Step> = std::iter::successors(last, |(outer, _)| reached[outer]).map(|(_, step)| step).collect();
    steps.reverse();
    Some((steps, leaf))
}
