//! Sums and products.
//!
//! Multiplying out would lose the sharing in a script's circuits, and search depends on it. So the polynomial of a
//! term serves as its name: terms whose polynomials differ only in the constant become one *base*, plus a literal.
//! That base is the first of them as it was written, unless its polynomial is cheaper.

use super::polynomial::{Monomial, Polynomial, Summands, cost_of_scaling, is_subtracted};
use super::{Rewritten, is_literal, operands, sorted};
use crate::logic::BitOp::{self, *};
use crate::logic::{Op, Pool, TermId, Word};
use crate::simplify::Simplifier;
use crate::util::deep;
use rustc_hash::FxHashMap;

/// A longer sum is an atom of those above it, or nested sums would take quadratic time.
pub const MAX_SUMMANDS: usize = 16;
const MAX_DEGREE: usize = 8;

/// What a term amounts to.
#[derive(Clone)]
pub struct Form {
    pub polynomial: Polynomial,
    /// About how many adders compute it as it is written.
    pub cost: u32,
}

#[derive(Default)]
pub struct Sums {
    pub(super) forms: FxHashMap<TermId, Form>,
    /// Each with the constant of its polynomial.
    bases: FxHashMap<Summands, (TermId, Word)>,
    /// How many long sums equations have opened.
    pub(super) opened: usize,
}

/// Splits a simplified bit vector into a base, which a literal lacks, and a constant.
fn split_literal(pool: &Pool, term: TermId) -> (Option<TermId>, Word) {
    match (pool.as_word(term), operands(pool, term, Add)) {
        (Some(word), _) => (None, word),
        (_, Some([base, offset])) if is_literal(pool, offset) => (Some(base), split_literal(pool, offset).1),
        _ => (Some(term), Word::zero(pool.width_of(term))),
    }
}

/// Whether two bit vectors differ by a constant other than 0.
pub fn words_plainly_differ(pool: &Pool, left: TermId, right: TermId) -> bool {
    let [left, right] = [left, right].map(|term| split_literal(pool, term));
    left.0 == right.0 && left.1 != right.1
}

