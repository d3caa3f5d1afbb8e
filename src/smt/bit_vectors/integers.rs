//! The conversions to and from Int.
//!
//! Arithmetic sees a bit vector as a sum of digits, one for each gate. That is exact, but a proof would have to try
//! the digits' values one by one. So it is also told what sums, comparisons and the like mean for the whole numbers.

use super::BitVectors;
use super::circuits::Bits;
use super::gates::Signal;
use crate::budget::Exhausted;
use crate::logic::BitOp::*;
use crate::logic::{Arithmetic, Op, Pool, SortId, TermId};
use crate::number::{Linear, Rational};
use crate::smt::{Core, Lit};
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

type Form = Linear<TermId>;

#[derive(Default)]
pub struct Integers {
    digits: FxHashMap<Signal, TermId>,
    /// The bit vectors that arithmetic knows.
    converted: FxHashSet<TermId>,
    /// The comparisons and equations that it does not, and how many of those and of the bit vectors were last seen.
    relations: Vec<(Op, [TermId; 2], Lit)>,
    seen: (usize, usize),
}

impl Integers {
    pub fn add_relation(&mut self, op: Op, sides: [TermId; 2], literal: Lit) {
        self.relations.push((op, sides, literal));
    }
}

fn power(exponent: u32) -> Rational {
    (BigInt::from(1) << exponent).into()
}

/// The number of `word`, read without a sign.
fn natural(pool: &mut Pool, word: TermId) -> Form {
    match pool.op(word) {
        Op::Word(value) => Form::new(Vec::new(), pool.value(value).into()),
        _ => Form::of(pool.bits(ToNatural, &[word])),
    }
}

/// `operator` is `div` or `mod`.
fn divided(pool: &mut Pool, operator: Arithmetic, dividend: Form, divisor: &Rational) -> Form {
    let operands = [dividend.to_term(pool, SortId::INT), divisor.to_term(pool, SortId::INT)];
    Form::of(pool.term(Op::Arithmetic(operator), &operands, SortId::INT))
}

fn equate(core: &mut Core, term: TermId, value: Form) {
    let value = value.to_term(&mut core.pool, SortId::INT);
    let are_equal = core.equality(term, value);
    core.add_clause(&[are_equal]);
}

impl BitVectors {
    /// `term` converts a bit vector to an Int.
    pub(super) fn define_integer(&mut self, core: &mut Core, term: TermId) -> Result<(), Exhausted> {
        let word = core.pool.arguments(term)[0];
        if core.pool.op(term) == Op::Bits(ToInteger) {
            return self.signed(core, word).map(|value| equate(core, term, value));
        }
        self.integers.converted.insert(word);
        let bits = self.bits(core, word)?;
        let sum = self.sum_of_digits(core, &bits)?;
        for value in [sum].into_iter().chain(self.by_operator(core, word)?) {
            equate(core, term, value);
        }
        Ok(())
    }

    /// `term` converts an Int to a bit vector. It gets its meaning through its own number.
    pub(super) fn bits_of_integer(&mut self, core: &mut Core, term: TermId) -> Bits {
        let number = core.pool.bits(ToNatural, &[term]);
        core.node(number);
        (0..core.pool.width_of(term)).map(|_| self.gates.free(false)).collect()
    }

