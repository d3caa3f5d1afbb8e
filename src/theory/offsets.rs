//! Integer offsets.
//!
//! The terms `t + k` with one base `t` form a family, and so do the numerals. The members of each
//! family are linked by a chain of successor steps. The successor is injective and has no cycles,
//! which is all that equalities between offsets can observe of the integers.

use super::acyclicity::{self, Edge};
use super::offset_compression::compress;
use super::{Gap, distinctness, variable};
use crate::budget::{Budget, Exhausted};
use crate::clausify::{Clause, Literal};
use crate::logic::{FunctionId, Op, Pool, SortId, TermId};
use crate::simplify::split_offset;
use crate::util::IndexMap;
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The most successor steps that all chains together may have.
const MAX_STEPS: usize = 2_000;
/// Where the chains cannot be exact, only distances up to this are spelled out.
const MAX_SHORT_DISTANCE: usize = 16;
const ORIGIN: &str = "offsets";

/// The members of a family in increasing order, and the distance from each to the next.
struct Family {
    members: Vec<TermId>,
    distances: Vec<BigInt>,
}

struct Successor {
    next: FunctionId,
    previous: FunctionId,
}

pub(super) fn add_axioms(
    pool: &mut Pool,
    terms: &[TermId],
    clauses: &mut Vec<Clause>,
    budget: &Budget,
) -> Result<Option<Gap>, Exhausted> {
    let families = families(pool, terms);
    let shifts_variables = terms.iter().any(|&term| matches!(pool.op(term), Op::Offset(_)) && pool.has_variables(term));
    if families.len() <= 1 && !shifts_variables {
        // With no other family to measure it against, a family's members are merely distinct.
        add_distinctness(pool, &families, clauses, budget)?;
        return Ok(None);
    }
    let successor = Successor {
        next: pool.fresh_function("succ", vec![SortId::INT], SortId::INT),
        previous: pool.fresh_function("pred", vec![SortId::INT], SortId::INT),
    };
    let x = variable(pool, SortId::INT);
    let undo = |pool: &mut Pool, steps: i64| {
        let there = successor.shift(pool, x, steps);
        Clause::new([Literal::equal(successor.shift(pool, there, -steps), x)], ORIGIN)
    };
    clauses.push(undo(pool, 1));
    if shifts_variables {
        successor.spell_out(pool, terms, clauses);
        clauses.push(undo(pool, -1));
        clauses.push(Clause::new([Literal::unequal(successor.shift(pool, x, 1), x)], ORIGIN));
    }
    let distances: Vec<Vec<BigInt>> = families.iter().map(|family| family.distances.clone()).collect();
    // An axiom can observe the true distances, so they are only shortened in a ground script.
    let exact = if shifts_variables { None } else { compress(distances, MAX_STEPS, budget)? };
    let mut edges = Vec::new();
    for (f, family) in families.iter().enumerate() {
        for (k, distance) in family.distances.iter().enumerate() {
            budget.tick()?;
            let steps = exact.as_ref().map(|exact| exact[f][k]).or_else(|| short(distance));
            if let Some(steps) = steps {
                link(pool, family.members[k], family.members[k + 1], steps, k == 0, &mut edges);
            }
        }
    }
    for edge in &edges {
        budget.tick()?;
        clauses.push(Clause::new([Literal::equal(successor.shift(pool, edge.from, 1), edge.to)], ORIGIN));
    }
    clauses.extend(acyclicity::axioms(pool, &edges, ORIGIN, budget)?);
    if exact.is_none() {
        add_distinctness(pool, &families, clauses, budget)?;
    }
    Ok(exact.is_none().then_some(Gap::LargeOffsets))
}

fn short(distance: &BigInt) -> Option<usize> {
    distance.abs().to_usize().filter(|&steps| steps <= MAX_SHORT_DISTANCE)
}

/// The families of ground terms that have at least two members.
fn families(pool: &Pool, terms: &[TermId]) -> Vec<Family> {
    let mut by_base: IndexMap<Option<TermId>, BTreeMap<BigInt, TermId>> = IndexMap::default();
    for &term in terms {
        if matches!(pool.op(term), Op::Numeral(_) | Op::Offset(_)) && !pool.has_variables(term) {
            let (base, offset) = split_offset(pool, term);
            let members = by_base.entry(base).or_default();
            members.insert(offset.clone(), term);
            members.extend(base.map(|base| (BigInt::ZERO, base)));
        }
    }
    let family = |members: &BTreeMap<BigInt, TermId>| Family {
        members: members.values().copied().collect(),
        distances: members.keys().zip(members.keys().skip(1)).map(|(low, high)| high - low).collect(),
    };
    by_base.values().filter(|members| members.len() > 1).map(family).collect()
}

fn add_distinctness(
    pool: &mut Pool,
    families: &[Family],
    clauses: &mut Vec<Clause>,
    budget: &Budget,
) -> Result<(), Exhausted> {
    for family in families {
        clauses.extend(distinctness::axioms(pool, &family.members, ORIGIN, budget)?);
    }
    Ok(())
}

/// Adds a chain of `steps` edges. A cycle that touches a family contains all of it, since the
/// successor is a bijection, so paths need only start at a family's `lowest` member.
fn link(pool: &mut Pool, mut from: TermId, last: TermId, steps: usize, lowest: bool, edges: &mut Vec<Edge>) {
    for step in 1..=steps {
        let to = if step == steps { last } else { pool.fresh_term("n", &[], SortId::INT) };
        edges.push(Edge { from, to, starts_paths: lowest && step == 1 });
        from = to;
    }
}

impl Successor {
    fn shift(&self, pool: &mut Pool, term: TermId, steps: i64) -> TermId {
        let function = if steps > 0 { self.next } else { self.previous };
        (0..steps.abs()).fold(term, |term, _| pool.apply(function, &[term]))
    }

    /// Writes the short offsets of terms with variables as successor steps. Long ones stay uninterpreted.
    fn spell_out(&self, pool: &mut Pool, terms: &[TermId], clauses: &mut [Clause]) {
        let mut spelled: FxHashMap<TermId, TermId> = FxHashMap::default();
        for &term in terms {
            if !pool.has_variables(term) {
                continue;
            }
            let arguments: Vec<TermId> = pool.arguments(term).iter().map(|a| *spelled.get(a).unwrap_or(a)).collect();
            let steps = match pool.op(term) {
                Op::Offset(offset) => short(pool.value(offset)).and(pool.value(offset).to_i64()),
                _ => None,
            };
            let result = match steps {
                Some(steps) => self.shift(pool, arguments[0], steps),
                None => pool.with_arguments(term, &arguments),
            };
            spelled.insert(term, result);
        }
        for literal in clauses.iter_mut().flat_map(|clause| &mut clause.literals) {
            [literal.left, literal.right] = literal.sides().map(|side| *spelled.get(&side).unwrap_or(&side));
        }
    }
}
