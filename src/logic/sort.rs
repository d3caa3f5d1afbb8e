//! Sorts. Each is monomorphic: a parametric declaration gives one sort per list of arguments.

use super::FunctionId;
use crate::util::id_type;
use std::rc::Rc;

id_type!(
    /// A sort in a [`Pool`](super::Pool).
    SortId
);

impl SortId {
    pub const BOOL: Self = Self::new(0);
    pub const INT: Self = Self::new(1);
    pub const REAL: Self = Self::new(2);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    Real,
    BitVec(u32),
    Array {
        index: SortId,
        element: SortId,
    },
    Opaque(OpaqueSort),
    /// A declared sort. It is a datatype if the pool has constructors for it.
    Declared {
        name: Rc<str>,
        /// Tells apart declarations that reuse a name.
        declaration: u32,
        arguments: Vec<SortId>,
    },
}

/// A sort of a theory that whysat does not interpret. It stands for any set of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OpaqueSort {
    String,
    RegLan,
    Seq(SortId),
    RoundingMode,
    /// Its numbers of bits.
    Float {
        exponent: u32,
        significand: u32,
    },
}

/// One case of a datatype, with a selector for each of its fields.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub function: FunctionId,
    pub selectors: Vec<FunctionId>,
    /// Whether its arguments leave a parameter of the datatype open, as those of `nil` do.
    pub needs_sort: bool,
}
