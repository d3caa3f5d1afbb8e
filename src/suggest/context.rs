//! What lies near the unproved conjuncts: the facts, the constants and the terms that hypotheses are built from.

use super::Query;
use super::axioms::declared_head;
use super::conventions::{is_implicit, is_label, is_noise, is_temporary, is_why3, type_tag};
use super::goal::{Goal, Obligation};
use super::loops::Opened;
use super::ranges::Ranges;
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

#[derive(Default)]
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
    pub ranges: Ranges,
    pub opened: Opened,
    /// Whether each constant is declared where the program makes it.
    pub declares_late: bool,
    /// Whether an unproved conjunct has a constant that is no variable of the goal.
    pub has_declared_constants: bool,
}

impl Context {
    /// `claims` are the tidy forms of what is unproved.
    pub fn new(
        pool: &mut Pool,
        (query, goal): (&Query, &Goal),
        (unproved, claims): (&[Obligation], &[TermId]),
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut written = conjuncts(pool, &[&query.axioms[..], &query.assertions].concat());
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
        let declares_late = is_why3(|name| query.names.contains(name));
        let roles = Roles::new(pool, &facts, &query.declarations, declares_late);
        let (over, variables) = (query.over.clone(), goal.variables.clone());
        let opened = declares_late.then(|| Opened::new(pool, &roles, &facts)).flatten().unwrap_or_default();
        let mut context = Self { opened, roles, types, over, variables, declares_late, ..Self::default() };
        let starts = [claims, context.over.as_deref().unwrap_or_default()].concat();
        let sources = starts.iter().chain(unproved.iter().map(|obligation| &obligation.claim));
        context.distances = sources.flat_map(|&term| program_constants(pool, term)).map(|start| (start, 0)).collect();
        context.has_declared_constants = context.distances.keys().any(|start| !goal.variables.contains_key(start));
        context.measure_distances(pool, &facts);
        context.add_terms(pool, starts);
        context.add_definitions(pool);
        context.add_wholes(pool);
        context.central = context.terms.iter().copied().collect();
        for (fact, constants) in facts {
            budget.tick()?;
            let is_alike = |&claim: &TermId| declared_head(pool, fact).is_some() && pool.op(claim) == pool.op(fact);
            if constants.iter().any(|constant| context.distances.contains_key(constant)) || claims.iter().any(is_alike)
            {
                let tidied = tidy(pool, fact);
                // An invariant does pinch the exit condition of a loop. Only Why3 marks that, as a negation.
                let may_be_an_exit = !declares_late || pool.op(fact) == Op::Not;
                for member in conjuncts(pool, tidied.as_slice()) {
                    context.ranges.add(pool, member, may_be_an_exit);
                    context.facts.push(member);
                }
            }
        }
        context.add_terms(pool, context.facts.iter().rev().copied().collect());
        context.terms.extend(context.distances.keys());
        Ok(context)
    }

    fn measure_distances(&mut self, pool: &Pool, facts: &[(TermId, Vec<TermId>)]) {
        for distance in 0..=MAX_DISTANCE {
            for (position, (fact, constants)) in facts.iter().enumerate().rev() {
                let is_near = |constant: &TermId| self.distances.get(constant).is_some_and(|&known| known < distance);
                let is_defining = constants
                    .iter()
                    .any(|&constant| self.distances.contains_key(&constant) && self.roles.defines(position, constant));
                // A parameter that equals a near term is another name for it.
                let is_alias = pool.op(*fact) == Op::Eq
                    && pool.arguments(*fact).iter().any(|&side| is_constant(pool, side))
                    && constants.iter().all(|&constant| self.roles.moment(pool, constant) == self.roles.start)
                    && constants.iter().any(|constant| self.distances.contains_key(constant));
                if is_defining || is_alias || constants.iter().any(is_near) {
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

    /// What the goal says of a list's tail or of a subtree, a contract says of the whole.
    fn add_wholes(&mut self, pool: &mut Pool) {
        for term in Vec::from_iter(self.terms.iter().copied()) {
            let whole = |&part: &TermId| self.roles.whole_like(pool, part);
            if declared_head(pool, term).is_some() && pool.arguments(term).iter().any(|part| whole(part).is_some()) {
                let arguments = Vec::from_iter(pool.arguments(term).iter().map(|part| whole(part).unwrap_or(*part)));
                self.terms.insert(pool.with_arguments(term, &arguments));
            }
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

    /// Whether the source has a name for a term that the program computes.
    pub fn is_nameable(&self, pool: &Pool, term: TermId) -> bool {
        !is_temporary(shape::name(pool, term), self.declares_late) && !self.roles.wholes.contains_key(&term)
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
