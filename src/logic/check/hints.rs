//! The attributes that say how to instantiate a quantifier.
//!
//! They never change what a formula means, so one that cannot be read is left out, as Z3 does.

use super::Terms;
use super::terms::Scope;
use crate::logic::{Hint, Op, SortId, TermId};
use crate::syntax::{Attribute, List, Sexp};

impl<'s> Scope<'_, 's> {
    /// `formula`, with the hints on `body`, which is its text.
    pub(super) fn with_hints(
        &mut self,
        formula: TermId,
        declared: &[(Sexp<'s>, SortId)],
        variables: &[TermId],
        mut body: Sexp<'s>,
    ) -> TermId {
        let mut arguments = vec![formula];
        while let Some((inner, attributes)) = body.after("!").and_then(List::split_first) {
            for attribute in attributes.attributes().map_while(Result::ok) {
                if let Some((hint, terms)) = self.hint(attribute, declared, variables) {
                    arguments.push(self.environment.pool.formula(Op::Hint(hint), &terms));
                }
            }
            body = inner;
        }
        if arguments.len() == 1 { formula } else { self.environment.pool.formula(Op::Hinted, &arguments) }
    }

    fn hint(
        &mut self,
        attribute: Attribute<'s>,
        declared: &[(Sexp<'s>, SortId)],
        variables: &[TermId],
    ) -> Option<(Hint, Terms)> {
        let value = attribute.value().ok()?;
        let mut read = |term| self.tentatively(|scope| scope.with_variables(declared, variables, term));
        match attribute.keyword.text() {
            ":pattern" => Some((Hint::Pattern, value.list()?.iter().map(read).collect::<Option<_>>()?)),
            ":no-pattern" => Some((Hint::NoPattern, Terms::from_slice(&[read(value)?]))),
            ":weight" => Some((Hint::Weight(value.text().parse().ok()?), Terms::new())),
            ":qid" => {
                let name = self.environment.opaque(value.symbol()?.to_owned(), &[], SortId::BOOL);
                Some((Hint::Name, Terms::from_slice(&[name])))
            }
            _ => None,
        }
    }
}