impl Simplifier<'_> {
    /// `operator` is a sum, a difference, a negation, a product or a shift to the left.
    pub(super) fn word_arithmetic(&mut self, operator: BitOp, a: TermId, b: TermId) -> Rewritten {
        let [(left, first), (right, second)] = [a, b].map(|term| split_literal(self.pool, term));
        let (written, outside) = match (operator, left, right) {
            (Add | Subtract, Some(base), None) | (Add, None, Some(base)) => (base, first.apply(operator, &second)),
            (Negate, _, Some(base)) | (Subtract, None, Some(base)) => {
                (self.pool.bits(Negate, &[base]), first.apply(operator, &second))
            }
            (Add | Subtract, Some(left), Some(right)) => {
                (self.written(operator, left, right), first.apply(operator, &second))
            }
            (Multiply, Some(base), None) => (self.written(operator, base, b), first.apply(operator, &second)),
            (Multiply, None, Some(base)) => (self.written(operator, base, a), first.apply(operator, &second)),
            _ => (self.written(operator, a, b), Word::zero(first.width)),
        };
        let Form { polynomial, cost } = self.form(written);
        let constant = polynomial.constant.apply(Add, &outside);
        if polynomial.summands.is_empty() {
            return Ok(self.pool.word(constant));
        }
        let (base, inside) = match self.words.sums.bases.get(&polynomial.summands) {
            Some(known) => known.clone(),
            None => {
                let base = match polynomial.cost() < cost.max(1) {
                    true => (self.sum_of(&polynomial.summands), Word::zero(constant.width)),
                    false => (written, polynomial.constant),
                };
                self.words.sums.bases.entry(polynomial.summands).or_insert(base).clone()
            }
        };
        Ok(self.plus_literal(base, constant.apply(Subtract, &inside)))
    }

    fn written(&mut self, operator: BitOp, a: TermId, b: TermId) -> TermId {
        let arguments = if matches!(operator, Add | Multiply) { sorted(self.pool, [a, b]) } else { [a, b] };
        self.pool.bits(operator, &arguments)
    }

    fn plus_literal(&mut self, base: TermId, offset: Word) -> TermId {
        match operands::<1>(self.pool, base, Negate) {
            _ if offset.is_zero() => base,
            Some(negated) if offset.is_ones() => self.pool.bits(Not, &negated),
            _ => {
                let offset = self.pool.word(offset);
                self.pool.bits(Add, &[base, offset])
            }
        }
    }

    pub(super) fn term_of(&mut self, polynomial: &Polynomial) -> Rewritten {
        let constant = self.pool.word(polynomial.constant.clone());
        if polynomial.summands.is_empty() {
            return Ok(constant);
        }
        let base = self.sum_of(&polynomial.summands);
        self.bits(Add, &[base, constant])
    }

    fn sum_of(&mut self, summands: &[(Monomial, Word)]) -> TermId {
        let mut sum = None;
        for subtracts in [false, true] {
            for (monomial, coefficient) in summands.iter().filter(|summand| is_subtracted(&summand.1) == subtracts) {
                let product =
                    self.product_of(monomial, if subtracts { coefficient.negated() } else { coefficient.clone() });
                sum = Some(match sum {
                    Some(sum) => self.written(if subtracts { Subtract } else { Add }, sum, product),
                    None if subtracts => self.pool.bits(Negate, &[product]),
                    None => product,
                });
            }
        }
        sum.expect("a summand")
    }

    fn product_of(&mut self, monomial: &[TermId], coefficient: Word) -> TermId {
        let one = self.pool.word(Word::power(0, coefficient.width));
        let (mut product, mut distances) = (None, Vec::new());
        for factor in monomial.iter().copied().chain([self.pool.word(coefficient)]).filter(|&factor| factor != one) {
            match operands(self.pool, factor, ShiftLeft) {
                Some([shifted, distance]) if shifted == one => distances.push(distance),
                _ => product = Some(product.map_or(factor, |product| self.written(Multiply, product, factor))),
            }
        }
        distances.into_iter().fold(product.unwrap_or(one), |term, distance| self.written(ShiftLeft, term, distance))
    }

    /// The form of `term` for the terms above it.
    pub(super) fn short_form(&mut self, term: TermId) -> Form {
        Some(self.form(term))
            .filter(|form| form.polynomial.summands.len() <= MAX_SUMMANDS)
            .unwrap_or_else(|| self.atom(term))
    }

    fn atom(&self, term: TermId) -> Form {
        Form { polynomial: Polynomial::atom(term, self.pool.width_of(term)), cost: 0 }
    }

    fn form(&mut self, term: TermId) -> Form {
        if let Some(word) = self.pool.as_word(term) {
            return Form { polynomial: Polynomial::constant(word), cost: 0 };
        }
        if let Some(known) = self.words.sums.forms.get(&term) {
            return known.clone();
        }
        let Some(form) = deep(|| self.compound_form(term)) else { return self.atom(term) };
        self.words.sums.forms.entry(term).or_insert(form).clone()
    }

    fn compound_form(&mut self, term: TermId) -> Option<Form> {
        let (Op::Bits(operator), arguments) = (self.pool.op(term), self.pool.arguments(term)) else { return None };
        let (a, b, width) = (arguments[0], arguments[arguments.len() - 1], self.pool.width_of(term));
        Some(match operator {
            Not | Negate => {
                let Form { polynomial, cost } = self.short_form(a);
                let polynomial = if operator == Not { polynomial.inverted() } else { polynomial.negated() };
                Form { polynomial, cost: cost.saturating_add((operator == Negate).into()) }
            }
            Add | Subtract => {
                let (left, right) = (self.short_form(a), self.short_form(b));
                let combine = if operator == Add { Polynomial::plus } else { Polynomial::minus };
                let cost = left.cost.saturating_add(right.cost).saturating_add((!is_literal(self.pool, b)).into());
                Form { polynomial: combine(&left.polynomial, &right.polynomial), cost }
            }
            Multiply => self.product_form(a, b),
            ShiftLeft => {
                let one = self.pool.word(Word::power(0, width));
                let power = Some(self.pool.bits(ShiftLeft, &[one, b])).filter(|&power| power != term)?;
                self.product_form(a, power)
            }
            // This holds for a divisor of 0 too.
            Remainder | SignedRemainder => {
                let quotient = self.pool.bits(if operator == Remainder { Divide } else { SignedDivide }, &[a, b]);
                let multiple = self.product_form(quotient, b).polynomial;
                Form { polynomial: self.short_form(a).polynomial.minus(&multiple), cost: 0 }
            }
            Concat if self.is_zero_word(b) && matches!(self.pool.op(a), Op::Bits(Extract(_, 0))) => {
                let shifted = Some(self.pool.arguments(a)[0]).filter(|&whole| self.pool.width_of(whole) == width)?;
                let power = self.pool.word(Word::power(self.pool.width_of(b), width));
                self.product_form(shifted, power)
            }
            _ => return None,
        })
    }

    fn product_form(&mut self, a: TermId, b: TermId) -> Form {
        let (mut left, mut right) = (self.short_form(a), self.short_form(b));
        let [first, second] = [&left.polynomial, &right.polynomial];
        if first.summands.len() * second.summands.len() > MAX_SUMMANDS || first.degree() + second.degree() > MAX_DEGREE
        {
            (left, right) = (self.atom(a), self.atom(b));
        }
        let own = match self.pool.as_word(b).or_else(|| self.pool.as_word(a)) {
            Some(factor) => cost_of_scaling(&factor) + 2 * u32::from(is_subtracted(&factor)),
            None => self.pool.width_of(a),
        };
        let cost = left.cost.saturating_add(right.cost).saturating_add(own);
        Form { polynomial: left.polynomial.times(&right.polynomial), cost }
    }
}
