//! Reads the quantified assumptions backwards: what a predicate stands for, and which premises an axiom needs.

use super::conventions::{is_cast, is_noise, is_type, type_tag};
use super::shape::{Bindings, Terms, bound, conjuncts, is_small, matches, negated, replace};
use super::tidy::{opposite, tidy};
use crate::budget::{Budget, Exhausted};
use crate::logic::{FunctionId, FunctionKind, Op, Pool, SortId, TermId};
use crate::util::{IndexMap, IndexSet};

/// How deeply quantifiers, implications and conjunctions are taken apart.
const MAX_DEPTH: usize = 12;
const MAX_STATEMENTS: usize = 10_000;

/// A conclusion of an axiom, and the premises above it. Their variables are free.
struct Statement {
    premises: Terms,
    conclusion: TermId,
}

#[derive(Default)]
pub struct Axioms {
    statements: Vec<Statement>,
    /// The applications in the conclusions, by their function, each with the position of its statement.
    triggers: IndexMap<FunctionId, Vec<(TermId, usize)>>,
    /// By their function, the applications that always equal one of their variables, each with that variable.
    projections: IndexMap<FunctionId, Vec<(TermId, TermId)>>,
}

/// The script's own function at the head of `term`, if it has arguments.
pub fn declared_head(pool: &Pool, term: TermId) -> Option<FunctionId> {
    let Op::Apply(function) = pool.op(term) else { return None };
    (pool.kind(term) == Some(FunctionKind::Declared) && !pool.arguments(term).is_empty()).then_some(function)
}

impl Axioms {
    pub fn new(pool: &Pool, facts: &[TermId], budget: &Budget) -> Result<Self, Exhausted> {
        let mut axioms = Self::default();
        for &fact in facts.iter().rev().filter(|&&fact| pool.has_variables(fact)) {
            budget.tick()?;
            if is_small(pool, fact) && axioms.statements.len() < MAX_STATEMENTS {
                axioms.read(pool, fact, &Terms::new(), 0);
            }
        }
        Ok(axioms)
    }

    fn read(&mut self, pool: &Pool, formula: TermId, premises: &Terms, depth: usize) {
        match (pool.op(formula), pool.arguments(formula), pool.binder(formula)) {
            _ if depth > MAX_DEPTH => {}
            (Op::Forall, _, Some((_, body))) => self.read(pool, body, premises, depth + 1),
            (Op::And, members, _) => members.iter().for_each(|&member| self.read(pool, member, premises, depth + 1)),
            (Op::Or, [others @ .., last], _) if others.iter().all(|&other| pool.op(other) == Op::Not) => {
                let more = others.iter().filter_map(|&other| negated(pool, other));
                self.read(pool, *last, &premises.iter().copied().chain(more).collect(), depth + 1);
            }
            _ => {
                self.index(pool, formula);
                if let (Op::Eq, &[pattern, variable]) = (pool.op(formula), pool.arguments(formula))
                    && let Some(function) = declared_head(pool, pattern).filter(|_| pool.is_variable(variable))
                    && conjuncts(pool, premises).into_iter().all(|premise| is_about_types(pool, premise))
                {
                    self.projections.entry(function).or_default().push((pattern, variable));
                }
                self.statements.push(Statement { premises: premises.clone(), conclusion: formula });
            }
        }
    }

    fn index(&mut self, pool: &Pool, term: TermId) {
        if !pool.has_variables(term) || pool.binder(term).is_some() {
            return;
        }
        if let Some(function) = declared_head(pool, term) {
            self.triggers.entry(function).or_default().push((term, self.statements.len()));
        }
        pool.arguments(term).iter().for_each(|&argument| self.index(pool, argument));
    }

    /// The statements that have an application which matches `term`, each with that application.
    fn matching(&self, pool: &Pool, term: TermId) -> Vec<(&Statement, TermId, Bindings)> {
        let triggers = declared_head(pool, term).and_then(|function| self.triggers.get(&function));
        let instance = |&(trigger, position): &(TermId, usize)| {
            let mut bindings = Bindings::new();
            matches(pool, trigger, term, &mut bindings).then_some((&self.statements[position], trigger, bindings))
        };
        triggers.into_iter().flatten().filter_map(instance).collect()
    }

    /// The tidy formula that an axiom makes equivalent to `literal`.
    pub fn unfold(&self, pool: &mut Pool, literal: TermId) -> Option<TermId> {
        let atom = negated(pool, literal).unwrap_or(literal);
        let body = self.matching(pool, atom).into_iter().find_map(|(statement, trigger, bindings)| {
            let (Op::Eq, &[head, body]) = (pool.op(statement.conclusion), pool.arguments(statement.conclusion)) else {
                return None;
            };
            (head == trigger).then(|| instantiate(pool, body, &bindings))?
        })?;
        Some(if atom == literal { body } else { opposite(pool, body) })
    }

