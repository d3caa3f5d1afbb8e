//! Gathers the candidates from every source, cheapest first.

use super::atoms::{Operands, atoms};
use super::axioms::Axioms;
use super::constraint::is_numeric;
use super::cost::{Candidate, Cost, Prices};
use super::derive::{Rules, derive};
use super::goal::Obligation;
use super::near_misses::NearMisses;
use super::predicates::{applications, premises};
use super::prover::Prover;
use super::shape::{conjuncts, is_small, is_value, junction, negation};
use super::tidy::tidy;
use crate::budget::{Budget, Exhausted};
use crate::external::Trouble;
use crate::logic::{Op, Pool, TermId};
use rustc_hash::FxHashSet;

const MAX_PARTS: usize = 12;
const MAX_UNFOLDINGS: usize = 2;
const MAX_CLOSED_FORMS: usize = 3;
/// The range of a quantifier that comes from the goal is no choice, so its length counts for little.
const RANGE: Cost = -12;

/// What one unproved conjunct asks for, in tidy forms.
pub struct Need {
    /// The conjunct itself, unless it is too large.
    whole: Option<TermId>,
    /// What is unproved of it, once its predicates are unfolded.
    parts: Vec<TermId>,
}

impl Need {
    pub fn new(
        pool: &mut Pool,
        prover: &mut Prover,
        axioms: &Axioms,
        (position, unproved): (usize, &Obligation),
    ) -> Result<Self, Trouble> {
        let whole = tidy(pool, unproved.claim);
        let (mut parts, mut checked) = (Vec::from_iter(whole), Vec::from_iter(whole));
        for _ in 0..MAX_UNFOLDINGS {
            let unfolded = Vec::from_iter(parts.iter().map(|&part| axioms.unfold(pool, part).unwrap_or(part)));
            let unfolded = conjuncts(pool, &unfolded);
            if unfolded.len() > MAX_PARTS {
                break;
            }
            parts.clear();
            for &part in &unfolded {
                let denial = negation(pool, part);
                let is_open = unfolded.len() == 1 || checked.contains(&part);
                if is_open || !prover.refutes(pool, &[unproved.fails, denial], Some(position))? {
                    parts.push(part);
                }
            }
            checked.clone_from(&parts);
        }
        parts.retain(|&part| Some(part) != whole);
        Ok(Self { whole, parts })
    }

    pub fn formulas(&self) -> impl Iterator<Item = TermId> {
        self.whole.iter().chain(&self.parts).copied()
    }
}

/// The conjunction of `members`. It gains as much as the one that has gained least.
pub fn join(pool: &mut Pool, prices: &mut Prices, members: &[Candidate]) -> Option<Candidate> {
    let extra = members.iter().map(|member| member.extra).max()?;
    let formulas = conjuncts(pool, &Vec::from_iter(members.iter().map(|member| member.formula)));
    let formula = junction(pool, Op::And, &formulas);
    is_small(pool, formula).then(|| prices.candidate(pool, formula, extra))
}

pub fn gather(
    pool: &mut Pool,
    prices: &mut Prices,
    (axioms, operands, near_misses): (&Axioms, &Operands, &NearMisses),
    (needs, goal): (&[Need], TermId),
    budget: &Budget,
) -> Result<Vec<Candidate>, Exhausted> {
    let (context, rules) = (prices.context, Rules::new(pool, prices, axioms));
    let (mut candidates, mut best_of_needs) = (Vec::new(), Vec::new());
    for need in needs {
        let (mut own, mut best_of_parts) = (Vec::new(), Vec::new());
        for formula in need.formulas() {
            let derived = derive(pool, prices, &rules, formula, budget)?;
            best_of_parts.extend(derived.first().filter(|_| Some(formula) != need.whole));
            if need.parts.len() <= 1 || Some(formula) == need.whole { &mut own } else { &mut candidates }
                .extend(derived);
        }
        own.extend(join(pool, prices, &best_of_parts));
        best_of_needs.extend(own.iter().min_by_key(|candidate| candidate.cost).copied());
        candidates.extend(own);
    }
    candidates.extend(join(pool, prices, &best_of_needs));
    // A goal that has been opened may follow from a quantified clause.
    if context.has_declared_constants
        && !context.variables.is_empty()
        && let Some(goal) = tidy(pool, goal)
    {
        candidates.extend(derive(pool, prices, &rules, goal, budget)?.first());
    }
    for need in needs {
        if let Some(closed) = need.whole.and_then(|claim| context.opened.close(pool, claim)).and_then(|f| tidy(pool, f))
        {
            let derived = derive(pool, prices, &rules, closed, budget)?.into_iter().take(MAX_CLOSED_FORMS);
            let has_range = context.opened.constants.iter().any(|&variable| is_numeric(pool.sort_of(variable)));
            let gain = RANGE * Cost::from(has_range);
            candidates.extend(derived.map(|candidate| Candidate { cost: candidate.cost + gain, ..candidate }));
        }
    }
    candidates.extend(premises(pool, prices, axioms));
    candidates.extend(near_misses.candidates(pool, prices, axioms));
    candidates.extend(applications(pool, prices, axioms, operands));
    candidates.retain(|candidate| context.allows(pool, candidate.formula));
    budget.check()?;
    candidates.extend(atoms(pool, prices, operands));
    candidates.sort_by_key(|candidate| candidate.cost);
    // A fact adds nothing, unless it is only assumed after the check that fails.
    let mut seen: FxHashSet<TermId> = context.facts.iter().copied().collect();
    seen.retain(|fact| !needs.iter().any(|need| need.whole == Some(*fact)));
    candidates.retain(|candidate| !is_value(pool, candidate.formula) && seen.insert(candidate.formula));
    Ok(candidates)
}
