//! The axioms of arrays, as quantified formulas.
//!
//! The theory of arrays makes a read only where a candidate breaks an axiom. A pattern needs the others too: to
//! match `a[i]`, a read of `store(a, j, v)` must lead to a read of `a`, and the other way round.

use crate::logic::{Hint, Op, Pool, SortId, TermId};
use crate::theory::arrays::select;

/// What a write changes, and what it keeps.
pub fn axioms_of_writes(pool: &mut Pool, sort: SortId) -> [TermId; 2] {
    let (index, element) = pool.array_sorts(sort).expect("an array sort");
    let [a, i, v, j] =
        [("a", sort), ("i", index), ("v", element), ("j", index)].map(|(name, sort)| pool.variable(name.into(), sort));
    let write = pool.term(Op::Store, &[a, i, v], sort);
    let [written, after, before] = [(write, i), (write, j), (a, j)].map(|(array, index)| select(pool, array, index));
    let changes = pool.eq(written, v);
    let cases = [pool.eq(i, j), pool.eq(after, before)];
    let keeps = pool.formula(Op::Or, &cases);
    [forall(pool, &[a, i, v], changes, &[&[write]]), forall(pool, &[a, i, v, j], keeps, &[&[after], &[write, before]])]
}

fn forall(pool: &mut Pool, variables: &[TermId], body: TermId, patterns: &[&[TermId]]) -> TermId {
    let mut hinted = vec![body, pool.formula(Op::Hint(Hint::Weight(0)), &[])];
    hinted.extend(patterns.iter().map(|terms| pool.formula(Op::Hint(Hint::Pattern), terms)));
    let hinted = pool.formula(Op::Hinted, &hinted);
    pool.formula(Op::Forall, &[variables, &[hinted]].concat())
}

/// That the sides of an equation have the same element at a new index.
pub fn agree_somewhere(pool: &mut Pool, equation: TermId) -> TermId {
    let [first, second] = [0, 1].map(|side| pool.arguments(equation)[side]);
    let (index, _) = pool.array_sorts(pool.sort_of(first)).expect("an array");
    let witness = pool.fresh_term("k", &[], index);
    let [first, second] = [first, second].map(|array| select(pool, array, witness));
    pool.eq(first, second)
}
