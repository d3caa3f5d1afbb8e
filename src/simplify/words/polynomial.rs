//! Polynomials over bit vectors of one width.

use crate::logic::BitOp::{Add, Multiply};
use crate::logic::{TermId, Word};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// Its factors, sorted. There is at least one.
pub type Monomial = SmallVec<[TermId; 4]>;
/// Sorted by monomial. No coefficient is 0.
pub type Summands = Rc<[(Monomial, Word)]>;

#[derive(Clone, PartialEq)]
pub struct Polynomial {
    pub summands: Summands,
    pub constant: Word,
}

impl Polynomial {
    pub fn new(mut summands: Vec<(Monomial, Word)>, constant: Word) -> Self {
        summands.sort_by(|first, second| first.0.cmp(&second.0));
        summands.dedup_by(|later, kept| {
            let is_alike = later.0 == kept.0;
            if is_alike {
                kept.1 = kept.1.apply(Add, &later.1);
            }
            is_alike
        });
        summands.retain(|(_, coefficient)| !coefficient.is_zero());
        Self { summands: summands.into(), constant }
    }

    pub fn constant(constant: Word) -> Self {
        Self::new(Vec::new(), constant)
    }

    pub fn atom(term: TermId, width: u32) -> Self {
        Self::new(vec![(smallvec![term], Word::power(0, width))], Word::zero(width))
    }

    pub fn degree(&self) -> usize {
        self.summands.iter().map(|(monomial, _)| monomial.len()).max().unwrap_or(0)
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new([&self.summands[..], &other.summands].concat(), self.constant.apply(Add, &other.constant))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Self {
        let summands = self.summands.iter().map(|(monomial, coefficient)| (monomial.clone(), coefficient.negated()));
        Self { summands: summands.collect(), constant: self.constant.negated() }
    }

    /// With every bit flipped.
    pub fn inverted(&self) -> Self {
        Self { constant: self.constant.inverted(), ..self.negated() }
    }

    pub fn scaled(&self, factor: &Word) -> Self {
        Self::new(self.scaled_summands(factor).collect(), self.constant.apply(Multiply, factor))
    }

    pub fn scaled_summands(&self, factor: &Word) -> impl Iterator<Item = (Monomial, Word)> {
        self.summands.iter().map(|(monomial, coefficient)| (monomial.clone(), coefficient.apply(Multiply, factor)))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut summands = Vec::from_iter(self.scaled_summands(&other.constant));
        summands.extend(other.scaled_summands(&self.constant));
        for (factors, coefficient) in other.summands.iter() {
            for (mut monomial, coefficient) in self.scaled_summands(coefficient) {
                monomial.extend_from_slice(factors);
                monomial.sort_unstable();
                summands.push((monomial, coefficient));
            }
        }
        Self::new(summands, self.constant.apply(Multiply, &other.constant))
    }

    /// About how many adders compute it, without its constant.
    pub fn cost(&self) -> u32 {
        let of_summand = |(monomial, coefficient): &(Monomial, Word)| {
            (monomial.len() as u32 - 1) * coefficient.width + cost_of_scaling(coefficient) + 1
        };
        let has_positive = self.summands.iter().any(|(_, coefficient)| !is_subtracted(coefficient));
        self.summands.iter().map(of_summand).sum::<u32>() - u32::from(has_positive)
    }
}

/// Whether it is cheaper to subtract a multiple with the opposite coefficient.
pub fn is_subtracted(coefficient: &Word) -> bool {
    coefficient.negated().value.count_ones() < coefficient.value.count_ones()
}

/// The adders for a product with this literal, or with its opposite.
pub fn cost_of_scaling(factor: &Word) -> u32 {
    (factor.value.count_ones().min(factor.negated().value.count_ones()) as u32).saturating_sub(1)
}
