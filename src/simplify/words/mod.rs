//! Rewrites bit vectors at word level, where a rule does in one step what takes a search over bits thousands.
//!
//! Of the derived operators only signed division and remainder are left. A literal operand comes second.

mod bitwise;
mod equations;
mod polynomial;
mod reads;
mod slices;
mod solve;
mod sums;

pub use solve::Solved;
pub use sums::words_plainly_differ;

use super::{Simplifier, truth};
use crate::budget::Exhausted;
use crate::logic::BitOp::{self, *};
use crate::logic::{Arithmetic, Computed, MAX_WIDTH, Op, Pool, SortId, TermId, Word};
use crate::util::deep;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What the rules remember.
#[derive(Default)]
pub struct Words {
    sums: sums::Sums,
    /// The first term that had each truth table.
    by_table: FxHashMap<bitwise::Name, TermId>,
}

type Rewritten = Result<TermId, Exhausted>;

/// The arguments, if `term` applies `operator`.
fn operands<const N: usize>(pool: &Pool, term: TermId, operator: BitOp) -> Option<[TermId; N]> {
    pool.arguments(term).try_into().ok().filter(|_| pool.op(term) == Op::Bits(operator))
}

fn is_literal(pool: &Pool, term: TermId) -> bool {
    matches!(pool.op(term), Op::Word(_))
}

/// The condition and the cases, if `term` chooses between two literals.
fn literal_choice(pool: &Pool, term: TermId) -> Option<(TermId, [TermId; 2])> {
    let (Op::Ite, &[condition, then, otherwise]) = (pool.op(term), pool.arguments(term)) else { return None };
    (is_literal(pool, then) && is_literal(pool, otherwise)).then_some((condition, [then, otherwise]))
}

/// The order for the operands of a commutative operator.
fn sorted(pool: &Pool, mut terms: [TermId; 2]) -> [TermId; 2] {
    terms.sort_unstable_by_key(|&term| (is_literal(pool, term), term));
    terms
}

