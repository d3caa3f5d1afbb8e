//! cvc5's `get-abduct` and `get-abduct-next`: a hypothesis at a time.
//!
//! They are a basis and then the other primes, where there are any. Otherwise they are the suggestions.

use super::embedded;
use super::request::{Goal, Request, goal_formula};
use super::response::Response;
use super::session::Session;
use super::suggestions::PATIENCE;
use crate::explain::{Failure, Reason, Status};
use crate::fault::{Cause, Checked, Fault};
use crate::oracle::has_words_or_arithmetic;
use crate::syntax::Sexp;
use crate::util::IndexSet;

/// There can be exponentially many primes, so each search asks for so many more than twice those known.
const MORE_PRIMES: usize = 16;

pub struct Abducts {
    name: String,
    /// Its terms do not stay in the pool.
    goal: String,
    found: IndexSet<String>,
    given: usize,
    has_all: bool,
}

impl Abducts {
    fn next(&mut self) -> String {
        let Some(hypothesis) = self.found.get_index(self.given) else { return "fail".into() };
        self.given += 1;
        format!("(define-fun {} () Bool {hypothesis})", self.name)
    }
}

impl Session<'_> {
    pub(super) fn get_abduct(&mut self, command: Sexp) -> Checked<Response> {
        let has_grammar = command.items().get(3).is_some_and(|item| item.list().is_some());
        if has_grammar {
            return Ok(Response::unsupported());
        }
        let [_, name, goal] = command.expect_form("(get-abduct NAME GOAL)")?;
        name.expect_symbol()?;
        let formula = goal_formula(&mut self.stack, goal)?;
        let basis = self.basis(formula)?;
        let has_all = basis.is_none();
        let (found, response) = basis.map_or_else(|| self.suggested_abducts(formula, goal), Ok)?;
        let (name, goal) = (name.text().into(), goal.text().into());
        let abducts =
            self.abducts.insert(Abducts { name, goal, found: found.into_iter().collect(), given: 0, has_all });
        Ok(response.saying(abducts.next()))
    }

    pub(super) fn get_abduct_next(&mut self) -> Checked<Response> {
        let obstacle = "no `get-abduct` has been answered since the assertion stack last changed";
        let mut abducts =
            self.abducts.take().ok_or_else(|| Fault::new(0, Cause::Unavailable { wanted: "next abduct", obstacle }))?;
        let response = self.find_more(&mut abducts).map(|response| response.saying(abducts.next()));
        self.abducts = Some(abducts);
        response
    }

    fn find_more(&mut self, abducts: &mut Abducts) -> Checked<Response> {
        if abducts.has_all || abducts.given < abducts.found.len() {
            return Ok(Response::default());
        }
        let limit = Some(2 * abducts.given + MORE_PRIMES);
        let goal = embedded::read(&abducts.goal, |goal| goal_formula(&mut self.stack, goal));
        let (goal, timeout) = (Some(goal.map_err(|fault| Fault { offset: 0, ..fault })?), self.options.timeout);
        let request = Request { goal, all: true, limit, is_repeatable: true, timeout, ..Request::default() };
        let (answer, response) = self.answer(&request)?;
        abducts.has_all = match answer.explanation.status {
            Status::Partial(Reason::Limit) => false,
            // An entry may contradict the assertions, and `fail` would say that there is no other.
            Status::Partial(reason) => return Err(no_prime(reason, response.gap)),
            _ => true,
        };
        abducts.found.extend(answer.hypotheses());
        Ok(response)
    }

    /// The hypotheses of a complete explanation over `auto` abducibles, if it has any.
    fn basis(&mut self, goal: Goal) -> Checked<Option<(Vec<String>, Response)>> {
        let mut script = [self.stack.environment.axioms(), self.stack.assertions()].concat();
        script.extend(if let Goal::Formula(formula) = goal { Some(formula) } else { None });
        let (pool, budget) = (&mut self.stack.environment.pool, &self.settings.budget());
        // Equalities between constants say little about numbers.
        if self.settings.solver.is_none() && has_words_or_arithmetic(pool, &script, budget).map_err(Failure::from)? {
            return Ok(None);
        }
        // Saturation may never end.
        let patience = script.iter().any(|&formula| pool.has_variables(formula)).then_some(PATIENCE);
        let (goal, timeout) = (Some(goal), self.options.timeout.or(patience));
        let (answer, response) = self.answer(&Request { goal, is_repeatable: true, timeout, ..Request::default() })?;
        match answer.explanation.status {
            Status::Complete | Status::Unsat { inconsistent_assumptions: false } => {
                Ok(Some((answer.hypotheses(), response)).filter(|(hypotheses, _)| !hypotheses.is_empty()))
            }
            Status::Partial(reason @ Reason::Interrupted) => Err(no_prime(reason, None)),
            _ => Ok(None),
        }
    }

    fn suggested_abducts(&mut self, goal: Goal, text: Sexp) -> Checked<(Vec<String>, Response)> {
        let (goal, goal_text) = (Some(goal), Some(text.text().into()));
        let (advice, response) = self.advise(Request { goal, goal_text, ..Request::default() }, true)?;
        match advice.reason {
            // `fail` would say that the assertions refute the goal.
            Some(reason) if advice.hypotheses.is_empty() => Err(no_prime(reason, None)),
            _ => Ok((advice.hypotheses, response)),
        }
    }
}

fn no_prime(reason: Reason, gap: Option<String>) -> Fault {
    let obstacle = match reason {
        Reason::Timeout => "time ran out".into(),
        Reason::Memory => "memory ran out".into(),
        Reason::Interrupted => "the command was interrupted".into(),
        Reason::Limit | Reason::IncompleteTheory => {
            format!("{} (see --solver)", gap.as_deref().unwrap_or("the script is beyond the supported theories"))
        }
    };
    Fault::new(0, Cause::NoPrime(obstacle))
}
