//! Picks the abducibles for `auto`.
//!
//! The cost of an explanation grows with the atoms over the abducibles, so it is those that are
//! rationed, for each sort and in all.

use crate::logic::{Environment, FunctionId, Op, SortId, TermId, TermSet};
use crate::util::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_OF_ONE_SORT: usize = 10;
const MAX_ATOMS: usize = 80;

/// The declared constants of `goal`, then those of `others`, each with its text.
pub fn abducibles(environment: &mut Environment, goal: &[TermId], others: &[TermId]) -> IndexMap<TermId, String> {
    let mut seen = TermSet::default();
    let candidates = [goal, others].map(|formulas| new_constants(environment, formulas, &mut seen)).concat();
    let mut counts: FxHashMap<SortId, usize> = FxHashMap::default();
    let mut atoms = 0;
    let mut picked = IndexMap::default();
    for constant in candidates {
        let sort = environment.pool.function(constant).result;
        let count = counts.entry(sort).or_default();
        // The first of a sort makes no atom, but counts as one, so that the list too is bounded.
        let new_atoms = if sort == SortId::BOOL { 1 } else { (*count).max(1) };
        if *count < MAX_OF_ONE_SORT
            && atoms + new_atoms <= MAX_ATOMS
            && let Some(text) = environment.spell_constant(constant)
        {
            *count += 1;
            atoms += new_atoms;
            picked.insert(environment.pool.apply(constant, &[]), text);
        }
    }
    picked
}

/// The declared constants of `formulas` that are not in `seen`, in order of declaration.
fn new_constants(environment: &Environment, formulas: &[TermId], seen: &mut TermSet) -> Vec<FunctionId> {
    let pool = &environment.pool;
    let subterms = pool.new_subterms(formulas.iter().copied(), seen);
    let leaves: FxHashSet<Op> =
        subterms.into_iter().filter(|&term| pool.arguments(term).is_empty()).map(|term| pool.op(term)).collect();
    environment.declared_functions().iter().copied().filter(|&function| leaves.contains(&Op::Apply(function))).collect()
}
