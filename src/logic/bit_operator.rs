//! The operators of bit vectors, and their names.

use std::borrow::Cow;

/// Each takes one or two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitOp {
    Not,
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Xnor,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    SignedDivide,
    SignedRemainder,
    SignedModulo,
    ShiftLeft,
    ShiftRight,
    SignedShiftRight,
    /// `bvugt` and the like are read with their arguments swapped.
    Less,
    LessEqual,
    SignedLess,
    SignedLessEqual,
    AddOverflows,
    SubtractOverflows,
    MultiplyOverflows,
    NegateOverflows,
    SignedAddOverflows,
    SignedSubtractOverflows,
    SignedMultiplyOverflows,
    SignedDivideOverflows,
    /// Equality, as a bit.
    Compare,
    AnyBit,
    AllBits,
    /// The first argument gives the high bits.
    Concat,
    /// The highest and the lowest position that it keeps.
    Extract(u32, u32),
    ZeroExtend(u32),
    SignExtend(u32),
    Repeat(u32),
    RotateLeft(u32),
    RotateRight(u32),
    ToNatural,
    ToInteger,
    /// An Int, modulo 2 to the power of this width.
    FromInteger(u32),
}

use BitOp::*;

const NAMES: [(&str, BitOp); 39] = [
    ("bvnot", Not),
    ("bvand", And),
    ("bvor", Or),
    ("bvxor", Xor),
    ("bvnand", Nand),
    ("bvnor", Nor),
    ("bvxnor", Xnor),
    ("bvneg", Negate),
    ("bvadd", Add),
    ("bvsub", Subtract),
    ("bvmul", Multiply),
    ("bvudiv", Divide),
    ("bvurem", Remainder),
    ("bvsdiv", SignedDivide),
    ("bvsrem", SignedRemainder),
    ("bvsmod", SignedModulo),
    ("bvshl", ShiftLeft),
    ("bvlshr", ShiftRight),
    ("bvashr", SignedShiftRight),
    ("bvult", Less),
    ("bvule", LessEqual),
    ("bvslt", SignedLess),
    ("bvsle", SignedLessEqual),
    ("bvuaddo", AddOverflows),
    ("bvusubo", SubtractOverflows),
    ("bvumulo", MultiplyOverflows),
    ("bvnego", NegateOverflows),
    ("bvsaddo", SignedAddOverflows),
    ("bvssubo", SignedSubtractOverflows),
    ("bvsmulo", SignedMultiplyOverflows),
    ("bvsdivo", SignedDivideOverflows),
    ("bvcomp", Compare),
    ("bvredor", AnyBit),
    ("bvredand", AllBits),
    ("concat", Concat),
    ("sbv_to_int", ToInteger),
    ("bv2nat", ToNatural),
    ("bv2int", ToNatural),
    ("ubv_to_int", ToNatural),
];

impl BitOp {
    /// The operator of that name that has no indices.
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|(known, _)| *known == name).map(|&(_, operator)| operator)
    }

    pub fn name(self) -> Cow<'static, str> {
        match self {
            Extract(high, low) => format!("(_ extract {high} {low})").into(),
            ZeroExtend(count) => format!("(_ zero_extend {count})").into(),
            SignExtend(count) => format!("(_ sign_extend {count})").into(),
            Repeat(count) => format!("(_ repeat {count})").into(),
            RotateLeft(count) => format!("(_ rotate_left {count})").into(),
            RotateRight(count) => format!("(_ rotate_right {count})").into(),
            FromInteger(width) => format!("(_ int2bv {width})").into(),
            _ => NAMES.iter().find(|(_, known)| *known == self).expect("a named operator").0.into(),
        }
    }

    /// Whether its result is a truth value.
    pub fn is_test(self) -> bool {
        matches!(self, Less | LessEqual | SignedLess | SignedLessEqual | NegateOverflows)
            || matches!(self, AddOverflows | SubtractOverflows | MultiplyOverflows | SignedDivideOverflows)
            || matches!(self, SignedAddOverflows | SignedSubtractOverflows | SignedMultiplyOverflows)
    }

    /// The width of the result, if that is a bit vector, from the widths of the first and the last argument.
    pub fn result_width(self, first: u32, last: u32) -> Option<u64> {
        let [first, last] = [first, last].map(u64::from);
        Some(match self {
            ToNatural | ToInteger => return None,
            _ if self.is_test() => return None,
            Compare | AnyBit | AllBits => 1,
            Concat => first + last,
            Extract(high, low) => u64::from(high - low) + 1,
            ZeroExtend(count) | SignExtend(count) => first + u64::from(count),
            Repeat(count) => first * u64::from(count),
            FromInteger(width) => width.into(),
            _ => first,
        })
    }
}
