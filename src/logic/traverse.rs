//! Walks over terms. Each visits a shared subterm once, and none overflows the stack.

use super::{Op, Pool, TermId, TermSet};
use crate::budget::{Budget, Exhausted};
use crate::util::{IndexSet, deep};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

impl Pool {
    /// The subterms of `roots` that are not in `seen`, arguments first. Adds them to `seen`.
    pub fn new_subterms(&self, roots: impl IntoIterator<Item = TermId>, seen: &mut TermSet) -> Vec<TermId> {
        let mut order = Vec::new();
        let mut stack = Vec::new();
        for root in roots {
            if seen.insert(root, ()) {
                stack.push((root, self.arguments(root).iter()));
            }
            while let Some((term, arguments)) = stack.last_mut() {
                match arguments.find(|&&argument| seen.insert(argument, ())) {
                    Some(&argument) => stack.push((argument, self.arguments(argument).iter())),
                    None => {
                        order.push(*term);
                        stack.pop();
                    }
                }
            }
        }
        order
    }

    /// The subterms of `roots`, arguments first.
    pub fn subterms(&self, roots: impl IntoIterator<Item = TermId>) -> Vec<TermId> {
        self.new_subterms(roots, &mut TermSet::default())
    }

    /// The subterms of `roots`, unless there are more than `limit`.
    pub fn few_subterms(&self, roots: &[TermId], limit: usize) -> Option<IndexSet<TermId>> {
        let mut found: IndexSet<TermId> = roots.iter().copied().collect();
        for position in 0..=limit {
            let Some(&term) = found.get_index(position) else { return Some(found) };
            found.extend(self.arguments(term));
        }
        None
    }

    /// The bound variables and the body, without its hints, if `term` is quantified.
    pub fn binder(&self, term: TermId) -> Option<(&[TermId], TermId)> {
        let (&body, variables) = self.arguments(term).split_last()?;
        let body = if self.op(body) == Op::Hinted { self.arguments(body)[0] } else { body };
        matches!(self.op(term), Op::Forall | Op::Exists).then_some((variables, body))
    }

    /// The hints of a quantified formula.
    pub fn hints(&self, quantified: TermId) -> &[TermId] {
        match self.arguments(quantified).last() {
            Some(&body) if self.op(body) == Op::Hinted => &self.arguments(body)[1..],
            _ => &[],
        }
    }

    /// Replaces the free occurrences of the variables of one binder or one definition.
    ///
    /// Nothing is captured, since each binder has variables of its own. Expanding a definition
    /// can nest a binder in a copy of itself, and the inner copy is left whole.
    pub fn substitute(
        &mut self,
        term: TermId,
        variables: &[TermId],
        values: &[TermId],
        budget: &Budget,
    ) -> Result<TermId, Exhausted> {
        let mut done: FxHashMap<_, _> = variables.iter().copied().zip(values.iter().copied()).collect();
        self.substitute_with(term, &mut done, budget)
    }

    fn substitute_with(
        &mut self,
        term: TermId,
        done: &mut FxHashMap<TermId, TermId>,
        budget: &Budget,
    ) -> Result<TermId, Exhausted> {
        if !self.has_variables(term) {
            return Ok(term);
        }
        if let Some(&result) = done.get(&term) {
            return Ok(result);
        }
        if self.binder(term).is_some_and(|(bound, _)| bound.iter().any(|v| done.get(v).is_some_and(|value| value != v)))
        {
            return Ok(term);
        }
        let mut arguments: SmallVec<[TermId; 4]> = self.arguments(term).into();
        for argument in &mut arguments {
            *argument = deep(|| self.substitute_with(*argument, done, budget))?;
        }
        budget.tick()?;
        let result = self.with_arguments(term, &arguments);
        done.insert(term, result);
        Ok(result)
    }
}
