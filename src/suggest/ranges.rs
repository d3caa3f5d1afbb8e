//! From which sides the facts bound each term. A range that has only one end has likely lost the other.

use super::roles::without_casts;
use super::shape::{Terms, is_value};
use crate::logic::{Op, Pool, TermId};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum End {
    Lower,
    Upper,
}

impl End {
    pub fn other(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }
}

#[derive(Default)]
pub struct Ranges {
    ends: FxHashSet<(TermId, End)>,
    /// The pairs of which the first is bounded from above by the second.
    orders: FxHashSet<[TermId; 2]>,
}

impl Ranges {
    /// `fact` is tidy.
    pub fn add(&mut self, pool: &Pool, fact: TermId, may_be_pinched: bool) {
        let ends = ends(pool, fact);
        if let ([(low, End::Upper), (high, End::Lower)], false) = (&ends[..], may_be_pinched) {
            self.orders.insert([*low, *high]);
        }
        // A bound on a long sum says little about each summand.
        if ends.len() <= 2 {
            self.ends.extend(ends);
        }
    }

    pub fn has(&self, term: TermId, end: End) -> bool {
        self.ends.contains(&(term, end))
    }

    /// Whether a fact orders the same two terms the other way.
    pub fn is_pinched_by(&self, ends: &[(TermId, End)]) -> bool {
        matches!(*ends, [(low, End::Upper), (high, End::Lower)] if self.orders.contains(&[high, low]))
    }
}

/// The terms that a tidy inequality bounds, without their casts.
pub fn ends(pool: &Pool, formula: TermId) -> Vec<(TermId, End)> {
    let (Op::Less | Op::LessEqual, &[low, high]) = (pool.op(formula), pool.arguments(formula)) else {
        return Vec::new();
    };
    let bounded = |side, end| summands(pool, side).into_iter().map(move |term| (term, end));
    bounded(low, End::Upper).chain(bounded(high, End::Lower)).collect()
}

fn summands(pool: &Pool, term: TermId) -> Terms {
    match (pool.op(term), pool.arguments(term)) {
        _ if is_value(pool, term) => Terms::new(),
        (Op::Add, parts) => parts.iter().flat_map(|&part| summands(pool, part)).collect(),
        (Op::Multiply, &[factor, multiplied]) if is_value(pool, factor) => summands(pool, multiplied),
        _ => Terms::from_slice(&[without_casts(pool, term)]),
    }
}
