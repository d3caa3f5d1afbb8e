//! The free variables of terms: what a Skolem function or a name must take as arguments.

use crate::logic::{Pool, TermId};
use crate::util::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Default)]
pub struct FreeVariables(FxHashMap<TermId, Rc<[TermId]>>);

impl FreeVariables {
    /// In order of creation.
    pub fn of(&mut self, pool: &Pool, term: TermId) -> Rc<[TermId]> {
        if !pool.has_variables(term) {
            return Rc::default();
        }
        if let Some(known) = self.0.get(&term) {
            return known.clone();
        }
        let mut variables = Vec::from_iter(pool.is_variable(term).then_some(term));
        for &argument in pool.arguments(term) {
            variables.extend_from_slice(&deep(|| self.of(pool, argument)));
        }
        if let Some((bound, _)) = pool.binder(term) {
            let bound: FxHashSet<&TermId> = bound.iter().collect();
            variables.retain(|variable| !bound.contains(variable));
        }
        variables.sort_unstable();
        variables.dedup();
        self.0.entry(term).or_insert(variables.into()).clone()
    }
}