    /// The number of `word` by those of its operands, if that is linear.
    fn by_operator(&mut self, core: &mut Core, word: TermId) -> Result<Option<Form>, Exhausted> {
        let (pool, arguments) = (&core.pool, core.pool.arguments(word));
        let (Op::Bits(operator), Some(&a), Some(&b)) = (pool.op(word), arguments.first(), arguments.last()) else {
            return Ok(None);
        };
        let modulus = power(pool.width_of(word));
        let literal =
            pool.as_word(b).filter(|word| !word.is_zero()).map(|word| Rational::from(BigInt::from(word.value)));
        let pool = &mut core.pool;
        Ok(Some(match (operator, literal) {
            (FromInteger(_), _) => divided(pool, Arithmetic::Mod, Form::of(a), &modulus),
            (Multiply, Some(factor)) => {
                let product = natural(pool, a).scaled(&factor);
                divided(pool, Arithmetic::Mod, product, &modulus)
            }
            (Divide | Remainder, Some(divisor)) => {
                let dividend = natural(pool, a);
                divided(pool, if operator == Divide { Arithmetic::Div } else { Arithmetic::Mod }, dividend, &divisor)
            }
            (Add | Subtract | Negate, _) => {
                let sign = if operator == Add { Rational::ONE } else { Rational::MINUS_ONE };
                let (mut first, second) = (natural(pool, a), natural(pool, b));
                let [mut a, b] = self.operands(core, word)?;
                if operator == Negate {
                    first = Form::default();
                    a.fill(Signal::FALSE);
                }
                let gates = &mut self.gates;
                let wraps =
                    if operator == Add { gates.add(&mut a, &b, Signal::FALSE) } else { !gates.subtract(&mut a, &b) };
                first.plus(&second, &sign).plus(&self.sum_of_digits(core, &[wraps])?, &-(sign * modulus))
            }
            _ => return Ok(None),
        }))
    }

    /// Restates each comparison and equation once arithmetic knows both of its sides.
    pub(super) fn relate_integers(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        let Integers { converted, relations, seen, .. } = &mut self.integers;
        if converted.is_empty() {
            return Ok(());
        }
        let is_known = |side: &TermId| converted.contains(side) || matches!(core.pool.op(*side), Op::Word(_));
        let start = if seen.1 == converted.len() { seen.0 } else { 0 };
        let due = Vec::from_iter(relations.extract_if(start.., |(_, sides, _)| sides.iter().all(is_known)));
        *seen = (relations.len(), converted.len());
        for (op, [left, right], literal) in due {
            core.budget.tick()?;
            let sides = match op {
                Op::Bits(SignedLess) => [self.signed(core, left)?, self.signed(core, right)?],
                _ => [left, right].map(|side| natural(&mut core.pool, side)),
            };
            let sides = sides.map(|side| side.to_term(&mut core.pool, SortId::INT));
            let relation = core.pool.formula(if op == Op::Eq { op } else { Op::Less }, &sides);
            let relation = core.literal(relation);
            core.add_equivalence(literal, relation);
        }
        Ok(())
    }

    fn signed(&mut self, core: &mut Core, word: TermId) -> Result<Form, Exhausted> {
        let bits = self.bits(core, word)?;
        let sign = self.sum_of_digits(core, &bits[bits.len() - 1..])?;
        Ok(natural(&mut core.pool, word).plus(&sign, &-power(bits.len() as u32)))
    }

    fn sum_of_digits(&mut self, core: &mut Core, bits: &[Signal]) -> Result<Form, Exhausted> {
        let (mut digits, mut constant) = (Vec::new(), Rational::ZERO);
        for (position, &bit) in (0..).zip(bits).filter(|&(_, &bit)| bit != Signal::FALSE) {
            core.budget.tick()?;
            let mut weight = power(position);
            if bit.is_negated() {
                constant += &weight;
                weight = -weight;
            }
            if !bit.is_constant() {
                digits.push((self.digit(core, bit.negated_if(bit.is_negated())), weight));
            }
        }
        Ok(Form::new(digits, constant))
    }

    /// An Int that is 1 where `signal` holds, and 0 elsewhere.
    fn digit(&mut self, core: &mut Core, signal: Signal) -> TermId {
        *self.integers.digits.entry(signal).or_insert_with(|| {
            let digit = core.pool.fresh_term("bit", &[], SortId::INT);
            let [zero, one] = [0, 1].map(|value| core.pool.numeral(value.into()));
            let [lower, upper, is_set] = [[zero, digit], [digit, one], [one, digit]].map(|sides| {
                let bound = core.pool.formula(Op::LessEqual, &sides);
                core.literal(bound)
            });
            [lower, upper].into_iter().for_each(|bound| core.add_clause(&[bound]));
            self.gates.tie(core, is_set, signal);
            digit
        })
    }
}
