//! Forbids cycles in a graph of terms, whichever of them turn out to be equal.
//!
//! "No cycle" takes infinitely many axioms, but a cycle can only run through the terms at hand. So
//! a predicate `below` is closed along the given edges, and declared irreflexive. The cycles of
//! every length are then ruled out by a number of clauses linear in the edges.

use super::variable;
use crate::budget::{Budget, Exhausted};
use crate::clausify::{Clause, Literal};
use crate::logic::{FunctionId, Pool, SortId, TermId};
use crate::util::IndexSet;
use rustc_hash::FxHashMap;

pub struct Edge {
    pub from: TermId,
    pub to: TermId,
    /// Every cycle must have an edge for which this is set.
    pub starts_paths: bool,
}

pub fn axioms(
    pool: &mut Pool,
    edges: &[Edge],
    origin: &'static str,
    budget: &Budget,
) -> Result<Vec<Clause>, Exhausted> {
    let mut predicates: FxHashMap<[SortId; 2], FunctionId> = FxHashMap::default();
    let mut below = |pool: &mut Pool, from: TermId, to: TermId, positive: bool| {
        let sorts = [pool.sort_of(from), pool.sort_of(to)];
        let predicate =
            *predicates.entry(sorts).or_insert_with(|| pool.fresh_function("below", sorts.into(), SortId::BOOL));
        Literal::predicate(pool.apply(predicate, &[from, to]), positive)
    };
    let sorts: IndexSet<SortId> = edges.iter().map(|edge| pool.sort_of(edge.from)).collect();
    let starts: Vec<TermId> = sorts.into_iter().map(|sort| variable(pool, sort)).collect();
    let mut axioms: Vec<Clause> = starts.iter().map(|&x| Clause::new([below(pool, x, x, false)], origin)).collect();
    for &Edge { from, to, starts_paths } in edges {
        if starts_paths {
            axioms.push(Clause::new([below(pool, from, to, true)], origin));
        }
        for &x in &starts {
            budget.tick()?;
            axioms.push(Clause::new([below(pool, x, from, false), below(pool, x, to, true)], origin));
        }
    }
    Ok(axioms)
}
