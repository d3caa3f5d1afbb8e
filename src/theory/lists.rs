//! Lists, and every other datatype: a choice among records, with finite values.
//!
//! Constructors are distinct, no value is a part of itself, and every value has a constructor. The
//! last is instantiated only on terms that are taken apart or have a finite sort. Any other term
//! can be given a value that nothing else has.

use super::acyclicity::{self, Edge};
use super::{distinctness, records};
use crate::budget::{Budget, Exhausted};
use crate::clausify::{Clause, Clausifier, Literal};
use crate::logic::{Cardinalities, FunctionId, FunctionKind, Op, Pool, SortId, TermId};
use crate::util::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// `t ≃ C1(fields of t) ∨ … ∨ t ≃ Cn(fields of t)`
pub fn exhaustiveness(pool: &mut Pool, term: TermId) -> Vec<Literal> {
    let constructors = pool.constructors(pool.sort_of(term)).expect("a datatype");
    constructors.iter().map(|case| records::extensionality(pool, case.function, term)).collect()
}

#[derive(Default)]
pub(super) struct Pack {
    cardinalities: Cardinalities,
    split: FxHashSet<TermId>,
    /// The constructors in use, by sort.
    constructors: IndexMap<SortId, IndexSet<FunctionId>>,
    /// The constructor terms that have arguments.
    built: Vec<TermId>,
}

impl Pack {
    pub fn notice(&mut self, clausifier: &mut Clausifier, term: TermId) -> Result<(), Exhausted> {
        let pool = &*clausifier.pool;
        let sort = pool.sort_of(term);
        if let Some(constructor) = pool.constructor_of(term) {
            self.constructors.entry(sort).or_default().insert(constructor);
            self.built.extend((!pool.arguments(term).is_empty()).then_some(term));
        }
        let is_finite = pool.is_datatype(sort) && self.cardinalities.of(pool, sort).is_finite();
        let taken_apart =
            matches!(pool.kind(term), Some(FunctionKind::Selector { .. })).then(|| pool.arguments(term)[0]);
        for value in taken_apart.into_iter().chain(is_finite.then_some(term)) {
            self.split(clausifier, value)?;
        }
        Ok(())
    }

    fn split(&mut self, clausifier: &mut Clausifier, term: TermId) -> Result<(), Exhausted> {
        let pool = &mut *clausifier.pool;
        if pool.has_variables(term) || pool.constructor_of(term).is_some() || !self.split.insert(term) {
            return Ok(());
        }
        let cases: Vec<TermId> = exhaustiveness(pool, term).into_iter().map(|case| case.to_formula(pool)).collect();
        let some_case = pool.formula(Op::Or, &cases);
        clausifier.assert(some_case, if cases.len() == 1 { "records" } else { "lists" })
    }

    pub fn axioms(&self, pool: &mut Pool, budget: &Budget) -> Result<Vec<Clause>, Exhausted> {
        let mut axioms = Vec::new();
        for constructors in self.constructors.values() {
            let mut generic = Vec::new();
            for &constructor in constructors {
                budget.tick()?;
                axioms.extend(records::axioms(pool, constructor));
                generic.push(records::generic(pool, constructor));
            }
            axioms.extend(distinctness::axioms(pool, &generic, "lists", budget)?);
        }
        let mut recursive = FxHashMap::default();
        let mut edges = Vec::new();
        for &whole in &self.built {
            for &part in pool.arguments(whole) {
                budget.tick()?;
                let sorts = (pool.sort_of(part), pool.sort_of(whole));
                let can_cycle = *recursive.entry(sorts).or_insert_with(|| pool.sort_holds(sorts.0, sorts.1));
                let is_leaf = pool.constructor_of(part).is_some() && pool.arguments(part).is_empty();
                if can_cycle && !is_leaf {
                    edges.push(Edge { from: part, to: whole, starts_paths: true });
                }
            }
        }
        axioms.extend(acyclicity::axioms(pool, &edges, "lists", budget)?);
        Ok(axioms)
    }
}
