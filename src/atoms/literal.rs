//! Ground A-literals (Echenim and Peltier, Definition 6).

/// A position in the user's list of abducibles.
pub type Abducible = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Boolean(Abducible),
    /// The first is the smaller.
    Equal(Abducible, Abducible),
}

/// An atom or its negation. Literals are ordered as their abducibles are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AtomLiteral(u32);

/// A conjunction of literals. An A-clause is kept as the cube that it rules out.
pub type Cube = Vec<AtomLiteral>;

impl AtomLiteral {
    pub fn boolean(abducible: Abducible, positive: bool) -> Self {
        Self::pack(abducible, abducible, positive)
    }

    /// `a` and `b` must differ.
    pub fn equality(a: Abducible, b: Abducible, positive: bool) -> Self {
        debug_assert_ne!(a, b);
        Self::pack(a.min(b), a.max(b), positive)
    }

    fn pack(low: Abducible, high: Abducible, positive: bool) -> Self {
        Self(u32::from(low) << 16 | u32::from(high) << 1 | u32::from(positive))
    }

    /// The sides of an equality, or a Boolean abducible twice.
    pub fn abducibles(self) -> [Abducible; 2] {
        [(self.0 >> 16) as Abducible, (self.0 as Abducible) >> 1]
    }

    pub fn atom(self) -> Atom {
        let [low, high] = self.abducibles();
        if low == high { Atom::Boolean(low) } else { Atom::Equal(low, high) }
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    /// `rename` must be injective.
    pub fn renamed(self, rename: impl Fn(Abducible) -> Abducible) -> Self {
        let [a, b] = self.abducibles().map(rename);
        Self::pack(a.min(b), a.max(b), self.is_positive())
    }

    pub fn with_sign(self, positive: bool) -> Self {
        Self(self.0 & !1 | u32::from(positive))
    }
}

impl std::ops::Not for AtomLiteral {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
