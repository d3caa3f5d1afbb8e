//! Concrete values, hash-consed: two of one sort are equal just if their ids are.

use crate::logic::{Cardinalities, Cardinality, FunctionId, Pool, Sort, SortId, Word};
use crate::number::Rational;
use crate::util::{IndexSet, deep, id_type};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;

id_type!(Concrete);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Truth(bool),
    Integer(BigInt),
    Real(Rational),
    Word(Word),
    /// A member of an uninterpreted sort, which has more than are ever named unless an axiom lists it.
    Element(SortId, usize),
    Built(FunctionId, Vec<Concrete>),
    /// The entries are sorted by index, and none holds the default, which is the commonest element.
    Array {
        sort: SortId,
        default: Concrete,
        entries: Vec<(Concrete, Concrete)>,
    },
}

#[derive(Default)]
pub struct Values {
    shapes: IndexSet<Shape>,
    least: FxHashMap<SortId, Concrete>,
    pub cardinalities: Cardinalities,
}

impl Values {
    pub fn intern(&mut self, shape: Shape) -> Concrete {
        Concrete::new(self.shapes.insert_full(shape).0)
    }

    pub fn shape(&self, value: Concrete) -> &Shape {
        &self.shapes[value.index()]
    }

    /// Of two entries for one index, the later counts.
    pub fn array(
        &mut self,
        pool: &Pool,
        sort: SortId,
        default: Concrete,
        entries: Vec<(Concrete, Concrete)>,
    ) -> Concrete {
        let (index_sort, _) = pool.array_sorts(sort).expect("an array");
        let mut entries: BTreeMap<Concrete, Concrete> = entries.into_iter().collect();
        let mut commonest = default;
        // Writes can cover a finite index sort, and one array would then have many spellings.
        if matches!(self.cardinalities.of(pool, index_sort), Cardinality::Finite(size) if size <= 2 * entries.len() as u64)
        {
            let mut counts: BTreeMap<Concrete, usize> = BTreeMap::new();
            for index in self.all(pool, index_sort) {
                *counts.entry(*entries.entry(index).or_insert(default)).or_default() += 1;
            }
            commonest = counts.into_iter().min_by_key(|&(_, count)| Reverse(count)).map_or(default, |(held, _)| held);
        }
        let entries = entries.into_iter().filter(|&(_, held)| held != commonest).collect();
        self.intern(Shape::Array { sort, default: commonest, entries })
    }

    /// Every value of a finite sort.
    pub fn all(&mut self, pool: &Pool, sort: SortId) -> Vec<Concrete> {
        if let Some((index, element)) = pool.array_sorts(sort) {
            if self.cardinalities.of(pool, sort) == Cardinality::Finite(1) {
                return vec![self.least(pool, sort)];
            }
            let indices = deep(|| self.all(pool, index));
            let tuples = self.tuples(pool, &vec![element; indices.len()]).into_iter();
            return tuples
                .map(|held| self.array(pool, sort, held[0], indices.iter().copied().zip(held).collect()))
                .collect();
        }
        if let Some(width) = pool.word_width(sort) {
            return (0..1u64 << width).map(|value| self.intern(Shape::Word(Word::new(value, width)))).collect();
        }
        if sort == SortId::BOOL {
            return [false, true].map(|holds| self.intern(Shape::Truth(holds))).into();
        }
        let Some(constructors) = pool.constructors(sort) else {
            let Cardinality::Finite(size) = self.cardinalities.of(pool, sort) else { unreachable!("it is finite") };
            return (0..size as usize).map(|number| self.intern(Shape::Element(sort, number))).collect();
        };
        let mut values = Vec::new();
        for case in constructors.iter() {
            for fields in self.tuples(pool, &pool.function(case.function).parameters) {
                values.push(self.intern(Shape::Built(case.function, fields)));
            }
        }
        values
    }

    fn tuples(&mut self, pool: &Pool, sorts: &[SortId]) -> Vec<Vec<Concrete>> {
        sorts.iter().fold(vec![Vec::new()], |tuples, &sort| {
            let choices = deep(|| self.all(pool, sort));
            tuples.iter().flat_map(|tuple| choices.iter().map(|&choice| [tuple, &[choice][..]].concat())).collect()
        })
    }

    /// A value for whatever nothing constrains.
    pub fn least(&mut self, pool: &Pool, sort: SortId) -> Concrete {
        if let Some(&value) = self.least.get(&sort) {
            return value;
        }
        // By rounds, so that no datatype is built from itself.
        let sorts = pool.sorts_within([sort]);
        while !self.least.contains_key(&sort) {
            for &sort in sorts.iter().rev() {
                if !self.least.contains_key(&sort)
                    && let Some(shape) = self.shape_from_least(pool, sort)
                {
                    let value = self.intern(shape);
                    self.least.insert(sort, value);
                }
            }
        }
        self.least[&sort]
    }

    fn shape_from_least(&self, pool: &Pool, sort: SortId) -> Option<Shape> {
        Some(match (pool.sort(sort), pool.constructors(sort)) {
            (Sort::Bool, _) => Shape::Truth(false),
            (Sort::Int, _) => Shape::Integer(BigInt::ZERO),
            (Sort::Real, _) => Shape::Real(Rational::ZERO),
            (Sort::Array { element, .. }, _) => {
                Shape::Array { sort, default: *self.least.get(element)?, entries: Vec::new() }
            }
            (&Sort::BitVec(width), _) => Shape::Word(Word::zero(width)),
            (_, None) => Shape::Element(sort, 0),
            (_, Some(constructors)) => constructors.iter().find_map(|case| {
                let fields = pool.function(case.function).parameters.iter().map(|field| self.least.get(field).copied());
                Some(Shape::Built(case.function, fields.collect::<Option<_>>()?))
            })?,
        })
    }

    /// A value other than the least, of a finite sort that has one.
    pub fn second(&mut self, pool: &Pool, sort: SortId) -> Concrete {
        let least = self.least(pool, sort);
        let shape = deep(|| match self.shape(least).clone() {
            Shape::Array { sort, entries, .. } => {
                let (_, element) = pool.array_sorts(sort).expect("an array");
                Shape::Array { sort, default: self.second(pool, element), entries }
            }
            Shape::Built(constructor, mut fields) => {
                let cases = pool.constructors(sort).expect("a datatype");
                if let Some(other) = cases.iter().find(|case| case.function != constructor) {
                    return Shape::Built(other.function, self.least_fields(pool, other.function));
                }
                let sorts = &pool.function(constructor).parameters;
                let varied =
                    sorts.iter().position(|&field| self.cardinalities.of(pool, field) != Cardinality::Finite(1));
                let varied = varied.expect("a field with two values");
                fields[varied] = self.second(pool, sorts[varied]);
                Shape::Built(constructor, fields)
            }
            Shape::Word(least) => Shape::Word(Word::power(0, least.width)),
            Shape::Element(sort, _) => Shape::Element(sort, 1),
            _ => Shape::Truth(true),
        });
        self.intern(shape)
    }

    pub fn least_fields(&mut self, pool: &Pool, constructor: FunctionId) -> Vec<Concrete> {
        pool.function(constructor).parameters.iter().map(|&field| self.least(pool, field)).collect()
    }
}
