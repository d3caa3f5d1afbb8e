//! The conversions to and from Int. Arithmetic sees a bit vector as a sum of digits, one for each gate.

use super::BitVectors;
use super::circuits::Bits;
use super::gates::Signal;
use crate::budget::Exhausted;
use crate::logic::{Arithmetic, BitOp, Op, SortId, TermId};
use crate::number::{Linear, Rational};
use crate::smt::Core;
use num_bigint::BigInt;

fn power(exponent: usize) -> Rational {
    (BigInt::from(1) << exponent).into()
}

fn equate(core: &mut Core, term: TermId, value: Linear<TermId>) {
    let value = value.to_term(&mut core.pool, SortId::INT);
    let are_equal = core.equality(term, value);
    core.add_clause(&[are_equal]);
}

impl BitVectors {
    /// `term` converts a bit vector to an Int.
    pub(super) fn define_integer(&mut self, core: &mut Core, term: TermId) -> Result<(), Exhausted> {
        let bits = self.bits(core, core.pool.arguments(term)[0])?;
        let value = self.number(core, &bits, core.pool.op(term) == Op::Bits(BitOp::ToInteger))?;
        equate(core, term, value);
        Ok(())
    }

    /// `term` converts an Int to a bit vector.
    pub(super) fn bits_of_integer(&mut self, core: &mut Core, term: TermId) -> Result<Bits, Exhausted> {
        let bits = Bits::from_iter((0..core.pool.width_of(term)).map(|_| self.gates.free(false)));
        let operands = [core.pool.arguments(term)[0], power(bits.len()).to_term(&mut core.pool, SortId::INT)];
        let remainder = core.pool.term(Op::Arithmetic(Arithmetic::Mod), &operands, SortId::INT);
        let value = self.number(core, &bits, false)?;
        equate(core, remainder, value);
        Ok(bits)
    }

    fn number(&mut self, core: &mut Core, bits: &[Signal], is_signed: bool) -> Result<Linear<TermId>, Exhausted> {
        let (mut digits, mut constant) = (Vec::new(), Rational::ZERO);
        for (position, &bit) in bits.iter().enumerate().filter(|&(_, &bit)| bit != Signal::FALSE) {
            core.budget.tick()?;
            let mut weight = if is_signed && position + 1 == bits.len() { -power(position) } else { power(position) };
            if bit.is_negated() {
                constant += &weight;
                weight = -weight;
            }
            if !bit.is_constant() {
                digits.push((self.digit(core, bit.negated_if(bit.is_negated())), weight));
            }
        }
        Ok(Linear::new(digits, constant))
    }

    /// An Int that is 1 where `signal` holds, and 0 elsewhere.
    fn digit(&mut self, core: &mut Core, signal: Signal) -> TermId {
        *self.digits.entry(signal).or_insert_with(|| {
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
