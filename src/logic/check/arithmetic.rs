//! The operators of Int and Real. Only sums and products of Ints are interpreted.

use super::Environment;
use super::call::Call;
use super::literals::natural;
use crate::fault::Checked;
use crate::logic::{Op, SortId, TermId};
use crate::syntax::Kind;
use num_traits::{Signed, Zero};

/// Name, argument sort and result sort.
const CONVERSIONS: [(&str, SortId, SortId); 2] =
    [("to_int", SortId::REAL, SortId::INT), ("is_int", SortId::REAL, SortId::BOOL)];
const DIVISIONS: [(&str, SortId); 4] =
    [("div", SortId::INT), ("mod", SortId::INT), ("rem", SortId::INT), ("/", SortId::REAL)];

impl Environment {
    pub(super) fn apply_arithmetic(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        if let Some(&(name, parameter, result)) = CONVERSIONS.iter().find(|(name, ..)| *name == call.name) {
            self.expect_arguments(call, &[parameter])?;
            return Ok(Some(self.opaque(name, &call.arguments, result)));
        }
        if let Some(&(name, sort)) = DIVISIONS.iter().find(|(name, _)| *name == call.name) {
            if matches!(name, "mod" | "rem") {
                call.takes(2)?;
            }
            self.expect_each(call, 2, sort)?;
            return Ok(Some(self.fold_opaque(name, &call.arguments, sort)));
        }
        Ok(Some(match call.name {
            "+" => self.ring_operation(call, "+", Op::Add)?,
            "*" => self.ring_operation(call, "*", Op::Multiply)?,
            "-" => self.subtract(call)?,
            "<" => self.compare(call, Op::Less, false)?,
            "<=" => self.compare(call, Op::LessEqual, false)?,
            ">" => self.compare(call, Op::Less, true)?,
            ">=" => self.compare(call, Op::LessEqual, true)?,
            "abs" | "^" => {
                let (name, arity) = if call.name == "abs" { ("abs", 1) } else { ("^", 2) };
                call.takes(arity)?;
                let sort = self.expect_numbers(call, arity)?;
                self.opaque(name, &call.arguments, sort)
            }
            "to_real" => self.expect_arguments(call, &[SortId::REAL]).map(|()| call.arguments[0])?,
            _ => return Ok(None),
        }))
    }

    pub(super) fn apply_divisible(&mut self, call: &mut Call) -> Checked<TermId> {
        let [index] = call.expect_indices()?;
        let divisor = (index.kind() == Kind::Numeral).then(|| natural(index.text(), 10, index)).transpose()?;
        let divisor =
            divisor.filter(|divisor| !divisor.is_zero()).ok_or_else(|| index.instead_of("a positive numeral"))?;
        self.expect_arguments(call, &[SortId::INT])?;
        Ok(self.opaque(format!("(_ divisible {divisor})"), &call.arguments, SortId::BOOL))
    }

    /// Returns Int if every argument is one, and otherwise makes them all Real.
    fn expect_numbers(&mut self, call: &mut Call, minimum: usize) -> Checked<SortId> {
        call.takes_at_least(minimum)?;
        let sort = self.common_sort(&call.arguments);
        if sort != SortId::INT && sort != SortId::REAL {
            return Err(self.argument_fault(call, 0, "sort Int or Real"));
        }
        self.expect_each(call, minimum, sort).map(|()| sort)
    }

    fn ring_operation(&mut self, call: &mut Call, name: &'static str, op: Op) -> Checked<TermId> {
        Ok(match self.expect_numbers(call, 1)? {
            SortId::INT => self.pool.term(op, &call.arguments, SortId::INT),
            real => self.fold_opaque(name, &call.arguments, real),
        })
    }

    fn subtract(&mut self, call: &mut Call) -> Checked<TermId> {
        let sort = self.expect_numbers(call, 1)?;
        if let [only] = call.arguments[..] {
            return Ok(self.negate(only));
        }
        if sort == SortId::REAL {
            return Ok(self.fold_opaque("-", &call.arguments, sort));
        }
        call.arguments[1..].iter_mut().for_each(|subtrahend| *subtrahend = self.negate(*subtrahend));
        Ok(self.pool.term(Op::Add, &call.arguments, sort))
    }

    pub(super) fn negate(&mut self, number: TermId) -> TermId {
        match (self.pool.op(number), self.pool.sort_of(number)) {
            (Op::Numeral(numeral), _) => self.pool.numeral(-self.pool.value(numeral)),
            (_, SortId::INT) => self.pool.term(Op::Negate, &[number], SortId::INT),
            (_, real) => self.opaque("-", &[number], real),
        }
    }

    fn compare(&mut self, call: &mut Call, op: Op, swapped: bool) -> Checked<TermId> {
        self.expect_numbers(call, 2)?;
        Ok(self.chain(&call.arguments, |this, left, right| {
            this.pool.formula(op, &if swapped { [right, left] } else { [left, right] })
        }))
    }

    pub(super) fn fold_opaque(&mut self, name: &'static str, terms: &[TermId], sort: SortId) -> TermId {
        self.fold_left(terms, |this, left, right| this.opaque(name, &[left, right], sort))
    }

    /// A numeral becomes the decimal of the same value.
    pub(super) fn as_real(&mut self, integer: TermId) -> TermId {
        let Op::Numeral(numeral) = self.pool.op(integer) else {
            return self.opaque("to_real", &[integer], SortId::REAL);
        };
        let value = self.pool.value(numeral).clone();
        let magnitude = self.opaque(format!("{}.0", value.magnitude()), &[], SortId::REAL);
        if value.is_negative() { self.negate(magnitude) } else { magnitude }
    }
}
