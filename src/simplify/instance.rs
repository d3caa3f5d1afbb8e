//! Substitutes and simplifies in one pass, for the instances of quantifiers.

use super::Simplifier;
use crate::budget::Exhausted;
use crate::logic::{Op, TermId};
use crate::util::deep;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

impl Simplifier<'_> {
    /// Puts values for the free variables of a term. All are simplified, and so is the result.
    /// No binder in `term` may bind a variable of a value.
    pub fn instance(&mut self, term: TermId, values: &[(TermId, TermId)]) -> Result<TermId, Exhausted> {
        self.instance_with(term, values, &mut values.iter().copied().collect())
    }

    fn instance_with(
        &mut self,
        term: TermId,
        values: &[(TermId, TermId)],
        done: &mut FxHashMap<TermId, TermId>,
    ) -> Result<TermId, Exhausted> {
        if !self.pool.has_variables(term) {
            return Ok(term);
        }
        if let Some(&result) = done.get(&term) {
            return Ok(result);
        }
        // Expanding a definition can nest a binder in a copy of itself.
        let bound = self.pool.binder(term).map_or(&[][..], |binder| binder.0);
        let result = if bound.iter().any(|variable| done.get(variable).is_some_and(|value| value != variable)) {
            let visible = Vec::from_iter(values.iter().copied().filter(|value| !bound.contains(&value.0)));
            deep(|| self.instance(term, &visible))?
        } else {
            let mut arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
            for argument in &mut arguments {
                *argument = deep(|| self.instance_with(*argument, values, done))?;
            }
            self.budget.tick()?;
            match self.pool.op(term) {
                _ if self.pool.arguments(term) == &arguments[..] => term,
                Op::Hinted if !self.pool.has_variables(arguments[0]) => arguments[0],
                Op::Forall | Op::Exists => match arguments[..] {
                    [.., body] if !self.pool.has_variables(body) => body,
                    _ => self.pool.with_arguments(term, &arguments),
                },
                _ => self.rewrite(term, &arguments)?,
            }
        };
        done.insert(term, result);
        Ok(result)
    }
}
