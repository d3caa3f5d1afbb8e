//! Equations between bit vectors.

use super::bitwise::is_bitwise;
use super::polynomial::{Polynomial, is_subtracted};
use super::sums::{Form, MAX_SUMMANDS};
use super::{Rewritten, is_literal, sorted};
use crate::budget::Exhausted;
use crate::logic::BitOp::*;
use crate::logic::{Op, TermId, Word};
use crate::simplify::{Simplifier, truth};
use crate::util::deep;
use std::collections::BTreeMap;

/// Equations may open so many long sums for each form that has been made, which keeps their work linear.
const OPENINGS_PER_FORM: usize = 2;

impl Simplifier<'_> {
    pub(in crate::simplify) fn word_equation(&mut self, left: TermId, right: TermId) -> Rewritten {
        self.budget.tick()?;
        let [left, right] = sorted(self.pool, [left, right]);
        if left == right || is_literal(self.pool, left) {
            return Ok(truth(left == right));
        }
        if self.pool.width_of(left) == 1 && (self.is_connective(left) || self.is_connective(right)) {
            let (left, right) = (self.is_set(left)?, self.is_set(right)?);
            return self.equation(left, right);
        }
        deep(|| match [left, right].map(|side| (self.pool.op(side), self.pool.arguments(side))) {
            [(Op::Bits(Concat), &[_, low]), (Op::Word(_) | Op::Bits(Concat | Extract(..)), _)]
            | [(Op::Bits(Extract(..)), _), (Op::Bits(Concat), &[_, low])] => {
                let position = self.pool.width_of(low);
                let (left, right) = (self.cut(left, position)?, self.cut(right, position)?);
                let parts = [self.word_equation(left[0], right[0])?, self.word_equation(left[1], right[1])?];
                Ok(self.junction(Op::And, &parts))
            }
            [(Op::Bits(SignExtend(first)), &[left]), (Op::Bits(SignExtend(second)), &[right])] if first == second => {
                self.word_equation(left, right)
            }
            [(Op::Bits(Xor), &[first, second]), _] if self.is_zero_word(right) => self.word_equation(first, second),
            [(Op::Ite, _), (Op::Word(_), _)] => {
                Ok(self.lift_choices(Op::Eq, [left, right])?.unwrap_or_else(|| self.plain_equation(left, right)))
            }
            _ if self.is_arithmetic(left) || self.is_arithmetic(right) => self.balanced(left, right),
            _ if is_bitwise(self.pool, left) && is_bitwise(self.pool, right) => self.balanced(left, right),
            _ => Ok(self.plain_equation(left, right)),
        })
    }

    pub(super) fn plain_equation(&mut self, left: TermId, right: TermId) -> TermId {
        self.pool.eq(left.min(right), left.max(right))
    }

    pub(super) fn is_arithmetic(&self, term: TermId) -> bool {
        matches!(self.pool.op(term), Op::Bits(Not | Negate | Add | Subtract | Multiply | ShiftLeft))
    }

    /// Whether a single bit is a formula in disguise.
    fn is_connective(&self, bit: TermId) -> bool {
        matches!(self.pool.op(bit), Op::Word(_) | Op::Ite | Op::Bits(Not | And | Or | Xor))
    }

    /// The formula that says that a single bit is 1.
    fn is_set(&mut self, bit: TermId) -> Rewritten {
        let one = self.pool.word(Word::ones(1));
        let atom = self.plain_equation(bit, one);
        if let Some(known) = self.done.get(atom) {
            return Ok(known);
        }
        self.budget.tick()?;
        let formula = deep(|| {
            Ok(match (self.pool.op(bit), self.pool.arguments(bit)) {
                (Op::Word(_), _) => truth(bit == one),
                (Op::Ite, &[condition, then, otherwise]) => {
                    let (then, otherwise) = (self.is_set(then)?, self.is_set(otherwise)?);
                    self.ite(condition, then, otherwise)
                }
                (Op::Bits(Not), &[inverse]) => self.is_set(inverse).map(|is_set| self.not(is_set))?,
                (Op::Bits(operator @ (And | Or | Xor)), &[first, second]) => {
                    match [self.is_set(first)?, self.is_set(second)?] {
                        [first, second] if operator == Xor => {
                            self.equation(first, second).map(|same| self.not(same))?
                        }
                        parts => self.junction(if operator == And { Op::And } else { Op::Or }, &parts),
                    }
                }
                _ => atom,
            })
        })?;
        self.done.insert(atom, formula);
        Ok(formula)
    }

    /// The difference of two terms, and the cost of both.
    pub(super) fn difference(&mut self, left: TermId, right: TermId) -> Form {
        let (left, right) = (self.short_form(left), self.short_form(right));
        Form { polynomial: left.polynomial.minus(&right.polynomial), cost: left.cost.saturating_add(right.cost) }
    }

    /// Cancels what the sides have in common.
    fn balanced(&mut self, left: TermId, right: TermId) -> Rewritten {
        let Form { mut polynomial, mut cost } = self.difference(left, right);
        if let Some(shorter) = self.through_long_sums(&polynomial)? {
            (polynomial, cost) = (shorter, u32::MAX);
        }
        if let Some(value) = self.value_despite_bitwise(&polynomial) {
            return Ok(truth(value.is_zero()));
        }
        let Polynomial { summands, constant } = &polynomial;
        let twos = |word: &Word| word.value.trailing_zeros().unwrap_or(u64::MAX);
        if summands.iter().all(|(_, coefficient)| twos(coefficient) > twos(constant)) || summands.is_empty() {
            return Ok(truth(constant.is_zero()));
        }
        if let [(monomial, coefficient)] = &summands[..]
            && let (&[atom], Some(inverse)) = (&monomial[..], coefficient.reciprocal())
        {
            let value = self.pool.word(constant.negated().apply(Multiply, &inverse));
            return if self.is_arithmetic(atom) {
                Ok(self.plain_equation(atom, value))
            } else {
                self.word_equation(atom, value)
            };
        }
        let (subtracted, added) = summands.iter().cloned().partition(|(_, coefficient)| is_subtracted(coefficient));
        let mut sides = [
            Polynomial::new(added, Word::zero(constant.width)),
            Polynomial::new(subtracted, constant.clone()).negated(),
        ];
        if sides[0].summands.is_empty() {
            sides = [
                Polynomial { constant: Word::zero(constant.width), ..sides[1].clone() },
                Polynomial::constant(constant.clone()),
            ];
        }
        let new_cost = sides[0].cost() + sides[1].cost();
        let [left, right] =
            if new_cost < cost.max(1) { [self.term_of(&sides[0])?, self.term_of(&sides[1])?] } else { [left, right] };
        Ok(self.plain_equation(left, right))
    }

    /// An equal polynomial of at most two summands, if opening its long sums gives one.
    fn through_long_sums(&mut self, polynomial: &Polynomial) -> Result<Option<Polynomial>, Exhausted> {
        let sums = &mut self.words.sums;
        let long_sum = |monomial: &[TermId]| {
            let form = sums.forms.get(&monomial[0]).filter(|_| monomial.len() == 1)?;
            (form.polynomial.summands.len() > MAX_SUMMANDS).then_some(&form.polynomial)
        };
        if !polynomial.summands.iter().any(|(monomial, _)| long_sum(monomial).is_some()) {
            return Ok(None);
        }
        let mut pending = BTreeMap::from_iter(polynomial.summands.iter().cloned());
        let (mut kept, mut constant) = (Vec::new(), polynomial.constant.clone());
        // The newest comes first, so that nothing adds to a monomial once it has been taken.
        while let Some((monomial, coefficient)) = pending.pop_last() {
            self.budget.tick()?;
            match long_sum(&monomial) {
                _ if coefficient.is_zero() => {}
                None if kept.len() < 2 => kept.push((monomial, coefficient)),
                Some(sum) if sums.opened < OPENINGS_PER_FORM * sums.forms.len() => {
                    sums.opened += 1;
                    constant = constant.apply(Add, &sum.constant.apply(Multiply, &coefficient));
                    for (monomial, more) in sum.scaled_summands(&coefficient) {
                        pending.entry(monomial).and_modify(|total| *total = total.apply(Add, &more)).or_insert(more);
                    }
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(Polynomial::new(kept, constant)))
    }
}
