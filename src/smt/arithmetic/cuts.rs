//! Gomory's mixed-integer cuts: bounds that follow from a row and from what is whole, and that the values break.

use super::{Arithmetic, Form, Side, Var};
use crate::number::Rational;
use crate::smt::{Core, Lit};

/// A longer cut, or one with longer numbers, slows the simplex more than it helps.
const MAX_TERMS: usize = 32;
const MAX_BITS: u64 = 16;
/// How many rows a round looks at.
const MAX_ROWS: usize = 8;

impl Arithmetic {
    /// Adds a cut for one of these integers, whose values are not whole. Says whether it found one.
    pub(super) fn cut(&mut self, core: &mut Core, broken: &[Var]) -> bool {
        let cuts = broken.iter().take(MAX_ROWS).filter_map(|&unknown| self.cut_for(unknown));
        let Some((unless, form)) = cuts.min_by_key(|(_, form)| form.terms.len()) else { return false };
        self.require(core, &unless, &form, Side::Lower);
        true
    }

    /// Literals that are false, and a form that is negative, though it is not wherever they are false.
    fn cut_for(&self, unknown: Var) -> Option<(Vec<Lit>, Form)> {
        let fraction = |number: &Rational| number - number.floor();
        let value = Some(self.simplex.value(unknown)).filter(|value| value.delta.is_zero())?;
        let (below, above) = (fraction(&value.real), fraction(&-&value.real));
        let (mut unless, mut cut) = (Vec::new(), Form::from(Rational::MINUS_ONE));
        for (var, coefficient) in self.simplex.row(unknown) {
            let (value, is_integer) = (self.simplex.value(var), self.simplex.is_integer(var));
            if is_integer && coefficient.is_integer() && value.is_integer() {
                continue;
            }
            let at = |side| self.simplex.bound(var, side).filter(|bound| bound.limit == value && value.delta.is_zero());
            let bound = match Side::BOTH.map(at) {
                [Some(lower), Some(upper)] => {
                    unless.extend([!lower.tag, !upper.tag]);
                    continue;
                }
                [lower, upper] => lower.or(upper)?,
            };
            unless.push(!bound.tag);
            // How far the unknown falls when `var` moves one away from its bound.
            let fall = coefficient * bound.side.sign();
            let weight = match is_integer {
                true => (fraction(&fall) / &below).min(fraction(&-&fall) / &above),
                false if fall.is_positive() => fall / &below,
                false => -fall / &above,
            };
            let distance = Form { terms: self.simplex.terms(var), constant: -value.real };
            cut = cut.plus(&distance, &(weight * -bound.side.sign()));
        }
        let scale = if cut.terms.is_empty() { Rational::ONE } else { cut.content().inverse() };
        let cut = cut.scaled(&scale);
        (cut.terms.len() <= MAX_TERMS && cut.terms.iter().all(|term| term.1.bits() <= MAX_BITS))
            .then_some((unless, cut))
    }
}
