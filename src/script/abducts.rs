//! cvc5's `get-abduct` and `get-abduct-next`: a basis, then the other primes, a hypothesis at a time.

use super::embedded;
use super::request::{Request, goal_formula};
use super::response::Response;
use super::session::Session;
use crate::explain::{Reason, Status};
use crate::fault::{Cause, Checked, Fault};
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
        let (found, _, response) = self.primes(goal, None)?;
        let (name, goal, has_all) = (name.text().into(), goal.text().into(), found.is_empty());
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
        let primes = embedded::read(&abducts.goal, |goal| self.primes(goal, limit));
        let (found, status, response) = primes.map_err(|fault| Fault { offset: 0, ..fault })?;
        abducts.found.extend(found);
        abducts.has_all = status != Status::Partial(Reason::Limit);
        Ok(response)
    }

    /// A basis or, with a limit, so many of all the primes.
    fn primes(&mut self, goal: Sexp, limit: Option<usize>) -> Checked<(Vec<String>, Status, Response)> {
        let (goal, timeout) = (Some(goal_formula(&mut self.stack, goal)?), self.options.timeout);
        let request = Request { goal, all: limit.is_some(), limit, is_repeatable: true, timeout, ..Request::default() };
        let (answer, response) = self.answer(&request)?;
        let hypotheses = match answer.explanation.status {
            Status::Complete | Status::Partial(Reason::Limit) | Status::Unsat { inconsistent_assumptions: false } => {
                answer.hypotheses()
            }
            // An abduct must be consistent with the assertions.
            Status::Unsat { inconsistent_assumptions: true } => Vec::new(),
            // An entry may contradict the assertions, and `fail` would say that there is none.
            Status::Partial(reason) => return Err(no_prime(reason, response.gap)),
        };
        Ok((hypotheses, answer.explanation.status, response))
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
