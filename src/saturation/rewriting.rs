//! Contextual rewriting.
//!
//! A clause `l ≃ r ∨ D` rewrites a clause C only where C already has the side conditions: the
//! context of C's guard must entail the rule's guard, and each literal of D, after matching, must be
//! false in that context or occur in C. The rule's instance must also be smaller than C, so that
//! C is A-redundant (Echenim and Peltier, Definition 20) once the result is kept.

use super::active::{AtomFilter, Rule};
use super::clause::{Clause, Draft, Literal};
use super::context::Context;
use super::derivation::Step;
use super::index::Wanted;
use super::state::State;
use super::term::{Arguments, Term};
use super::unification::Matcher;
use crate::atoms::AtomLiteral;

/// Bounds the work between two looks at the budget. The caller goes on from the result.
const MAX_REWRITES: usize = 256;

/// The clause around the literal that is being rewritten.
struct Surroundings<'a> {
    context: &'a Context,
    literals: Vec<Literal>,
    position: usize,
    filter: AtomFilter,
    /// If set, the only rule to use.
    only: Option<Rule>,
    used: Vec<Step>,
}

impl Surroundings<'_> {
    fn others(&self) -> impl Iterator<Item = Literal> {
        self.literals.iter().enumerate().filter(|&(k, _)| k != self.position).map(|(_, &literal)| literal)
    }
}

impl State {
    /// The clause rewritten by the active rules, or by `only` that one, if any applies.
    pub fn rewrite(&mut self, clause: &Clause, context: &Context, only: Option<Rule>) -> Option<Draft> {
        let filter = AtomFilter::of(&self.terms, &clause.body);
        let mut around =
            Surroundings { context, literals: clause.body.clone(), position: 0, filter, only, used: Vec::new() };
        for position in 0..clause.body.len() {
            around.position = position;
            let Literal { left, right, positive } = clause.body[position];
            let right = self.normal_form(right, positive.then_some(left), &mut around);
            let left = self.normal_form(left, positive.then_some(right), &mut around);
            around.literals[position] = Literal { left, right, positive };
        }
        (!around.used.is_empty()).then(|| self.revise(clause, around.literals, "rewriting", &around.used))
    }

    /// `opposite` is the other side, if `term` is a whole side of a positive literal.
    fn normal_form(&mut self, mut term: Term, opposite: Option<Term>, around: &mut Surroundings) -> Term {
        while self.terms.has_symbol(term) && term != Term::TRUE && around.used.len() < MAX_REWRITES {
            let mut arguments = Arguments::from_slice(self.terms.arguments(term));
            for argument in &mut arguments {
                *argument = self.normal_form(*argument, None, around);
            }
            if arguments[..] != *self.terms.arguments(term) {
                term = self.terms.make(self.terms.head(term), &arguments, self.terms.sort(term));
            }
            match self
                .applicable_rules(term, around)
                .into_iter()
                .find_map(|rule| self.apply_rule(rule, term, opposite, around))
            {
                Some(smaller) => term = smaller,
                None => break,
            }
        }
        term
    }

    fn applicable_rules(&self, term: Term, around: &Surroundings) -> Vec<Rule> {
        let mut rules = Vec::new();
        let consider = |rule: Rule| {
            if rule.filter.within(around.filter) && around.context.entails(self.a_clauses.cube(rule.guard)) {
                rules.push(rule);
            }
        };
        match around.only {
            Some(rule) => [rule].into_iter().for_each(consider),
            None => self.active.rules.for_each(&self.terms, term, Wanted::Generalisations, consider),
        }
        rules
    }

    fn apply_rule(
        &mut self,
        rule: Rule,
        term: Term,
        opposite: Option<Term>,
        around: &mut Surroundings,
    ) -> Option<Term> {
        let mut matcher = Matcher::new(around.context);
        if !matcher.matches(&self.terms, rule.site.subterm, term) {
            return None;
        }
        let premise = self.active.get(rule.site.clause).clone();
        let mut is_unit = true;
        for (_, condition) in premise.clause.body.iter().enumerate().filter(|&(k, _)| k != rule.site.position) {
            let condition = condition.map(|side| matcher.apply(&mut self.terms, side));
            if !self.is_false_in(condition, around.context) {
                is_unit = false;
                around.others().find(|&other| other == condition || other == condition.flipped())?;
            }
        }
        let result = matcher.apply(&mut self.terms, rule.site.literal.right);
        let equation = Literal { left: term, right: result, positive: true };
        let is_smaller_than_clause = opposite.is_none_or(|opposite| {
            // With two abducibles, the rule either subsumes the clause or leaves a false A-literal.
            let is_tie = opposite == result
                || (self.terms.as_abducible(opposite).and(self.terms.as_abducible(result))).is_some();
            self.terms.greater(opposite, result)
                || self.terms.greater(opposite, term)
                || (is_tie && is_unit)
                || around.others().any(|other| self.terms.literal_greater(other, equation))
        });
        (is_smaller_than_clause && self.terms.greater(term, result)).then(|| {
            around.used.push(premise.clause.step);
            result
        })
    }

    fn is_false_in(&self, literal: Literal, context: &Context) -> bool {
        match literal.sides().map(|side| self.terms.as_abducible(side)) {
            _ if literal.left == literal.right => !literal.positive,
            [Some(a), Some(b)] => context.value(AtomLiteral::equality(a, b, literal.positive)) == Some(false),
            _ => false,
        }
    }
}
