//! The derived operators of bit vectors, in terms of the basic ones.

use super::BitOp::{self, *};
use super::{Op, Pool, SortId, TermId, Word};
use num_bigint::BigInt;

impl Pool {
    /// An equal term without this operator at its head, unless the operator is basic.
    pub fn bit_definition(&mut self, operator: BitOp, arguments: &[TermId]) -> Option<TermId> {
        let (a, b) = (arguments[0], arguments[arguments.len() - 1]);
        let width = self.width_of(a);
        Some(match operator {
            Not | And | Or | Xor | Negate | Add | Subtract | Multiply | Divide | Remainder => return None,
            ShiftLeft | ShiftRight | SignedShiftRight | Less | SignedLess => return None,
            Concat | Extract(..) | SignExtend(_) | ToNatural | FromInteger(_) => return None,
            Nand => self.inverse_of(And, a, b),
            Nor => self.inverse_of(Or, a, b),
            Xnor => self.inverse_of(Xor, a, b),
            LessEqual | SignedLessEqual => {
                let greater = self.bits(if operator == LessEqual { Less } else { SignedLess }, &[b, a]);
                self.not(greater)
            }
            SignedDivide | SignedRemainder | SignedModulo => self.signed_division(operator, a, b),
            Compare => {
                let is_equal = self.eq(a, b);
                self.bit_of(is_equal)
            }
            AllBits => {
                let is_full = self.equals_word(a, Word::ones(width));
                self.bit_of(is_full)
            }
            AnyBit => {
                let inverse = self.bits(Not, &[a]);
                let is_zero = self.bits(AllBits, &[inverse]);
                self.bits(Not, &[is_zero])
            }
            ZeroExtend(0) | Repeat(1) => a,
            ZeroExtend(count) => {
                let zeros = self.word(Word::zero(count));
                self.bits(Concat, &[zeros, a])
            }
            Repeat(count) => {
                let halves = [count - count / 2, count / 2].map(|count| self.bits(Repeat(count), &[a]));
                self.bits(Concat, &halves)
            }
            RotateLeft(count) if count % width == 0 => a,
            RotateLeft(count) => {
                let cut = width - count % width;
                let parts = [Extract(cut - 1, 0), Extract(width - 1, cut)].map(|part| self.bits(part, &[a]));
                self.bits(Concat, &parts)
            }
            RotateRight(count) => self.bits(RotateLeft(width - count % width), &[a]),
            ToInteger => {
                let (natural, is_negative) = (self.bits(ToNatural, &[a]), self.is_negative_word(a));
                let modulus = self.numeral(-(BigInt::from(1) << width));
                let wrapped = self.term(Op::Add, &[natural, modulus], SortId::INT);
                self.term(Op::Ite, &[is_negative, wrapped, natural], SortId::INT)
            }
            _ => self.overflow(operator, a, b),
        })
    }

    fn overflow(&mut self, operator: BitOp, a: TermId, b: TermId) -> TermId {
        let width = self.width_of(a);
        match operator {
            AddOverflows => {
                let room = self.bits(Not, &[a]);
                self.bits(Less, &[room, b])
            }
            SubtractOverflows => self.bits(Less, &[a, b]),
            NegateOverflows => self.equals_word(a, Word::power(width - 1, width)),
            SignedDivideOverflows => {
                let parts = [self.bits(NegateOverflows, &[a]), self.equals_word(b, Word::ones(width))];
                self.formula(Op::And, &parts)
            }
            SignedAddOverflows | SignedSubtractOverflows => {
                let result = self.bits(if operator == SignedAddOverflows { Add } else { Subtract }, &[a, b]);
                let [a, b, result] = [a, b, result].map(|term| self.is_negative_word(term));
                let b = if operator == SignedAddOverflows { b } else { self.not(b) };
                let flipped = self.not(result);
                let parts = [self.eq(a, b), self.eq(a, flipped)];
                self.formula(Op::And, &parts)
            }
            MultiplyOverflows | SignedMultiplyOverflows => {
                let extend = if operator == MultiplyOverflows { ZeroExtend(width) } else { SignExtend(width) };
                let factors = [a, b].map(|factor| self.bits(extend, &[factor]));
                let exact = self.bits(Multiply, &factors);
                let kept = self.bits(Extract(width - 1, 0), &[exact]);
                let kept = self.bits(extend, &[kept]);
                let [high, expected] = [exact, kept].map(|term| self.bits(Extract(2 * width - 1, width), &[term]));
                let fits = self.eq(high, expected);
                self.not(fits)
            }
            _ => unreachable!("{operator:?} tests no overflow"),
        }
    }

    fn signed_division(&mut self, operator: BitOp, a: TermId, b: TermId) -> TermId {
        let signs = [a, b].map(|term| self.is_negative_word(term));
        let signs_agree = self.eq(signs[0], signs[1]);
        if operator == SignedModulo {
            let remainder = self.bits(SignedRemainder, &[a, b]);
            let is_exact = self.equals_word(remainder, Word::zero(self.width_of(a)));
            let (stays, moved) = (self.formula(Op::Or, &[is_exact, signs_agree]), self.bits(Add, &[remainder, b]));
            return self.term(Op::Ite, &[stays, remainder, moved], self.sort_of(a));
        }
        let magnitudes = [self.negated_if(signs[0], a), self.negated_if(signs[1], b)];
        let (unsigned, is_negative) =
            if operator == SignedDivide { (Divide, self.not(signs_agree)) } else { (Remainder, signs[0]) };
        let magnitude = self.bits(unsigned, &magnitudes);
        self.negated_if(is_negative, magnitude)
    }

    fn negated_if(&mut self, condition: TermId, term: TermId) -> TermId {
        let negated = self.bits(Negate, &[term]);
        self.term(Op::Ite, &[condition, negated, term], self.sort_of(term))
    }

    fn inverse_of(&mut self, operator: BitOp, a: TermId, b: TermId) -> TermId {
        let plain = self.bits(operator, &[a, b]);
        self.bits(Not, &[plain])
    }

    fn is_negative_word(&mut self, term: TermId) -> TermId {
        self.has_bit(term, self.width_of(term) - 1)
    }

    /// The formula that says that this bit of `term` is set.
    pub fn has_bit(&mut self, term: TermId, position: u32) -> TermId {
        let bit = self.bits(Extract(position, position), &[term]);
        self.equals_word(bit, Word::ones(1))
    }

    pub fn equals_word(&mut self, term: TermId, word: Word) -> TermId {
        let literal = self.word(word);
        self.eq(term, literal)
    }

    /// The bit that is set where `formula` holds.
    pub fn bit_of(&mut self, formula: TermId) -> TermId {
        let [set, clear] = [Word::ones(1), Word::zero(1)].map(|word| self.word(word));
        self.term(Op::Ite, &[formula, set, clear], self.sort_of(set))
    }
}
