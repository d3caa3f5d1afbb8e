//! `match`, which becomes a chain of `ite` over testers, with selectors for the pattern's variables.

use super::Terms;
use super::terms::Scope;
use crate::fault::{Cause, Checked};
use crate::logic::{Constructor, Op, TermId};
use crate::syntax::{Sexp, abridge};
use rustc_hash::FxHashSet;

impl<'s> Scope<'_, 's> {
    #[inline(never)]
    pub fn match_cases(&mut self, term: Sexp<'s>) -> Checked<TermId> {
        let [_, subject_text, cases] = term.expect_form("(match TERM ((PATTERN TERM) ...))")?;
        let subject = self.term(subject_text)?;
        let constructors =
            self.environment.pool.constructors(self.environment.pool.sort_of(subject)).ok_or_else(|| {
                self.environment.sort_fault(subject_text, "the subject of `match`".into(), "a datatype".into(), subject)
            })?;

        let mut uncovered: FxHashSet<_> = constructors.iter().map(|constructor| constructor.function).collect();
        let (mut values, mut bodies) = (Terms::new(), Vec::new());
        // The cases that can be reached, but for the last, which needs no test.
        let mut tested = Vec::new();
        let mut last = None;
        for (index, case) in cases.expect_list("a list of (PATTERN TERM)")?.iter().enumerate() {
            let [pattern, body] = case.expect_form("(PATTERN TERM)")?;
            let constructor = self.pattern_constructor(pattern, subject)?;
            values.push(self.case_value(pattern, constructor.as_ref(), subject, body)?);
            bodies.push(body);
            match constructor {
                Some(Constructor { function, .. }) if uncovered.remove(&function) => tested.push((function, index)),
                Some(_) => continue,
                None if uncovered.is_empty() => continue,
                None => uncovered.clear(),
            }
            if uncovered.is_empty() {
                tested.pop_if(|(_, tested)| *tested == index);
                last = Some(index);
            }
        }

        let environment = &mut *self.environment;
        let Some(last) = last else {
            let missing = constructors.iter().find(|constructor| uncovered.contains(&constructor.function));
            let name = missing.map(|constructor| abridge(&environment.pool.function(constructor.function).name));
            return Err(term.fault(Cause::MissingCase(name.unwrap_or_default())));
        };
        let sort = environment.common_sort(&values);
        for (value, body) in values.iter_mut().zip(bodies) {
            *value = environment.expect_sort(*value, sort, body, "this case of `match`")?;
        }
        Ok(tested.into_iter().rfold(values[last], |otherwise, (constructor, index)| {
            let test = environment.pool.formula(Op::Is(constructor), &[subject]);
            environment.pool.term(Op::Ite, &[test, values[index], otherwise], sort)
        }))
    }

    /// The constructor that `pattern` asks for, or `None` if it is a variable.
    fn pattern_constructor(&self, pattern: Sexp, subject: TermId) -> Checked<Option<Constructor>> {
        let (head, variables) = pattern.items().split_first().unwrap_or((pattern, pattern.items()));
        let name = head.expect_symbol()?;
        let environment = &*self.environment;
        let sort = environment.pool.sort_of(subject);
        match environment.constructors_named(name).find_map(|member| environment.constructor_in(member, sort)) {
            Some(constructor) if constructor.selectors.len() == variables.len() => Ok(Some(constructor)),
            _ if pattern.symbol().is_some() => Ok(None),
            Some(Constructor { selectors, .. }) => {
                let (expected, found) = (selectors.len(), variables.len());
                Err(head.fault(Cause::Arity { name: head.excerpt(), expected, or_more: false, found }))
            }
            None => {
                Err(head
                    .fault(Cause::NotConstructor { name: head.excerpt(), sort: environment.pool.sort_excerpt(sort) }))
            }
        }
    }

    fn case_value(
        &mut self,
        pattern: Sexp<'s>,
        constructor: Option<&Constructor>,
        subject: TermId,
        body: Sexp<'s>,
    ) -> Checked<TermId> {
        let bindings: Vec<_> = match constructor {
            Some(Constructor { selectors, .. }) => {
                let fields = selectors.iter().map(|&selector| self.environment.pool.apply(selector, &[subject]));
                pattern.items().iter().skip(1).zip(fields).collect()
            }
            None => vec![(pattern, subject)],
        };
        self.with_bindings(bindings.into_iter().filter(|(name, _)| !name.is("_")), body)
    }
}
