//! The predicates that axioms define. Saturation ranks them above the others, and so unfolds them.

use crate::logic::{FunctionId, FunctionKind, Op, Pool, TermId};
use crate::util::IndexSet;

/// Each `p` with an axiom `∀x y. p(x, y) = φ`, where `φ` does not have `p`. They are in the order of their axioms.
pub fn defined_predicates(pool: &Pool, formulas: &[TermId]) -> IndexSet<FunctionId> {
    let defined = |&formula: &TermId| {
        let (variables, body) = pool.binder(formula).filter(|_| pool.op(formula) == Op::Forall)?;
        let (Op::Eq, &[left, right]) = (pool.op(body), pool.arguments(body)) else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(atom, meaning)| {
            let (op @ Op::Apply(predicate), arguments) = (pool.op(atom), pool.arguments(atom)) else { return None };
            let is_definition = pool.sort_of(atom) == pool.sort_of(formula)
                && pool.kind(atom) == Some(FunctionKind::Declared)
                && arguments.len() == variables.len()
                && IndexSet::from_iter(arguments) == IndexSet::from_iter(variables)
                && pool.subterms([meaning]).iter().all(|&part| pool.op(part) != op);
            is_definition.then_some(predicate)
        })
    };
    formulas.iter().filter_map(defined).collect()
}
