//! The nodes of terms. Formulas are terms of sort Bool.

use super::{FunctionId, SortId};
use crate::util::id_type;
use smallvec::SmallVec;

id_type!(
    /// A hash-consed term in a [`Pool`](super::Pool). Its arguments have smaller ids.
    TermId
);
id_type!(
    /// An integer of any size in a [`Pool`](super::Pool).
    NumeralId
);

impl TermId {
    pub const TRUE: Self = Self::new(0);
    pub const FALSE: Self = Self::new(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    True,
    False,
    Not,
    And,
    Or,
    /// Binary. Between formulas it is equivalence.
    Eq,
    Distinct,
    Ite,
    /// The arguments are the bound variables, then the body.
    Forall,
    Exists,
    /// A function, a constant or a variable.
    Apply(FunctionId),
    /// The tester of a constructor.
    Is(FunctionId),
    Select,
    Store,
    /// The array that holds its argument everywhere.
    ConstArray,
    /// An Int, possibly negative.
    Numeral(NumeralId),
    /// The sum of Int terms.
    Add,
    /// The negation of one Int term.
    Negate,
    /// The product of Int terms.
    Multiply,
    /// An Int term plus a constant other than 0. Only simplification builds it.
    Offset(NumeralId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub op: Op,
    pub sort: SortId,
    pub arguments: SmallVec<[TermId; 4]>,
}
