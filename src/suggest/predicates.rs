//! Candidates that the script's own predicates and axioms suggest, though no assertion has them.

use super::atoms::{Operands, values};
use super::axioms::{Axioms, declared_head};
use super::context::program_constants;
use super::conventions::{is_cast, is_from_the_program, is_null, is_universal};
use super::cost::{self, Candidate, Cost, Prices};
use super::shape::{Terms, is_small, is_value, junction};
use crate::logic::{Function, FunctionId, Op, Pool, SortId, TermId};
use crate::util::IndexSet;

/// What a premise gains when its axiom speaks of a term of the unproved conjunct.
const PREMISE: Cost = -8;
/// For a predicate that no axiom relates to a function of the unproved conjunct.
const FOREIGN: Cost = 8;
/// For each argument that repeats another.
const REPEATED: Cost = 10;
/// Each predicate that is declared later adds 1 to the cost, up to this.
const MAX_RANK: Cost = 6;
const MAX_TUPLES: usize = 8;
const MAX_TERMS_MATCHED: usize = 64;

/// The premises of the axioms that speak of terms near the goal: each alone, and those of one axiom together.
pub fn premises(pool: &mut Pool, prices: &mut Prices, axioms: &Axioms) -> Vec<Candidate> {
    let (context, mut candidates) = (prices.context, Vec::new());
    let applications = Vec::from_iter(context.terms.iter().filter(|&&term| declared_head(pool, term).is_some()));
    for &term in applications.into_iter().take(MAX_TERMS_MATCHED) {
        let extra = if context.central.contains(&term) { PREMISE } else { 0 };
        for mut missing in axioms.premises(pool, term) {
            missing.retain(|&premise| premise != TermId::TRUE && !context.facts.contains(&premise));
            missing.push(junction(pool, Op::And, &missing));
            missing.retain(|&formula| !is_value(pool, formula) && is_small(pool, formula));
            for formula in missing {
                // The axiom relates its constants to the goal.
                let far =
                    program_constants(pool, formula).into_iter().filter(|far| !context.distances.contains_key(far));
                let mut candidate = prices.candidate(pool, formula, extra);
                candidate.cost -= (cost::UNRELATED - cost::STEP_AWAY) * far.count() as Cost;
                candidates.push(candidate);
            }
        }
    }
    candidates
}

/// Each predicate, applied to the cheapest terms of its sorts.
pub fn applications(pool: &mut Pool, prices: &mut Prices, axioms: &Axioms, operands: &Operands) -> Vec<Candidate> {
    let context = prices.context;
    let central = context.terms.iter().filter(|term| context.central.contains(term));
    let functions: IndexSet<FunctionId> = central.filter_map(|&term| declared_head(pool, term)).collect();
    let mut predicates = axioms.predicates(pool, &functions);
    let atoms = context.terms.iter().filter(|&&term| pool.sort_of(term) == SortId::BOOL && !is_cast(pool, term));
    predicates.extend(atoms.filter_map(|&atom| declared_head(pool, atom)).map(|predicate| (predicate, true)));
    let near: IndexSet<FunctionId> = context.terms.iter().filter_map(|&term| declared_head(pool, term)).collect();
    predicates.retain(|predicate, &mut is_related| {
        let Function { name, parameters, .. } = pool.function(*predicate);
        let is_untyped = parameters.iter().any(|&sort| is_universal(pool, sort));
        // The libraries of verifiers are full of predicates of numbers alone.
        (is_related || parameters.iter().any(|&sort| sort != SortId::INT))
            && (!is_untyped || near.contains(predicate) || is_from_the_program(name))
    });
    // The program's own are declared after those of its libraries.
    predicates.sort_by(|one, _, other, _| other.index().cmp(&one.index()));
    let mut candidates = Vec::new();
    for (rank, (predicate, is_related)) in (0..).zip(predicates) {
        let parameters = pool.function(predicate).parameters.clone();
        for tuple in tuples(pool, prices, operands, &parameters) {
            let repeats = (0..tuple.len()).filter(|&position| tuple[..position].contains(&tuple[position])).count();
            let extra = REPEATED * repeats as Cost + MAX_RANK.min(rank) + if is_related { 0 } else { FOREIGN };
            let atom = pool.apply(predicate, &tuple);
            if is_small(pool, atom)
                && !tuple.iter().all(|&argument| is_value(pool, argument) || is_null(pool, argument))
            {
                candidates.push(prices.candidate(pool, atom, extra));
            }
        }
    }
    candidates
}

fn tuples(pool: &mut Pool, prices: &Prices, operands: &Operands, sorts: &[SortId]) -> Vec<Terms> {
    let mut tuples = vec![(Terms::new(), 0)];
    for &sort in sorts {
        let mut choices = operands.get(&sort).cloned().unwrap_or_default();
        if choices.is_empty() {
            choices.extend(values(pool, prices, sort).into_iter().map(|value| (value, 0)));
        }
        let extend = |(tuple, cost): &(Terms, Cost), &(term, price): &(TermId, Cost)| {
            let repeat = if tuple.contains(&term) { REPEATED } else { 0 };
            (tuple.iter().copied().chain([term]).collect(), cost + price + repeat)
        };
        tuples = tuples.iter().flat_map(|tuple| choices.iter().map(move |choice| extend(tuple, choice))).collect();
        tuples.sort_by_key(|(_, cost)| *cost);
        tuples.truncate(MAX_TUPLES);
    }
    tuples.into_iter().map(|(tuple, _)| tuple).collect()
}
