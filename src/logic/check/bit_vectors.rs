//! The literals and operators of bit vectors. Past `MAX_WIDTH` they are uninterpreted.

use super::Environment;
use super::call::Call;
use super::literals::natural;
use crate::fault::{Checked, Fault};
use crate::logic::{BitOp, MAX_WIDTH, Sort, SortId, TermId, Word};
use crate::syntax::{Kind, Sexp, number_kind};
use num_bigint::BigUint;

/// The comparison that `name` is with its arguments swapped.
fn converse(name: &str) -> Option<BitOp> {
    match name {
        "bvugt" => Some(BitOp::Less),
        "bvuge" => Some(BitOp::LessEqual),
        "bvsgt" => Some(BitOp::SignedLess),
        "bvsge" => Some(BitOp::SignedLessEqual),
        _ => None,
    }
}

fn bad_width(at: Sexp) -> Fault {
    at.instead_of("a bit vector whose width is from 1 to 2^32 - 1")
}

impl Environment {
    pub(super) fn bit_vector_sort(&mut self, width: u64, at: Sexp) -> Checked<SortId> {
        let width = u32::try_from(width).ok().filter(|&width| width > 0).ok_or_else(|| bad_width(at))?;
        Ok(self.pool.add_sort(Sort::BitVec(width)))
    }

    /// As in Z3, a value that is too large wraps around.
    pub(super) fn bit_vector_literal(&mut self, value: BigUint, width: u64, at: Sexp) -> Checked<TermId> {
        let sort = self.bit_vector_sort(width, at)?;
        let word = Word::new(value, width as u32);
        Ok(if word.width <= MAX_WIDTH { self.pool.word(word) } else { self.opaque(word.to_string(), &[], sort) })
    }

    fn width(&self, call: &Call, index: usize) -> Checked<u32> {
        match self.pool.width_of(call.arguments[index]) {
            0 => Err(self.argument_fault(call, index, "a bit vector")),
            width => Ok(width),
        }
    }

    fn bit_operation(&mut self, operator: BitOp, arguments: &[TermId], at: Sexp) -> Checked<TermId> {
        let [first, last] = [0, arguments.len() - 1].map(|position| self.pool.width_of(arguments[position]));
        let width = operator.result_width(first, last);
        let sort = match width {
            Some(width) => self.bit_vector_sort(width, at)?,
            None if operator.is_test() => SortId::BOOL,
            None => SortId::INT,
        };
        Ok(if width.unwrap_or(0).max(first.into()) <= MAX_WIDTH.into() {
            self.pool.bits(operator, arguments)
        } else {
            self.opaque(operator.name(), arguments, sort)
        })
    }

    pub(super) fn apply_bit_vector(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        use BitOp::*;
        let converse = converse(call.name);
        let Some(operator) = converse.or_else(|| BitOp::named(call.name)) else { return Ok(None) };
        let is_unary = matches!(operator, Not | Negate | NegateOverflows | AnyBit | AllBits | ToNatural | ToInteger);
        match operator {
            And | Or | Xor | Xnor | Add | Subtract | Multiply | Concat => call.takes_at_least(1)?,
            _ => call.takes(if is_unary { 1 } else { 2 })?,
        }
        self.width(call, 0)?;
        if operator == Concat {
            (1..call.arguments.len()).try_for_each(|index| self.width(call, index).map(drop))?;
        } else {
            self.expect_each(call, 1, self.pool.sort_of(call.arguments[0]))?;
        }
        let arguments = &call.arguments;
        if is_unary {
            self.bit_operation(operator, arguments, call.head)
        } else if converse.is_some() {
            self.bit_operation(operator, &[arguments[1], arguments[0]], call.head)
        } else {
            let join = |left, &right| self.bit_operation(operator, &[left, right], call.head);
            arguments[1..].iter().try_fold(arguments[0], join)
        }
        .map(Some)
    }

    pub(super) fn apply_indexed_bit_vector(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        if let Some(digits) = call.name.strip_prefix("bv").filter(|digits| number_kind(digits) == Some(Kind::Numeral)) {
            let [width] = call.expect_indices()?;
            call.takes(0)?;
            let value = natural(digits, 10, call.head)?;
            return self.bit_vector_literal(value, width.expect_count()?.into(), width).map(Some);
        }
        let only_index = |call: &Call| call.expect_indices().and_then(|[index]| index.expect_count());
        let operator = match call.name {
            "extract" => {
                let [high, low] = call.expect_indices()?;
                BitOp::Extract(high.expect_count()?, low.expect_count()?)
            }
            "int2bv" | "int_to_bv" | "nat2bv" => BitOp::FromInteger(only_index(call)?),
            "zero_extend" => BitOp::ZeroExtend(only_index(call)?),
            "sign_extend" => BitOp::SignExtend(only_index(call)?),
            "repeat" => BitOp::Repeat(only_index(call)?),
            "rotate_left" => BitOp::RotateLeft(only_index(call)?),
            "rotate_right" => BitOp::RotateRight(only_index(call)?),
            _ => return Ok(None),
        };
        if let BitOp::FromInteger(_) = operator {
            self.expect_arguments(call, &[SortId::INT])?;
        } else {
            call.takes(1)?;
            let width = self.width(call, 0)?;
            if matches!(operator, BitOp::Extract(high, low) if low > high || high >= width) {
                return Err(call.needs("indices i and j with width > i >= j"));
            }
        }
        self.bit_operation(operator, &call.arguments, call.head).map(Some)
    }
}
