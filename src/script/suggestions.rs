//! `get-suggestions`, and the suggestions that follow a check.

use super::embedded;
use super::request::{Goal, Request, SUGGESTION_ATTRIBUTES};
use super::response::{Advice, Body, Culprit, Response};
use super::session::Session;
use super::written::Written;
use crate::explain::{Reason, Settings};
use crate::fault::{Cause, Checked, Fault};
use crate::logic::{Op, Pool, TermId};
use crate::suggest::{DEFAULT_LIMIT, Query, Speller, Suggestions, is_bare_label, suggest};
use crate::syntax::{List, Sexp};
use std::time::Duration;

/// It stands behind the counted steps, unless a timeout is given.
pub const PATIENCE: Duration = Duration::from_secs(5);

impl Session<'_> {
    pub(super) fn get_suggestions(&mut self, command: Sexp, attributes: List) -> Checked<Response> {
        let request = Request::read_attributes(&mut self.stack, self.options, attributes, SUGGESTION_ATTRIBUTES)?;
        if request.goal.is_none() && self.stack.assertions().is_empty() {
            return Err(command.fault(Cause::NoAssertion));
        }
        self.respond_with_advice(request)
    }

    /// For the latest check, or for the assertions if there is none.
    pub(super) fn suggest_for_check(&mut self) -> Checked<Response> {
        let read = |none: List| Request::read_attributes(&mut self.stack, self.options, none, SUGGESTION_ATTRIBUTES);
        let request = embedded::read_items("", read)?;
        if request.goal.is_none() && self.stack.assertions().is_empty() && self.check.assumptions().is_empty() {
            return Err(Fault::new(0, Cause::NoAssertion));
        }
        self.respond_with_advice(Request { assumed: self.check.assumptions().into(), ..request })
    }

    fn respond_with_advice(&mut self, request: Request) -> Checked<Response> {
        let (advice, response) = self.advise(request, false)?;
        Ok(Response { body: Body::Suggestions(Box::new(advice)), ..response })
    }

    /// The answer, and a response that holds what the search says beside it. `is_for_abducts` is as in [`Query`].
    pub(super) fn advise(&mut self, mut request: Request, is_for_abducts: bool) -> Checked<(Advice, Response)> {
        let (pool, assertions) = self.stack.pool_and_assertions();
        let is_own = request.goal.is_none();
        // An assumption that is more than a switch is what the check is about.
        let assumed = request.assumed.pop_if(|&mut last| is_own && !is_switch(pool, last));
        let last = || assertions.iter().rposition(|&assertion| !is_bare_label(pool, assertion)).map(Goal::Negated);
        let goal = request.goal.or_else(|| last().filter(|_| assumed.is_none()));
        let (read, text, position) = match goal {
            Some(Goal::Formula(goal)) => (goal, request.goal_text.take().unwrap_or_default(), None),
            Some(Goal::Negated(position)) => {
                (assertions[position], self.stack.origins()[position].text.to_string(), Some(position))
            }
            None => (assumed.unwrap_or(TermId::TRUE), "unwritten".into(), None),
        };
        let pool = &mut self.stack.environment.pool;
        let formula = match (goal, pool.op(read)) {
            (Some(Goal::Formula(_)), _) => read,
            (_, Op::Not) => pool.arguments(read)[0],
            (_, Op::True) => TermId::FALSE,
            _ => pool.not(read),
        };
        embedded::read(&text, |text| {
            let written = goal.map(|_| Written::new(&self.stack.environment.pool, read, text)).unwrap_or_default();
            let query = Query { is_for_abducts, ..self.suggestion_query(&request, formula, position, &written) };
            let timeout = request.timeout.or(self.settings.timeout).or(Some(PATIENCE));
            let settings = Settings { timeout, is_bounded: true, ..self.settings.clone() };
            let report = suggest(&mut self.stack.environment.pool, &query, &settings)?;
            let (suggestions, response) = self.receive(report);
            let name = self.condition_name.clone().filter(|_| is_own);
            Ok((Advice { name, ..self.advice(&suggestions, position, &written) }, response))
        })
    }

    fn suggestion_query(&self, request: &Request, goal: TermId, position: Option<usize>, written: &Written) -> Query {
        let environment = &self.stack.environment;
        let mut assertions = self.stack.assertions().to_vec();
        position.inspect(|&position| _ = assertions.remove(position));
        Query {
            axioms: [environment.axioms(), &request.assumed].concat(),
            assertions,
            declarations: self.stack.origins().iter().map(|origin| origin.functions).collect(),
            goal,
            disjunctions: written.disjunctions(&environment.pool),
            names: environment.function_names().map(Into::into).collect(),
            over: request.over.clone(),
            limit: request.limit.unwrap_or(DEFAULT_LIMIT),
            why: request.why,
            is_for_abducts: false,
        }
    }

    /// `goal` is the position of the negated goal, if it is an assertion.
    fn advice(&self, suggestions: &Suggestions, goal: Option<usize>, written: &Written) -> Advice {
        let (pool, origins) = (&self.stack.environment.pool, self.stack.origins());
        let mut speller = Speller::new(&self.stack.environment);
        let culprits = |members: &Vec<usize>| {
            let position = |&member: &usize| match goal {
                Some(goal) if member + 1 == origins.len() => Some(goal),
                Some(goal) => Some(member + usize::from(member >= goal)),
                None => (member < origins.len()).then_some(member),
            };
            let mut positions = Vec::from_iter(members.iter().filter_map(position));
            positions.sort_unstable();
            positions.into_iter().map(|position| Culprit::of(&origins[position])).collect()
        };
        let as_written = |&conjunct: &TermId| written.text(conjunct).unwrap_or_else(|| speller.spell(conjunct));
        let declare = |&variable: &TermId| (pool.show(variable), pool.show_sort(pool.sort_of(variable)));
        Advice {
            is_proved: suggestions.is_proved,
            reason: suggestions.shortfall.map(Reason::from),
            name: None,
            variables: suggestions.variables.iter().map(declare).collect(),
            unproved: suggestions.unproved.iter().map(as_written).collect(),
            hypotheses: suggestions.hypotheses.iter().map(|&hypothesis| speller.spell(hypothesis)).collect(),
            because: suggestions.because.as_ref().map(|lists| lists.iter().map(culprits).collect()),
        }
    }
}

/// Whether `formula` is a Boolean constant, or the negation of one.
fn is_switch(pool: &Pool, formula: TermId) -> bool {
    let atom = if pool.op(formula) == Op::Not { pool.arguments(formula)[0] } else { formula };
    pool.arguments(atom).is_empty()
}
