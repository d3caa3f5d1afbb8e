//! Propositional variables and their literals.

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(super) u32);

impl Lit {
    pub const TRUE: Self = Self::positive(0);
    pub const FALSE: Self = Self(1);

    pub const fn positive(variable: usize) -> Self {
        Self((variable as u32) << 1)
    }

    /// Variables are numbered from 0, with no holes.
    #[inline]
    pub fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Its place in a table that has an entry for each literal.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Itself if `keep`, and otherwise its negation.
    #[inline]
    pub fn apply_sign(self, keep: bool) -> Self {
        Self(self.0 ^ u32::from(!keep))
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