impl Simplifier<'_> {
    /// Applies `operator` to simplified arguments.
    pub(super) fn bits(&mut self, operator: BitOp, arguments: &[TermId]) -> Rewritten {
        self.budget.tick()?;
        if let Some(folded) = self.folded(operator, arguments)? {
            return Ok(folded);
        }
        let (a, b) = (arguments[0], arguments[arguments.len() - 1]);
        deep(|| match operator {
            Not => self.inverse(a),
            And | Or | Xor => self.bitwise(operator, a, b),
            Negate | Add | Subtract | Multiply => self.word_arithmetic(operator, a, b),
            Divide | Remainder => self.word_division(operator, a, b),
            ShiftLeft | ShiftRight | SignedShiftRight => self.shift(operator, a, b),
            Less | SignedLess => self.word_comparison(operator, a, b),
            Concat => self.concatenation(a, b),
            Extract(high, low) => self.extraction(a, high, low),
            SignExtend(count) => self.sign_extension(a, count),
            ToNatural => self.natural_of_word(a),
            FromInteger(width) => self.word_of_integer(a, width),
            // As they are, a sum can still tell that they belong together.
            SignedDivide | SignedRemainder if self.pool.as_word(b).is_none_or(|word| word.value.count_ones() > 1) => {
                Ok(self.pool.bits(operator, arguments))
            }
            _ => {
                let definition = self.pool.bit_definition(operator, arguments).expect("a derived operator");
                self.simplify_above(definition, arguments)
            }
        })
    }

    /// Simplifies a term whose `parts` are simplified already.
    fn simplify_above(&mut self, term: TermId, parts: &[TermId]) -> Rewritten {
        for &part in parts.iter() {
            self.done.insert(part, part);
        }
        self.simplify(term)
    }

    /// The result, if the arguments are literals, or one of them chooses between two.
    fn folded(&mut self, operator: BitOp, arguments: &[TermId]) -> Result<Option<TermId>, Exhausted> {
        let mut open = (0..arguments.len()).filter(|&position| !is_literal(self.pool, arguments[position]));
        let Some(position) = open.next() else {
            let [a, b] = [0, arguments.len() - 1].map(|at| self.pool.as_word(arguments[at]).expect("a literal"));
            return Ok(Some(match a.compute(operator, &b) {
                Computed::Word(word) => self.pool.word(word),
                Computed::Truth(holds) => truth(holds),
                Computed::Integer(integer) => self.pool.numeral(integer),
            }));
        };
        let (Some((condition, mut cases)), None) = (literal_choice(self.pool, arguments[position]), open.next()) else {
            return Ok(None);
        };
        // The solver takes no choice among bit vectors that are past the limit.
        let [first, last] = [0, arguments.len() - 1].map(|at| self.pool.width_of(arguments[at]));
        if operator.result_width(first, last).is_some_and(|width| width > MAX_WIDTH.into()) {
            return Ok(None);
        }
        let mut arguments: SmallVec<[TermId; 2]> = arguments.into();
        for case in &mut cases {
            arguments[position] = *case;
            *case = self.bits(operator, &arguments)?;
        }
        Ok(Some(self.ite(condition, cases[0], cases[1])))
    }

    fn inverse(&mut self, term: TermId) -> Rewritten {
        match self.pool.op(term) {
            Op::Bits(Not) => Ok(self.pool.arguments(term)[0]),
            Op::Bits(Negate | Add | Subtract) => {
                let ones = self.pool.word(Word::ones(self.pool.width_of(term)));
                self.bits(Subtract, &[ones, term])
            }
            _ => Ok(self.pool.bits(Not, &[term])),
        }
    }

    fn word_division(&mut self, operator: BitOp, a: TermId, b: TermId) -> Rewritten {
        let (width, divisor) = (self.pool.width_of(a), self.pool.as_word(b));
        if let Some(exponent) = divisor.as_ref().and_then(Word::logarithm) {
            let (operator, value) =
                if operator == Divide { (ShiftRight, exponent.into()) } else { (And, Word::ones(exponent).value) };
            let operand = self.pool.word(Word::new(value, width));
            return self.bits(operator, &[a, operand]);
        }
        Ok(match (operator, divisor) {
            (Divide, Some(divisor)) if divisor.is_zero() => self.pool.word(Word::ones(width)),
            (_, Some(divisor)) if divisor.is_zero() => a,
            (Remainder, _) if a == b || self.is_zero_word(a) => self.pool.word(Word::zero(width)),
            _ => self.pool.bits(operator, &[a, b]),
        })
    }

    fn word_comparison(&mut self, operator: BitOp, a: TermId, b: TermId) -> Rewritten {
        let width = self.pool.width_of(a);
        let least = if operator == Less { Word::zero(width) } else { Word::power(width - 1, width) };
        let (greatest, least) = (Some(least.inverted()), Some(least));
        let [left, right] = [a, b].map(|term| self.pool.as_word(term));
        if a == b || right == least || left == greatest {
            Ok(TermId::FALSE)
        } else if left == least || right == greatest {
            self.equation(a, b).map(|is_equal| self.not(is_equal))
        } else {
            Ok(self.pool.bits(operator, &[a, b]))
        }
    }

    fn natural_of_word(&mut self, term: TermId) -> Rewritten {
        match (self.pool.op(term), self.pool.arguments(term)) {
            (Op::Bits(Concat), &[high, low]) if self.is_zero_word(high) => self.bits(ToNatural, &[low]),
            (Op::Bits(FromInteger(width)), &[integer]) => {
                let modulus = self.pool.numeral(BigInt::from(1) << width);
                let remainder = self.pool.term(Op::Arithmetic(Arithmetic::Mod), &[integer, modulus], SortId::INT);
                self.simplify_above(remainder, &[integer])
            }
            _ => Ok(self.pool.bits(ToNatural, &[term])),
        }
    }

    fn word_of_integer(&mut self, integer: TermId, width: u32) -> Rewritten {
        match (self.pool.op(integer), self.pool.arguments(integer)) {
            (Op::Numeral(value), _) => Ok(self.pool.word(Word::from_integer(self.pool.value(value), width))),
            (Op::Bits(ToNatural), &[word]) => {
                let resize = width.checked_sub(self.pool.width_of(word)).map_or(Extract(width - 1, 0), ZeroExtend);
                self.bits(resize, &[word])
            }
            _ => Ok(self.pool.bits(FromInteger(width), &[integer])),
        }
    }

    fn is_zero_word(&self, term: TermId) -> bool {
        matches!(self.pool.op(term), Op::Word(value) if *self.pool.value(value) == BigInt::ZERO)
    }
}
