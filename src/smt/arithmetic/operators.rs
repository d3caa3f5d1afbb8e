//! The axioms of the operators that are not linear, for each term that applies one.

use super::{Arithmetic, Form, Operator, Side};
use crate::logic::{Op, TermId};
use crate::number::{Rational, factors};
use crate::simplify::product;
use crate::smt::{Core, Lit};

impl Arithmetic {
    pub(super) fn define_operation(&mut self, core: &mut Core, term: TermId) {
        if let Some([others @ .., last]) = factors(&core.pool, term).map(<[_]>::to_vec).as_deref() {
            let rest = match others {
                [only] => *only,
                _ => core.pool.term(Op::Multiply, others, core.pool.sort_of(term)),
            };
            let (factors, result) = ([rest, *last].map(|factor| self.form(core, factor)), self.unknown(core, term));
            return self.products.add_product(factors, result);
        }
        let operator = match core.pool.op(term) {
            Op::Arithmetic(operator) => operator,
            Op::Ite => return self.bound_choice(core, term),
            // The congruence closure knows by itself that different Ints differ.
            Op::Ratio(..) => return core.set_built(term),
            _ => return,
        };
        let (arguments, sort) = (core.pool.arguments(term).to_vec(), core.pool.sort_of(term));
        let [first, last, result] = [arguments[0], arguments[arguments.len() - 1], term].map(|t| self.form(core, t));
        let mut relative = |operator| core.pool.term(Op::Arithmetic(operator), &arguments, sort);
        match operator {
            Operator::Divide => self.define_quotient(core, term, &arguments, &Form::default()),
            Operator::Div => {
                let remainder = relative(Operator::Mod);
                let remainder = self.form(core, remainder);
                self.define_quotient(core, term, &arguments, &remainder);
                for side in Side::BOTH {
                    let unless = [!self.is_beyond_zero(core, &last, side)];
                    self.require(core, &unless, &remainder, Side::Lower);
                    let excess = remainder.plus(&last, &-side.sign()).shifted(&Rational::ONE);
                    self.require(core, &unless, &excess, Side::Upper);
                }
            }
            // The axioms of the quotient define both.
            Operator::Mod => {
                let quotient = relative(Operator::Div);
                core.node(quotient);
            }
            Operator::Rem => {
                let remainder = relative(Operator::Mod);
                let remainder = self.form(core, remainder);
                self.define_by_sign(core, &result, &last, &remainder);
            }
            Operator::Abs => {
                self.define_by_sign(core, &result, &first, &first);
                self.require(core, &[], &result, Side::Lower);
            }
            Operator::ToInt => {
                let fraction = first.minus(&result);
                self.require(core, &[], &fraction, Side::Lower);
                let is_below_one = self.is_beyond_zero(core, &fraction.shifted(&Rational::MINUS_ONE), Side::Lower);
                core.add_clause(&[is_below_one]);
            }
            Operator::Power => {
                let is_positive = [&first, &result].map(|form| self.is_beyond_zero(core, form, Side::Upper));
                let divides = self.is_beyond_zero(core, &last, Side::Lower);
                core.add_clause(&[!is_positive[0], divides, is_positive[1]]);
                self.products.add_power(term, [first, last, result]);
            }
            Operator::ToReal => {}
            Operator::IsInt => unreachable!("`is_int` is simplified to an equation"),
        }
    }

    /// Unless the divisor is 0, the dividend is its product with the quotient, plus the remainder.
    fn define_quotient(&mut self, core: &mut Core, quotient: TermId, arguments: &[TermId], remainder: &Form) {
        let sort = core.pool.sort_of(quotient);
        let multiple = product(&mut core.pool, &[arguments[1], quotient], sort);
        let excess = self.difference(core, arguments[0], multiple).minus(remainder);
        let divisor = self.form(core, arguments[1]);
        for side in Side::BOTH {
            let applies = self.is_beyond_zero(core, &divisor, side);
            if applies != Lit::FALSE {
                self.require_zero(core, &[!applies], excess.clone());
            }
        }
    }

    /// `result` is `value`, negated if `sign` is negative.
    fn define_by_sign(&mut self, core: &mut Core, result: &Form, sign: &Form, value: &Form) {
        let is_negative = self.is_beyond_zero(core, sign, Side::Lower);
        self.require_zero(core, &[is_negative], result.minus(value));
        self.require_zero(core, &[!is_negative], result.plus(value, &Rational::ONE));
    }
}
