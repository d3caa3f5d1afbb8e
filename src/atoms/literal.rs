//! Ground A-literals (Echenim and Peltier, Definition 6), and the comparisons that `:order` adds to them.

use crate::logic::{Op, Pool, TermId};
use std::cmp::Ordering;

/// A position in the user's list of abducibles.
pub type Abducible = u16;

/// A literal has 14 bits for each.
pub const MAX_ABDUCIBLES: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Boolean(Abducible),
    /// The first is the smaller.
    Equal(Abducible, Abducible),
    AtMost(Abducible, Abducible),
}

/// An atom or its negation. Literals are ordered as their abducibles are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AtomLiteral(u32);

/// A conjunction of literals. An A-clause is kept as the cube that it rules out.
pub type Cube = Vec<AtomLiteral>;

/// The bits that tell an equality from `low ≤ high` and from `high ≤ low`.
const RISING: u32 = 2;
const FALLING: u32 = 4;

impl AtomLiteral {
    pub fn boolean(abducible: Abducible, positive: bool) -> Self {
        Self::pack(abducible, abducible, 0, positive)
    }

    /// `a` and `b` must differ.
    pub fn equality(a: Abducible, b: Abducible, positive: bool) -> Self {
        debug_assert_ne!(a, b);
        Self::pack(a, b, 0, positive)
    }

    /// `a` and `b` must differ.
    pub fn at_most(a: Abducible, b: Abducible) -> Self {
        debug_assert_ne!(a, b);
        Self::pack(a, b, if a < b { RISING } else { FALLING }, true)
    }

    pub fn less(a: Abducible, b: Abducible) -> Self {
        !Self::at_most(b, a)
    }

    /// The literal that holds just if `a` compares with `b` in this way.
    pub fn comparison(a: Abducible, b: Abducible, ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::less(a, b),
            Ordering::Equal => Self::equality(a, b, true),
            Ordering::Greater => Self::less(b, a),
        }
    }

    fn pack(a: Abducible, b: Abducible, direction: u32, positive: bool) -> Self {
        Self(u32::from(a.min(b)) << 17 | u32::from(a.max(b)) << 3 | direction | u32::from(positive))
    }

    /// Its two sides, the earlier first, or a Boolean abducible twice.
    pub fn abducibles(self) -> [Abducible; 2] {
        [(self.0 >> 17) as Abducible, ((self.0 >> 3) as usize % MAX_ABDUCIBLES) as Abducible]
    }

    pub fn atom(self) -> Atom {
        let [low, high] = self.abducibles();
        match self.0 & (RISING | FALLING) {
            RISING => Atom::AtMost(low, high),
            FALLING => Atom::AtMost(high, low),
            _ if low == high => Atom::Boolean(low),
            _ => Atom::Equal(low, high),
        }
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_equation(self) -> bool {
        matches!(self.atom(), Atom::Equal(..))
    }

    /// `rename` must be injective.
    pub fn renamed(self, rename: impl Fn(Abducible) -> Abducible) -> Self {
        let atom = match self.atom() {
            Atom::Boolean(p) => Self::boolean(rename(p), true),
            Atom::Equal(a, b) => Self::equality(rename(a), rename(b), true),
            Atom::AtMost(a, b) => Self::at_most(rename(a), rename(b)),
        };
        atom.with_sign(self.is_positive())
    }

    pub fn with_sign(self, positive: bool) -> Self {
        Self(self.0 & !1 | u32::from(positive))
    }

    /// What it says of these abducibles.
    pub fn to_formula(self, pool: &mut Pool, abducibles: &[TermId]) -> TermId {
        let term = |k: Abducible| abducibles[k as usize];
        let atom = match self.atom() {
            Atom::Boolean(p) => term(p),
            Atom::Equal(a, b) => pool.eq(term(a), term(b)),
            Atom::AtMost(a, b) => pool.formula(Op::LessEqual, &[term(a), term(b)]),
        };
        if self.is_positive() { atom } else { pool.not(atom) }
    }
}

pub fn to_formulas(cube: &[AtomLiteral], pool: &mut Pool, abducibles: &[TermId]) -> Vec<TermId> {
    cube.iter().map(|literal| literal.to_formula(pool, abducibles)).collect()
}

impl std::ops::Not for AtomLiteral {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
