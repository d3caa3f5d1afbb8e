//! What lies near the unproved conjuncts: the facts, the constants and the terms that hypotheses are built from.

use super::conventions::{is_implicit, is_label, is_noise, type_tag};
use super::goal::{Goal, Obligation};
use super::roles::Roles;
use super::shape::{self, conjuncts, is_constant, is_value};
use super::tidy::tidy;
use crate::budget::{Budget, Exhausted};
use crate::logic::{Op, Pool, TermId};
use crate::util::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// Only the last so many facts are looked at.
const MAX_FACTS: usize = 2_000;
const MAX_DISTANCE: u32 = 4;

pub struct Context {
    pub roles: Roles,
    /// Tidy and near, in the order of the program.
    pub facts: Vec<TermId>,
    /// For each near constant, how many facts lead to it from an unproved conjunct. A definition counts for none.
    pub distances: IndexMap<TermId, u32>,
    /// The closed subterms of the unproved conjuncts, and of their definitions.
    pub central: FxHashSet<TermId>,
    /// Those, and then the closed subterms of the facts.
    pub terms: IndexSet<TermId>,
    /// The types of the source language, where one sort stands for many.
    pub types: FxHashMap<TermId, TermId>,
    /// If there are any, a hypothesis has its declared constants inside these terms.
    pub over: Option<Vec<TermId>>,
    /// The goal's variables, and whether each may be mentioned.
    pub variables: IndexMap<TermId, bool>,
}

impl Context {
    /// `claims` are the tidy forms of what is unproved.
    pub fn new(
        pool: &mut Pool,
        (assertions, goal): (&[TermId], &Goal),
        (unproved, claims): (&[Obligation], &[TermId]),
        over: Option<&[TermId]>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut written = conjuncts(pool, assertions);
        let types = written.iter().filter_map(|&fact| type_tag(pool, fact)).collect();
        let own = [conjuncts(pool, &goal.antecedents), goal.guards(pool, unproved)].concat();
        // Boogie puts the whole program in the goal, and only its prelude before it.
        if own.iter().any(|&fact| [fact].iter().chain(pool.arguments(fact)).any(|&term| is_label(pool, term))) {
            written.clear();
        }
        written.extend(own);
        let mut facts = Vec::new();
        for &fact in &written[written.len().saturating_sub(MAX_FACTS)..] {
            budget.tick()?;
            facts.push((fact, program_constants(pool, fact)));
        }
        let roles = Roles::new(pool, &facts);
        let (over, variables) = (over.map(Vec::from), goal.variables.clone());
        let (facts_near, distances, central, terms) = Default::default();
        let mut context = Self { roles, facts: facts_near, distances, central, terms, types, over, variables };
        let starts = [claims, context.over.as_deref().unwrap_or_default()].concat();
        let sources = starts.iter().chain(unproved.iter().map(|obligation| &obligation.claim));
        context.distances = sources.flat_map(|&term| program_constants(pool, term)).map(|start| (start, 0)).collect();
        context.measure_distances(&facts);
        context.add_terms(pool, starts);
        context.add_definitions(pool);
        context.central = context.terms.iter().copied().collect();
        for (fact, constants) in facts {
            budget.tick()?;
            if constants.iter().any(|constant| context.distances.contains_key(constant)) {
                let tidied = tidy(pool, fact);
                context.facts.extend(conjuncts(pool, tidied.as_slice()));
            }
        }
        context.add_terms(pool, context.facts.iter().rev().copied().collect());
        context.terms.extend(context.distances.keys());
        Ok(context)
    }

    fn measure_distances(&mut self, facts: &[(TermId, Vec<TermId>)]) {
        for distance in 0..=MAX_DISTANCE {
            for (position, (_, constants)) in facts.iter().enumerate().rev() {
                let is_near = |constant: &TermId| self.distances.get(constant).is_some_and(|&known| known < distance);
                let is_defining = constants
                    .iter()
                    .any(|&constant| self.distances.contains_key(&constant) && self.roles.defines(position, constant));
                if is_defining || constants.iter().any(is_near) {
                    constants.iter().for_each(|&constant| _ = self.distances.entry(constant).or_insert(distance));
                }
            }
        }
    }

    fn add_terms(&mut self, pool: &Pool, roots: Vec<TermId>) {
        let is_closed =
            |&term: &TermId| !pool.has_variables(term) && !matches!(pool.op(term), Op::And | Op::Or | Op::Not);
        self.terms.extend(pool.subterms(roots).into_iter().filter(is_closed));
    }

    fn add_definitions(&mut self, pool: &mut Pool) {
        let mut next = 0;
        while let Some(term) = self.terms.get_index(next) {
            let value = self.roles.definitions.get(term).and_then(|&value| tidy(pool, value));
            self.add_terms(pool, value.into_iter().collect());
            next += 1;
        }
    }

    /// Whether `:over` and the goal's hidden variables allow `term` in a hypothesis.
    pub fn allows(&self, pool: &Pool, term: TermId) -> bool {
        let (mut left, mut seen) = (vec![term], FxHashSet::default());
        while let Some(term) = left.pop() {
            if !seen.insert(term) || self.over.as_ref().is_some_and(|over| over.contains(&term)) {
                continue;
            }
            if is_constant(pool, term) && !self.variables.get(&term).copied().unwrap_or(self.over.is_none()) {
                return false;
            }
            left.extend(pool.arguments(term));
        }
        true
    }

    /// Whether two terms of one sort may be of one type in the source language.
    pub fn are_comparable(&self, pool: &Pool, left: TermId, right: TermId) -> bool {
        let (first, second) = (self.types.get(&left), self.types.get(&right));
        (first == second || first.is_none() || second.is_none()) && !(is_value(pool, left) && is_value(pool, right))
    }
}

/// The constants in `term` that a contract could name.
pub fn program_constants(pool: &Pool, term: TermId) -> Vec<TermId> {
    let mut constants = shape::constants(pool, term);
    constants.retain(|&constant| !is_implicit(pool, constant) && !is_noise(pool, constant));
    constants
}
