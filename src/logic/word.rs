//! Words, the values of bit vectors, and what SMT-LIB's operators give on them.

use super::{BitOp, Op, Pool, Sort, SortId, TermId};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::fmt;

/// On a wider bit vector, the operators and literals are uninterpreted.
pub const MAX_WIDTH: u32 = 65_536;
/// A wider word is printed as a numeral, which is short if its value is small.
const MAX_SPELLED_WIDTH: u32 = 512;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word {
    pub width: u32,
    /// Less than 2 to the power of the width.
    pub value: BigUint,
}

/// The result of an operator.
#[derive(Debug, PartialEq, Eq)]
pub enum Computed {
    Word(Word),
    Truth(bool),
    Integer(BigInt),
}

impl Word {
    /// Keeps the low bits of `value`.
    pub fn new(value: impl Into<BigUint>, width: u32) -> Self {
        let value = value.into();
        Self { width, value: if value.bits() > width.into() { value & Self::ones(width).value } else { value } }
    }

    pub fn zero(width: u32) -> Self {
        Self { width, value: BigUint::ZERO }
    }

    pub fn ones(width: u32) -> Self {
        Self { width, value: (BigUint::one() << width) - 1u8 }
    }

    /// The word in which only this bit is set.
    pub fn power(position: u32, width: u32) -> Self {
        Self::new(BigUint::one() << position, width)
    }

    /// In two's complement.
    pub fn from_integer(integer: &BigInt, width: u32) -> Self {
        let magnitude = Self::new(integer.magnitude().clone(), width);
        if integer.is_negative() { magnitude.negated() } else { magnitude }
    }

    pub fn is_zero(&self) -> bool {
        self.value.is_zero()
    }

    pub fn is_ones(&self) -> bool {
        self.value.count_ones() == u64::from(self.width)
    }

    pub fn bit(&self, position: u32) -> bool {
        self.value.bit(position.into())
    }

    pub fn is_negative(&self) -> bool {
        self.bit(self.width - 1)
    }

    /// `k`, if the value is 2 to the power of `k`.
    pub fn logarithm(&self) -> Option<u32> {
        (self.value.count_ones() == 1).then(|| self.value.bits() as u32 - 1)
    }

    /// How far a shift by this word moves the bits: at most the width.
    pub fn distance(&self) -> u32 {
        self.value.to_u32().map_or(self.width, |distance| distance.min(self.width))
    }

    pub fn signed(&self) -> BigInt {
        if self.is_negative() { -BigInt::from(self.negated().value) } else { self.value.clone().into() }
    }

    pub fn inverted(&self) -> Self {
        Self { width: self.width, value: Self::ones(self.width).value ^ &self.value }
    }

    pub fn negated(&self) -> Self {
        Self::new((BigUint::one() << self.width) - &self.value, self.width)
    }

    /// The word whose product with this one is 1. Only an odd one has it.
    pub fn reciprocal(&self) -> Option<Self> {
        let one = Self::new(1u8, self.width);
        let mut guess = Some(self.clone()).filter(|word| word.bit(0))?;
        // Each step of Newton's method doubles the number of bits that are right.
        while let error = one.apply(BitOp::Subtract, &self.apply(BitOp::Multiply, &guess))
            && !error.is_zero()
        {
            guess = guess.apply(BitOp::Add, &guess.apply(BitOp::Multiply, &error));
        }
        Some(guess)
    }

    pub fn extract(&self, high: u32, low: u32) -> Self {
        Self::new(&self.value >> low, high - low + 1)
    }

    /// `operator` is not `FromInteger`. If it has one argument, `other` does not count.
    pub fn compute(&self, operator: BitOp, other: &Self) -> Computed {
        use BitOp::*;
        let (a, b, width) = (&self.value, &other.value, self.width);
        let signed_overflow = |exact: BigInt| Self::from_integer(&exact, width).signed() != exact;
        Computed::Truth(match operator {
            Less | SubtractOverflows => a < b,
            LessEqual => a <= b,
            SignedLess => self.signed() < other.signed(),
            SignedLessEqual => self.signed() <= other.signed(),
            AddOverflows => (a + b).bits() > width.into(),
            MultiplyOverflows => (a * b).bits() > width.into(),
            NegateOverflows => signed_overflow(-self.signed()),
            SignedAddOverflows => signed_overflow(self.signed() + other.signed()),
            SignedSubtractOverflows => signed_overflow(self.signed() - other.signed()),
            SignedMultiplyOverflows => signed_overflow(self.signed() * other.signed()),
            SignedDivideOverflows => !other.is_zero() && signed_overflow(self.signed() / other.signed()),
            ToNatural => return Computed::Integer(a.clone().into()),
            ToInteger => return Computed::Integer(self.signed()),
            _ => return Computed::Word(self.apply(operator, other)),
        })
    }

