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
use super::generalisations::Date;
use super::state::State;
use super::term::{Arguments, Term};
use super::unification::Matcher;
use crate::atoms::AtomLiteral;
use smallvec::SmallVec;

/// Bounds the work between two looks at the budget. The caller goes on from the result.
const MAX_REWRITES: usize = 256;

/// By term, what the rules of some date made of it, where that did not depend on the clause around it.
#[derive(Default)]
pub struct NormalForms(Vec<(Date, Term)>);

impl NormalForms {
    fn get(&self, term: Term) -> (Date, Term) {
        self.0.get(term.index()).copied().unwrap_or((0, Term::TRUE))
    }

    fn set(&mut self, term: Term, date: Date, normal: Term) {
        if self.0.len() <= term.index() {
            self.0.resize(2 * term.index() + 1, (0, Term::TRUE));
        }
        self.0[term.index()] = (date, normal);
    }
}

/// The clause around the literal that is being rewritten.
struct Surroundings<'a> {
    context: &'a Context,
    literals: SmallVec<[Literal; 8]>,
    position: usize,
    filter: AtomFilter,
    /// If set, the only rule to use.
    only: Option<Rule>,
    rewrites: usize,
    /// The rules used, if the derivation is kept.
    used: Vec<Step>,
    /// How often the outcome might have been another in another clause.
    dependencies: usize,
}

impl<'a> Surroundings<'a> {
    fn new(context: &'a Context, literals: &[Literal], filter: AtomFilter, only: Option<Rule>) -> Self {
        let literals = SmallVec::from_slice(literals);
        Self { context, literals, position: 0, filter, only, rewrites: 0, used: Vec::new(), dependencies: 0 }
    }

    fn others(&self) -> impl Iterator<Item = Literal> {
        self.literals.iter().enumerate().filter(|&(k, _)| k != self.position).map(|(_, &literal)| literal)
    }
}

impl State {
    /// The clause rewritten by the active rules, or by `only` that one, if any applies.
    pub fn rewrite(&mut self, clause: &Clause, context: &Context, only: Option<Rule>) -> Option<Draft> {
        let mut around = Surroundings::new(context, &clause.body, AtomFilter::of(&self.terms, &clause.body), only);
        for position in 0..clause.body.len() {
            around.position = position;
            let Literal { left, right, positive } = clause.body[position];
            let right = self.normal_form(right, positive.then_some(left), &mut around);
            let left = self.normal_form(left, positive.then_some(right), &mut around);
            around.literals[position] = Literal { left, right, positive };
        }
        (around.literals[..] != clause.body)
            .then(|| self.revise(clause, around.literals.to_vec(), "rewriting", &around.used))
    }

    /// The same for an equation that is a whole clause.
    pub fn rewrite_literal(&mut self, Literal { left, right, positive }: Literal, context: &Context) -> Literal {
        let mut around = Surroundings::new(context, &[], AtomFilter::of(&self.terms, []), None);
        let right = self.normal_form(right, Some(left), &mut around);
        Literal { left: self.normal_form(left, Some(right), &mut around), right, positive }
    }

    /// `opposite` is the other side, if `term` is a whole side of a positive literal.
    fn normal_form(&mut self, start: Term, opposite: Option<Term>, around: &mut Surroundings) -> Term {
        let (today, dependencies, mut term) = (self.active.rules.date, around.dependencies, start);
        // A derivation must name the rules, and they may not all rewrite a whole side.
        let is_usual = !self.terms.has_ranked_variables;
        let may_recall = is_usual && opposite.is_none() && around.only.is_none() && !self.derivation.is_kept();
        while self.terms.has_symbol(term) && term != Term::TRUE {
            self.work += 1;
            let (mut date, normal) = self.normal_forms.get(term);
            if is_usual && date == today && (normal == term || may_recall) {
                term = normal;
                break;
            }
            if around.rewrites >= MAX_REWRITES {
                around.dependencies += 1;
                break;
            }
            let dependencies = around.dependencies;
            let mut arguments = Arguments::from_slice(self.terms.arguments(term));
            for argument in &mut arguments {
                *argument = self.normal_form(*argument, None, around);
            }
            if !arguments.iter().eq(self.terms.arguments(term)) {
                term = self.terms.make(self.terms.head(term), &arguments, self.terms.sort(term));
                date = self.normal_forms.get(term).0;
            }
            // Only a newer rule can rewrite what was irreducible.
            let since = if is_usual && self.normal_forms.get(term).1 == term { date } else { 0 };
            let rules = self.applicable_rules(term, since, around);
            if let Some(smaller) = rules.iter().find_map(|rule| self.apply_rule(rule, term, opposite, around)) {
                term = smaller;
                continue;
            }
            if is_usual && around.dependencies == dependencies {
                self.normal_forms.set(term, today, term);
            }
            break;
        }
        if term != start && may_recall && around.dependencies == dependencies {
            self.normal_forms.set(start, today, term);
        }
        term
    }

