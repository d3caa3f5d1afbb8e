//! Turns terms into linear forms over the unknowns of the simplex.

use super::{Arithmetic, Form, Operator, Var};
use crate::logic::{Op, SortId, TermId};
use crate::number::{Linear, Rational};
use crate::smt::Core;
use crate::util::deep;

impl Arithmetic {
    pub(super) fn form(&mut self, core: &mut Core, term: TermId) -> Form {
        self.translate(core, Linear::of_term(&core.pool, term))
    }

    pub(super) fn difference(&mut self, core: &mut Core, left: TermId, right: TermId) -> Form {
        self.translate(core, Linear::difference(&core.pool, left, right))
    }

    fn translate(&mut self, core: &mut Core, form: Linear<TermId>) -> Form {
        let terms = form.terms.into_iter().map(|(term, coefficient)| (self.unknown(core, term), coefficient));
        Form::new(terms.collect(), form.constant)
    }

    pub(super) fn unknown(&mut self, core: &mut Core, term: TermId) -> Var {
        if core.pool.op(term) == Op::Arithmetic(Operator::ToReal) {
            return self.unknown(core, core.pool.arguments(term)[0]);
        }
        if let Some(&known) = self.unknowns.get(&term) {
            return known;
        }
        let unknown = self.simplex.unknown(core.pool.sort_of(term) == SortId::INT);
        self.unknowns.insert(term, unknown);
        let opened = Linear::of_term(&core.pool, term);
        if opened.unknowns().any(|part| part == term) {
            core.node(term);
        } else {
            // It is a sum within a sum, and opening it at each use could take quadratic time.
            let difference = deep(|| self.translate(core, opened)).minus(&Form::of(unknown));
            self.require_zero(core, &[], difference);
        }
        unknown
    }

    pub(super) fn term_of(&self, unknown: Var) -> TermId {
        let place = self.unknowns.binary_search_by(|_, var| var.cmp(&unknown)).expect("an unknown");
        self.unknowns.keys()[place]
    }

    /// The variable for a form that is no constant, a factor and a value: `form = factor · (variable - value)`.
    /// Forms that are multiples of each other share their variable. It is an integer if all its unknowns are.
    pub(super) fn variable_for(&mut self, form: Form) -> (Var, Rational, Rational) {
        let factor = if form.terms[0].1.is_positive() { form.content() } else { -form.content() };
        let Linear { terms, constant } = form.scaled(&factor.inverse());
        (self.simplex.sum(&terms), factor, -constant)
    }
}
