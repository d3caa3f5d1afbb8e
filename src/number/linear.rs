//! Linear forms: sums of unknowns times rationals, plus a constant.

use super::Rational;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear<K> {
    /// Sorted by unknown. No unknown is there twice, and no coefficient is 0.
    pub terms: Vec<(K, Rational)>,
    pub constant: Rational,
}

impl<K> Default for Linear<K> {
    fn default() -> Self {
        Rational::ZERO.into()
    }
}

impl<K> From<Rational> for Linear<K> {
    fn from(constant: Rational) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl<K: Copy + Ord> Linear<K> {
    /// From terms in any order, which may repeat an unknown.
    pub fn new(mut terms: Vec<(K, Rational)>, constant: Rational) -> Self {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            if later.0 == earlier.0 {
                earlier.1 += &later.1;
            }
            later.0 == earlier.0
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms, constant }
    }

    pub fn of(unknown: K) -> Self {
        Self { terms: vec![(unknown, Rational::ONE)], constant: Rational::ZERO }
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn unknowns(&self) -> impl Iterator<Item = K> + '_ {
        self.terms.iter().map(|term| term.0)
    }

    #[inline]
    pub fn coefficient(&self, unknown: K) -> Option<&Rational> {
        self.terms.binary_search_by_key(&unknown, |term| term.0).ok().map(|position| &self.terms[position].1)
    }

    /// Takes the term of `unknown` out, and gives its coefficient.
    pub fn remove(&mut self, unknown: K) -> Option<Rational> {
        self.terms.binary_search_by_key(&unknown, |term| term.0).ok().map(|position| self.terms.remove(position).1)
    }

    /// Itself plus `factor` times `other`.
    pub fn plus(&self, other: &Self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return self.clone();
        }
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut own = self.terms.iter().peekable();
        for (unknown, coefficient) in &other.terms {
            terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < *unknown)).cloned());
            let mut sum = coefficient * factor;
            if let Some(same) = own.next_if(|term| term.0 == *unknown) {
                sum += &same.1;
            }
            if !sum.is_zero() {
                terms.push((*unknown, sum));
            }
        }
        terms.extend(own.cloned());
        Self { terms, constant: &self.constant + &other.constant * factor }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(other, &Rational::MINUS_ONE)
    }

    pub fn shifted(mut self, amount: &Rational) -> Self {
        self.constant += amount;
        self
    }

    pub fn scaled(mut self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        if !factor.is_one() {
            self.terms.iter_mut().for_each(|term| term.1 *= factor);
            self.constant *= factor;
        }
        self
    }

    /// The greatest number of which each coefficient is a whole multiple. It is 0 if there are none.
    pub fn content(&self) -> Rational {
        self.terms.iter().fold(Rational::ZERO, |divisor, term| divisor.gcd(&term.1))
    }

    pub fn value(&self, mut value_of: impl FnMut(K) -> Rational) -> Rational {
        let mut sum = self.constant.clone();
        self.terms.iter().for_each(|(unknown, coefficient)| sum.add_product(&value_of(*unknown), coefficient));
        sum
    }
}