    /// `formula`, tidy and reduced. `None` if it is not small.
    pub fn simplify(&self, pool: &mut Pool, formula: TermId) -> Option<TermId> {
        let tidied = tidy(pool, formula)?;
        let reduced = self.reduce(pool, tidied);
        if reduced == tidied { Some(tidied) } else { tidy(pool, reduced) }
    }

    /// The small term `term`, without the subterms that an axiom equates with one of their parts: a cast and its
    /// inverse, or a read of what has just been written.
    pub fn reduce(&self, pool: &mut Pool, term: TermId) -> TermId {
        if pool.binder(term).is_some() || self.projections.is_empty() {
            return term;
        }
        let mut arguments = Terms::from(pool.arguments(term));
        arguments.iter_mut().for_each(|argument| *argument = self.reduce(pool, *argument));
        let term = pool.with_arguments(term, &arguments);
        let projections = declared_head(pool, term).and_then(|function| self.projections.get(&function));
        let part = |&(pattern, variable): &(TermId, TermId)| {
            let mut bindings = Bindings::new();
            matches_but_for_types(pool, pattern, term, &mut bindings).then(|| bound(&bindings, variable))?
        };
        projections.into_iter().flatten().find_map(part).unwrap_or(term)
    }

    /// For each axiom that speaks of `term`: the tidy premises that it needs for that, as far as they are closed.
    pub fn premises(&self, pool: &mut Pool, term: TermId) -> Vec<Vec<TermId>> {
        let mut lists = Vec::new();
        for (statement, _, bindings) in self.matching(pool, term) {
            let mut premises = conjuncts(pool, &statement.premises);
            premises.retain(|&premise| !is_about_types(pool, premise));
            lists.push(premises.into_iter().filter_map(|premise| instantiate(pool, premise, &bindings)).collect());
        }
        lists
    }

    /// The script's predicates, each with whether an axiom relates it to one of `functions`.
    pub fn predicates(&self, pool: &Pool, functions: &IndexSet<FunctionId>) -> IndexMap<FunctionId, bool> {
        let mut predicates = IndexMap::<FunctionId, bool>::default();
        for statement in &self.statements {
            let mut applications = Terms::new();
            let formulas = statement.premises.iter().chain([&statement.conclusion]);
            formulas.for_each(|&formula| collect_applications(pool, formula, &mut applications));
            let heads = applications.iter().filter_map(|&term| Some((term, declared_head(pool, term)?)));
            let is_related = heads.clone().any(|(_, function)| functions.contains(&function));
            for (term, function) in heads.filter(|&(term, _)| pool.sort_of(term) == SortId::BOOL) {
                if !is_noise(pool, term) && !is_cast(pool, term) {
                    *predicates.entry(function).or_default() |= is_related;
                }
            }
        }
        predicates
    }
}

fn is_about_types(pool: &Pool, premise: TermId) -> bool {
    type_tag(pool, premise).is_some() || is_noise(pool, premise)
}

/// An axiom may spell a type in another way than the program does.
fn matches_but_for_types(pool: &Pool, pattern: TermId, term: TermId, bindings: &mut Bindings) -> bool {
    let (patterns, terms) = (pool.arguments(pattern), pool.arguments(term));
    match () {
        () if is_type(pool, pattern) => true,
        () if declared_head(pool, pattern).is_none() || pool.op(pattern) != pool.op(term) => {
            matches(pool, pattern, term, bindings)
        }
        () => patterns.iter().zip(terms).all(|(&pattern, &term)| matches_but_for_types(pool, pattern, term, bindings)),
    }
}

fn collect_applications(pool: &Pool, term: TermId, applications: &mut Terms) {
    match pool.binder(term) {
        Some((_, body)) => collect_applications(pool, body, applications),
        None => pool.arguments(term).iter().for_each(|&argument| collect_applications(pool, argument, applications)),
    }
    applications.extend(declared_head(pool, term).map(|_| term));
}

/// `None` if a free variable is left.
fn instantiate(pool: &mut Pool, formula: TermId, bindings: &Bindings) -> Option<TermId> {
    let instance = replace(pool, formula, &|term| bound(bindings, term));
    tidy(pool, instance).filter(|&instance| is_closed(pool, instance, &mut Terms::new()))
}

fn is_closed(pool: &Pool, term: TermId, scope: &mut Terms) -> bool {
    if let Some((variables, body)) = pool.binder(term) {
        return is_closed(pool, body, &mut scope.iter().chain(variables).copied().collect());
    }
    match pool.is_variable(term) {
        true => scope.contains(&term),
        false => pool.arguments(term).iter().all(|&argument| is_closed(pool, argument, scope)),
    }
}