    /// As [`compute`](Self::compute), for an operator whose result is a word.
    pub fn apply(&self, operator: BitOp, other: &Self) -> Self {
        use BitOp::*;
        let (a, b, width) = (&self.value, &other.value, self.width);
        let (unsigned, signed) = (|value| Self::new(value, width), |value| Self::from_integer(&value, width));
        match operator {
            Not => self.inverted(),
            And => unsigned(a & b),
            Or => unsigned(a | b),
            Xor => unsigned(a ^ b),
            Nand => unsigned(a & b).inverted(),
            Nor => unsigned(a | b).inverted(),
            Xnor => unsigned(a ^ b).inverted(),
            Negate => self.negated(),
            Add => unsigned(a + b),
            Subtract => unsigned(a + other.negated().value),
            Multiply => unsigned(a * b),
            SignedDivide if b.is_zero() && self.is_negative() => Self::new(1u8, width),
            Divide | SignedDivide if b.is_zero() => Self::ones(width),
            Remainder | SignedRemainder | SignedModulo if b.is_zero() => self.clone(),
            Divide => unsigned(a / b),
            Remainder => unsigned(a % b),
            SignedDivide => signed(self.signed() / other.signed()),
            SignedRemainder => signed(self.signed() % other.signed()),
            SignedModulo => signed(self.signed().mod_floor(&other.signed())),
            ShiftLeft => unsigned(a << other.distance()),
            ShiftRight => unsigned(a >> other.distance()),
            SignedShiftRight => signed(self.signed() >> other.distance()),
            Compare => Self::new(a == b, 1),
            AnyBit => Self::new(!self.is_zero(), 1),
            AllBits => Self::new(self.is_ones(), 1),
            Concat => Self::new((a << other.width) | b, width + other.width),
            Extract(high, low) => self.extract(high, low),
            ZeroExtend(count) => Self::new(a.clone(), width + count),
            SignExtend(count) => Self::from_integer(&self.signed(), width + count),
            Repeat(count) => Self::new(Self::ones(width * count).value / Self::ones(width).value * a, width * count),
            RotateLeft(count) => unsigned((a << (count % width)) | (a >> (width - count % width))),
            RotateRight(count) => self.apply(RotateLeft(width - count % width), other),
            _ => unreachable!("{operator:?} takes no words to a word"),
        }
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (value, width) = (&self.value, self.width as usize);
        match width % 4 {
            _ if self.width > MAX_SPELLED_WIDTH => write!(f, "(_ bv{value} {width})"),
            0 => write!(f, "#x{value:0digits$x}", digits = width / 4),
            _ => write!(f, "#b{value:0width$b}"),
        }
    }
}

impl Pool {
    /// The width, if `sort` is that of bit vectors within [`MAX_WIDTH`].
    pub fn word_width(&self, sort: SortId) -> Option<u32> {
        match *self.sort(sort) {
            Sort::BitVec(width @ ..=MAX_WIDTH) => Some(width),
            _ => None,
        }
    }

    /// The width of a bit vector, and 0 for any other term.
    pub fn width_of(&self, term: TermId) -> u32 {
        if let Sort::BitVec(width) = *self.sort(self.sort_of(term)) { width } else { 0 }
    }

    /// Whether a value of `sort` may have a bit vector in it.
    pub fn holds_words(&self, sort: SortId) -> bool {
        self.sorts_within([sort]).iter().any(|&part| self.word_width(part).is_some())
    }

    /// The literal.
    pub fn word(&mut self, word: Word) -> TermId {
        let (value, sort) = (self.add_numeral(word.value.into()), self.add_sort(Sort::BitVec(word.width)));
        self.term(Op::Word(value), &[], sort)
    }

    /// The value, if `term` is a literal.
    pub fn as_word(&self, term: TermId) -> Option<Word> {
        let Op::Word(value) = self.op(term) else { return None };
        Some(Word { width: self.width_of(term), value: self.value(value).magnitude().clone() })
    }

    /// Applies `operator`, and works out the sort.
    pub fn bits(&mut self, operator: BitOp, arguments: &[TermId]) -> TermId {
        let [first, last] = [0, arguments.len() - 1].map(|position| self.width_of(arguments[position]));
        let sort = match operator.result_width(first, last) {
            Some(width) if width == u64::from(first) => self.sort_of(arguments[0]),
            Some(width) => self.add_sort(Sort::BitVec(width as u32)),
            None if operator.is_test() => SortId::BOOL,
            None => SortId::INT,
        };
        self.term(Op::Bits(operator), arguments, sort)
    }
}
