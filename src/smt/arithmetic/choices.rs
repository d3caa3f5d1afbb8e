//! Bounds that hold for an `ite` whichever case it takes. Without them, a chain of `ite`s is refuted path by path.

use super::{Arithmetic, Form, Side};
use crate::logic::{Op, Pool, TermId};
use crate::number::{Linear, Rational};
use crate::smt::Core;
use crate::util::deep;
use rustc_hash::FxHashMap;

/// By side, how far a term goes.
type Range = [Rational; 2];

/// For each `ite` met so far, its range if it has one.
#[derive(Default)]
pub struct Ranges(FxHashMap<TermId, Option<Range>>);

impl Ranges {
    fn of(&mut self, pool: &Pool, term: TermId) -> Option<Range> {
        match (pool.op(term), pool.arguments(term)) {
            (Op::Ite, &[_, then, otherwise]) => {
                if let Some(known) = self.0.get(&term) {
                    return known.clone();
                }
                let range = deep(|| {
                    let ([a, b], [c, d]) = (self.of(pool, then)?, self.of(pool, otherwise)?);
                    Some([a.min(c), b.max(d)])
                });
                self.0.insert(term, range.clone());
                range
            }
            (Op::Offset(offset), &[base]) => {
                Some(self.of(pool, base)?.map(|end| end + Rational::from(pool.value(offset))))
            }
            _ => Rational::of_term(pool, term).map(|value| [value.clone(), value]),
        }
    }
}

impl Arithmetic {
    pub(super) fn bound_choice(&mut self, core: &mut Core, term: TermId) {
        let whole = Form::of(self.unknown(core, term));
        if let Some(range) = self.ranges.of(&core.pool, term) {
            self.require_within(core, &whole, range);
        }
        let [condition, then, otherwise] = [0, 1, 2].map(|position| core.pool.arguments(term)[position]);
        let gain = Linear::difference(&core.pool, then, otherwise);
        if let Some(gain) = gain.as_constant() {
            let excess = whole.minus(&self.form(core, otherwise));
            if excess.terms.len() > 1 {
                self.require_within(core, &excess, [Ord::min, Ord::max].map(|end| end(gain.clone(), Rational::ZERO)));
            }
        } else if let (Op::Less | Op::LessEqual, &[left, right]) =
            (core.pool.op(condition), core.pool.arguments(condition))
            && let tested = Linear::difference(&core.pool, left, right)
            && let Some((_, coefficient)) = tested.terms.first()
            && let factor = &gain.terms[0].1 / coefficient
            && tested.scaled(&factor) == gain
        {
            // It is the lesser of its cases, or the greater.
            for case in [then, otherwise] {
                let excess = whole.minus(&self.form(core, case));
                self.require(core, &[], &excess, Side::Upper.apply_sign(factor.is_positive()));
            }
        }
    }

    fn require_within(&mut self, core: &mut Core, form: &Form, range: Range) {
        for (side, end) in Side::BOTH.into_iter().zip(range) {
            self.require(core, &[], &form.clone().shifted(&-end), side);
        }
    }
}
