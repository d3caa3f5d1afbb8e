//! The operators of Int and Real, and what sort a numeral has.

use super::Environment;
use super::call::Call;
use super::literals::natural;
use crate::fault::Checked;
use crate::logic::{Arithmetic, Op, SortId, TermId};
use crate::number::Rational;
use crate::syntax::Kind;
use num_traits::Zero;
use rustc_hash::FxHashSet;

impl Environment {
    pub(super) fn apply_arithmetic(&mut self, call: &mut Call) -> Checked<Option<TermId>> {
        Ok(Some(match call.name {
            "+" | "*" => {
                let sort = self.expect_numbers(call, 1)?;
                self.pool.term(if call.name == "+" { Op::Add } else { Op::Multiply }, &call.arguments, sort)
            }
            "-" => self.subtract(call)?,
            "<" => self.compare(call, Op::Less, false)?,
            "<=" => self.compare(call, Op::LessEqual, false)?,
            ">" => self.compare(call, Op::Less, true)?,
            ">=" => self.compare(call, Op::LessEqual, true)?,
            "/" => self.divide(call, Arithmetic::Divide, SortId::REAL)?,
            "div" => self.divide(call, Arithmetic::Div, SortId::INT)?,
            "mod" => call.takes(2).and_then(|()| self.divide(call, Arithmetic::Mod, SortId::INT))?,
            "rem" => call.takes(2).and_then(|()| self.divide(call, Arithmetic::Rem, SortId::INT))?,
            "abs" | "^" | "**" => {
                let (operator, arity) = if call.name == "abs" { (Arithmetic::Abs, 1) } else { (Arithmetic::Power, 2) };
                call.takes(arity)?;
                let sort = self.expect_numbers(call, arity)?;
                self.pool.term(Op::Arithmetic(operator), &call.arguments, sort)
            }
            "to_real" | "to_int" | "is_int" => {
                self.expect_arguments(call, &[SortId::REAL])?;
                match call.name {
                    "to_int" => self.pool.term(Op::Arithmetic(Arithmetic::ToInt), &call.arguments, SortId::INT),
                    "is_int" => self.pool.formula(Op::Arithmetic(Arithmetic::IsInt), &call.arguments),
                    _ => call.arguments[0],
                }
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn apply_divisible(&mut self, call: &mut Call) -> Checked<TermId> {
        let [index] = call.expect_indices()?;
        let divisor = (index.kind() == Kind::Numeral).then(|| natural(index.text(), 10, index)).transpose()?;
        let divisor =
            divisor.filter(|divisor| !divisor.is_zero()).ok_or_else(|| index.instead_of("a positive numeral"))?;
        self.expect_arguments(call, &[SortId::INT])?;
        let (divisor, zero) = (self.pool.numeral(divisor.into()), self.pool.numeral(0.into()));
        let remainder = self.pool.term(Op::Arithmetic(Arithmetic::Mod), &[call.arguments[0], divisor], SortId::INT);
        Ok(self.pool.eq(remainder, zero))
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

    fn subtract(&mut self, call: &mut Call) -> Checked<TermId> {
        let sort = self.expect_numbers(call, 1)?;
        if let [only] = call.arguments[..] {
            return Ok(self.negate(only));
        }
        call.arguments[1..].iter_mut().for_each(|subtrahend| *subtrahend = self.negate(*subtrahend));
        Ok(self.pool.term(Op::Add, &call.arguments, sort))
    }

    pub(super) fn negate(&mut self, number: TermId) -> TermId {
        let sort = self.pool.sort_of(number);
        match Rational::of_term(&self.pool, number) {
            Some(value) => (-value).to_term(&mut self.pool, sort),
            None => self.pool.term(Op::Negate, &[number], sort),
        }
    }

    /// A quotient of two whole Reals is how SMT-LIB spells a fraction, so it becomes one literal.
    fn divide(&mut self, call: &mut Call, operator: Arithmetic, sort: SortId) -> Checked<TermId> {
        self.expect_each(call, 2, sort)?;
        Ok(self.fold_left(&call.arguments, |this, dividend, divisor| {
            let whole = |term| Rational::of_term(&this.pool, term).filter(Rational::is_integer);
            match whole(dividend).zip(whole(divisor)) {
                Some((above, below)) if sort == SortId::REAL && !below.is_zero() => {
                    (above / below).to_term(&mut this.pool, sort)
                }
                _ => this.pool.term(Op::Arithmetic(operator), &[dividend, divisor], sort),
            }
        }))
    }

    fn compare(&mut self, call: &mut Call, op: Op, swapped: bool) -> Checked<TermId> {
        self.expect_numbers(call, 2)?;
        Ok(self.chain(&call.arguments, |this, left, right| {
            this.pool.formula(op, &if swapped { [right, left] } else { [left, right] })
        }))
    }

    /// A numeral becomes the decimal of the same value.
    pub(super) fn as_real(&mut self, integer: TermId) -> TermId {
        match Rational::of_term(&self.pool, integer) {
            Some(value) => value.to_term(&mut self.pool, SortId::REAL),
            None => self.pool.term(Op::Arithmetic(Arithmetic::ToReal), &[integer], SortId::REAL),
        }
    }

    pub fn set_logic(&mut self, name: &str) {
        self.has_only_reals = ["LRA", "NRA", "RDL"].iter().any(|arithmetic| name.contains(arithmetic));
    }

    /// Gives the numerals among `terms` their sort, where nothing expects one. In a logic of reals alone that is
    /// Real, unless they stand with an Int.
    pub fn settle_numerals(&mut self, terms: &mut [TermId]) {
        if !self.has_only_reals {
            return;
        }
        let has_int = |&term: &TermId| self.pool.sorts_within([self.pool.sort_of(term)]).contains(&SortId::INT);
        if terms.iter().copied().filter(has_int).all(|term| self.is_made_of_numerals(term)) {
            for term in terms {
                *term = self.coerce(*term, SortId::REAL).unwrap_or(*term);
            }
        }
    }

    fn is_made_of_numerals(&self, term: TermId) -> bool {
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(part) = pending.pop() {
            let arguments = match self.pool.op(part) {
                Op::Numeral(_) | Op::Add | Op::Negate | Op::Multiply => self.pool.arguments(part),
                Op::Ite => &self.pool.arguments(part)[1..],
                _ => return false,
            };
            pending.extend(arguments.iter().filter(|&&argument| seen.insert(argument)));
        }
        true
    }
}
