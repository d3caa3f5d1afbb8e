//! Numbers with an infinitesimal part, which make the strict bound `x < c` the weak one `x ≤ c - δ`.

use crate::number::Rational;

/// `real + delta·δ`. They are ordered as they would be for every δ that is small enough.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount {
    pub real: Rational,
    pub delta: Rational,
}

impl From<Rational> for Amount {
    fn from(real: Rational) -> Self {
        Self { real, delta: Rational::ZERO }
    }
}

impl Amount {
    /// Adds `factor` times `other`.
    #[inline]
    pub fn add(&mut self, other: &Self, factor: &Rational) {
        self.real.add_product(&other.real, factor);
        self.delta.add_product(&other.delta, factor);
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        Self { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }

    #[inline]
    pub fn times(&self, factor: &Rational) -> Self {
        Self { real: &self.real * factor, delta: &self.delta * factor }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.real.sign().then(self.delta.sign()).is_gt()
    }

    pub fn is_integer(&self) -> bool {
        self.delta.is_zero() && self.real.is_integer()
    }

    pub fn floor(&self) -> Rational {
        if self.delta.is_negative() { self.real.ceil() - Rational::ONE } else { self.real.floor() }
    }

    pub fn ceil(&self) -> Rational {
        if self.delta.is_positive() { self.real.floor() + Rational::ONE } else { self.real.ceil() }
    }

    /// The number that it is for a chosen δ.
    pub fn at(&self, delta: &Rational) -> Rational {
        if self.delta.is_zero() { self.real.clone() } else { &self.real + &self.delta * delta }
    }

    /// The positive δ at which it is 0, if there is one.
    pub fn root(&self) -> Option<Rational> {
        (!self.delta.is_zero()).then(|| -(&self.real / &self.delta)).filter(Rational::is_positive)
    }
}
