//! The axioms of arrays and datatypes, as quantified formulas.
//!
//! Those theories make a term only where a candidate breaks an axiom. A pattern needs the others too. To match `a[i]`,
//! a read of `store(a, j, v)` must lead to a read of `a`. To match `cons(x, l)`, a list must be split into its cases.

use crate::logic::{Hint, Op, Pool, SortId, TermId};
use crate::theory::arrays::select;
use crate::theory::lists::exhaustiveness;

/// For an array sort or a datatype.
pub fn axioms_of(pool: &mut Pool, sort: SortId) -> Vec<TermId> {
    if pool.array_sorts(sort).is_some() {
        return axioms_of_writes(pool, sort).into();
    }
    let value = pool.variable("x".into(), sort);
    let cases = Vec::from_iter(exhaustiveness(pool, value).into_iter().map(|case| case.to_formula(pool)));
    let some_case = pool.formula(Op::Or, &cases);
    // It applies to every term of the sort, not only to those that its selectors would match.
    let applications =
        Vec::from_iter(pool.subterms([some_case]).into_iter().filter(|&term| !pool.arguments(term).is_empty()));
    let mut hinted = vec![some_case];
    hinted.extend(applications.into_iter().map(|term| pool.formula(Op::Hint(Hint::NoPattern), &[term])));
    let hinted = pool.formula(Op::Hinted, &hinted);
    vec![pool.formula(Op::Forall, &[value, hinted])]
}

/// What a write changes, and what it keeps.
fn axioms_of_writes(pool: &mut Pool, sort: SortId) -> [TermId; 2] {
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