    fn applicable_rules(&mut self, term: Term, since: Date, around: &mut Surroundings) -> SmallVec<[Rule; 4]> {
        let mut rules = SmallVec::new();
        let only = around.only;
        let mut consider = |rule: Rule| {
            around.dependencies += usize::from(!rule.is_plain || only.is_some());
            if rule.filter.within(around.filter) && around.context.entails(self.a_clauses.cube(rule.guard)) {
                rules.push(rule);
            }
        };
        match only {
            Some(rule) => consider(rule),
            None => self.work += self.active.rules.for_each(&self.terms, term, since, consider),
        }
        rules
    }

    fn apply_rule(
        &mut self,
        rule: &Rule,
        term: Term,
        opposite: Option<Term>,
        around: &mut Surroundings,
    ) -> Option<Term> {
        self.work += u64::from(self.terms.weight(rule.site.subterm));
        let mut matcher = Matcher::new(around.context);
        if !matcher.matches(&self.terms, rule.site.subterm, term) {
            return None;
        }
        let mut is_unit = true;
        if !rule.is_plain {
            let premise = self.active.get(rule.site.clause).clone();
            for (_, condition) in premise.clause.body.iter().enumerate().filter(|&(k, _)| k != rule.site.position) {
                self.work += u64::from(self.terms.weight(condition.left)) + around.literals.len() as u64;
                let condition = condition.map(|side| matcher.apply(&mut self.terms, side));
                if !self.is_false_in(condition, around.context) {
                    is_unit = false;
                    around.others().find(|&other| other == condition || other == condition.flipped())?;
                }
            }
        }
        let result = matcher.apply(&mut self.terms, rule.site.literal.right);
        if !rule.is_oriented && !self.terms.greater(term, result) {
            return None;
        }
        let equation = Literal { left: term, right: result, positive: true };
        let is_proper_instance = self.terms.weight(term) > self.terms.weight(rule.site.subterm)
            || self.terms.variable_count(term) < self.terms.variable_count(rule.site.subterm);
        let is_smaller_than_clause = opposite.is_none_or(|opposite| {
            // With two abducibles, the rule either subsumes the clause or leaves a false A-literal.
            let is_tie = opposite == result
                || (self.terms.as_abducible(opposite).and(self.terms.as_abducible(result))).is_some();
            // An equation counts as smaller than one for a proper instance of its left side (Duarte and Korovin).
            (rule.is_plain && is_proper_instance)
                || self.terms.greater(opposite, result)
                || self.terms.greater(opposite, term)
                || (is_tie && is_unit)
                || around.others().any(|other| self.terms.literal_greater(other, equation))
        });
        if !is_smaller_than_clause {
            around.dependencies += 1;
            return None;
        }
        around.rewrites += 1;
        around.used.extend(self.derivation.is_kept().then_some(rule.step));
        Some(result)
    }

    /// Whether one plain equation, which need not be orientable, turns one side of `literal` into the other.
    pub fn joining_equation(&mut self, literal: Literal, context: &Context) -> Option<Step> {
        let [mut left, mut right] = literal.sides();
        loop {
            let mut found = None;
            let terms = &self.terms;
            self.work += self.active.rules.for_each(terms, left, 0, |rule| {
                let (equation, mut matcher) = (rule.site.literal, Matcher::new(context));
                if found.is_none()
                    && rule.is_plain
                    && matcher.matches(terms, equation.left, left)
                    && matcher.matches(terms, equation.right, right)
                {
                    found = Some(rule.step);
                }
            });
            let mut differences = terms.arguments(left).iter().zip(terms.arguments(right)).filter(|(s, t)| s != t);
            match (differences.next(), differences.next()) {
                (Some((&s, &t)), None) if found.is_none() && terms.head(left) == terms.head(right) => {
                    (left, right) = (s, t)
                }
                _ => return found,
            }
        }
    }

    fn is_false_in(&self, literal: Literal, context: &Context) -> bool {
        match literal.sides().map(|side| self.terms.as_abducible(side)) {
            _ if literal.left == literal.right => !literal.positive,
            [Some(a), Some(b)] => context.value(AtomLiteral::equality(a, b, literal.positive)) == Some(false),
            _ => false,
        }
    }
}
