//! How many values a sort has.

use super::{MAX_WIDTH, Pool, Sort, SortId};
use crate::util::deep;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cardinality {
    /// Saturates at `u64::MAX`.
    Finite(u64),
    /// It depends on an uninterpreted sort: a model may choose it infinite, but need not.
    Open,
    /// Infinite in every model.
    Infinite,
}

use Cardinality::{Finite, Infinite, Open};

impl Cardinality {
    pub fn is_finite(self) -> bool {
        matches!(self, Finite(_))
    }

    fn combine(self, other: Self, finite: fn(u64, u64) -> u64) -> Self {
        match (self, other) {
            (Finite(a), Finite(b)) => Finite(finite(a, b)),
            (Infinite, _) | (_, Infinite) => Infinite,
            _ => Open,
        }
    }
}

#[derive(Default)]
pub struct Cardinalities(FxHashMap<SortId, Cardinality>);

impl Cardinalities {
    pub fn of(&mut self, pool: &Pool, sort: SortId) -> Cardinality {
        if let Some(&known) = self.0.get(&sort) {
            return known;
        }
        // Meeting the sort again on the way down means that it is recursive.
        self.0.insert(sort, Infinite);
        let cardinality = deep(|| self.compute(pool, sort));
        self.0.insert(sort, cardinality);
        cardinality
    }

    /// Gives an uninterpreted sort the size that it has in some model. No sort may have been asked about yet.
    pub fn assume(&mut self, sort: SortId, size: u64) {
        self.0.insert(sort, Finite(size));
    }

    fn compute(&mut self, pool: &Pool, sort: SortId) -> Cardinality {
        match *pool.sort(sort) {
            Sort::Bool => Finite(2),
            Sort::Int | Sort::Real => Infinite,
            Sort::BitVec(width @ ..=MAX_WIDTH) => Finite(2u64.saturating_pow(width)),
            // A wider one is treated as uninterpreted.
            Sort::BitVec(_) => Open,
            Sort::Opaque(_) => Open,
            Sort::Array { index, element } => match (self.of(pool, element), self.of(pool, index)) {
                (element @ (Finite(1) | Infinite), _) => element,
                (Open, _) => Open,
                (element, index) => element.combine(index, |e, i| e.saturating_pow(i.min(64) as u32)),
            },
            Sort::Declared { .. } => {
                let Some(constructors) = pool.constructors(sort) else { return Open };
                constructors.iter().fold(Finite(0), |sum, constructor| {
                    let fields = &pool.function(constructor.function).parameters;
                    let product =
                        fields.iter().fold(Finite(1), |p, &f| p.combine(self.of(pool, f), u64::saturating_mul));
                    sum.combine(product, u64::saturating_add)
                })
            }
        }
    }
}
