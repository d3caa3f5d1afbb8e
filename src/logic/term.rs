//! The ids and operators of terms. Formulas are terms of sort Bool.

use super::{BitOp, FunctionId};
use crate::util::id_type;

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
    /// The body of a quantifier, then its hints. It means what the body does.
    Hinted,
    Hint(Hint),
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
    /// A Real: a numerator and a positive denominator, in lowest terms.
    Ratio(NumeralId, NumeralId),
    /// The sum of Int terms, or of Real ones.
    Add,
    Negate,
    Multiply,
    /// Binary, like `LessEqual`. `>` and `>=` are read with their arguments swapped.
    Less,
    LessEqual,
    Arithmetic(Arithmetic),
    /// An Int term plus a constant other than 0. Only simplification builds it.
    Offset(NumeralId),
    /// A bit-vector literal, read as a natural number. Its sort has the width.
    Word(NumeralId),
    Bits(BitOp),
}

/// An operator of Int or Real that is no sum, product or comparison. Each is unary or binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// Of Reals.
    Divide,
    Div,
    Mod,
    Rem,
    Abs,
    Power,
    ToReal,
    ToInt,
    IsInt,
}

impl Arithmetic {
    pub fn name(self) -> &'static str {
        match self {
            Self::Divide => "/",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::Rem => "rem",
            Self::Abs => "abs",
            Self::Power => "^",
            Self::ToReal => "to_real",
            Self::ToInt => "to_int",
            Self::IsInt => "is_int",
        }
    }
}

/// Advice on how to instantiate a quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hint {
    /// Its arguments are the terms of one `:pattern`.
    Pattern,
    /// Its argument must not be inferred as a pattern.
    NoPattern,
    Weight(u16),
    /// Its argument is a constant that has the quantifier's `:qid` as its name.
    Name,
}
