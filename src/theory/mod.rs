//! The axiom packs, instantiated for the sorts and terms that a clause set uses.
//!
//! An axiom keeps its variables where superposition is known to end on it (Armando, Bonacina,
//! Ranise and Schulz). Extensionality and case distinctions would make it diverge or give
//! variable-eligible clauses, so those are instantiated on ground terms.

mod acyclicity;
pub mod arrays;
mod distinctness;
mod gap;
pub mod lists;
mod offset_compression;
mod offsets;
pub mod records;

pub use gap::{Gap, find_gap, find_gap_beyond};

use crate::budget::Exhausted;
use crate::clausify::{Clause, Clausifier, Literal};
use crate::logic::{Op, Pool, SortId, TermId, TermSet};

/// Adds to the clausifier's clauses the axioms that they need. Says why they may not be enough.
pub fn add_axioms(clausifier: &mut Clausifier, abducibles: &[TermId]) -> Result<Option<Gap>, Exhausted> {
    let mut arrays = arrays::Pack::new(clausifier.pool, abducibles);
    let mut datatypes = lists::Pack::default();
    let mut seen = TermSet::default();
    let mut terms = Vec::new();
    let mut fresh = clausifier.pool.new_subterms(abducibles.iter().copied(), &mut seen);
    let mut finished = Vec::new();
    // Instances bring terms that need instances in turn, each time of a smaller sort.
    while !(fresh.is_empty() && clausifier.clauses.is_empty()) {
        for clause in std::mem::take(&mut clausifier.clauses) {
            clausifier.budget.tick()?;
            if let Some(clause) = arrays.witness_disequation(clausifier, clause)? {
                fresh.extend(clausifier.pool.new_subterms(clause.sides(), &mut seen));
                finished.push(clause);
            }
        }
        for term in fresh.drain(..) {
            clausifier.budget.tick()?;
            arrays.notice(clausifier, term)?;
            datatypes.notice(clausifier, term)?;
            terms.push(term);
        }
    }
    let (pool, budget) = (&mut *clausifier.pool, clausifier.budget);
    let gap = find_gap(pool, &terms);
    let mut clauses = arrays.axioms(pool);
    clauses.extend(datatypes.axioms(pool, budget)?);
    if terms.iter().any(|&term| pool.op(term) == Op::False) {
        clauses.push(Clause::new([Literal::unequal(TermId::FALSE, TermId::TRUE)], "Bool"));
    }
    clauses.append(&mut finished);
    let offset_gap = offsets::add_axioms(pool, &terms, &mut clauses, budget)?;
    clausifier.clauses = clauses;
    Ok(gap.or(offset_gap))
}

fn variable(pool: &mut Pool, sort: SortId) -> TermId {
    pool.variable("x".into(), sort)
}
