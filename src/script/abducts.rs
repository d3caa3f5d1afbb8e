//! cvc5's `get-abduct` and `get-abduct-next`: one explanation, handed out a hypothesis at a time.

use super::request::{Request, goal_formula};
use super::response::Response;
use super::session::Session;
use crate::explain::{Reason, Status};
use crate::fault::{Cause, Checked, Fault};
use crate::syntax::Sexp;

/// The responses that are still to be given.
pub type Abducts = std::vec::IntoIter<String>;

impl Session<'_> {
    pub(super) fn get_abduct(&mut self, command: Sexp) -> Checked<Response> {
        let has_grammar = command.items().get(3).is_some_and(|item| item.list().is_some());
        if has_grammar {
            return Ok(Response::unsupported());
        }
        let [_, name, goal] = command.expect_form("(get-abduct NAME GOAL)")?;
        name.expect_symbol()?;
        let goal = Some(goal_formula(&mut self.stack, goal)?);
        let request = Request { goal, all: self.options.all, timeout: self.options.timeout, ..Request::default() };
        let (answer, response) = self.answer(&request)?;
        let hypotheses = match answer.explanation.status {
            Status::Complete | Status::Unsat { inconsistent_assumptions: false } => answer.hypotheses(),
            // An abduct must be consistent with the assertions.
            Status::Unsat { inconsistent_assumptions: true } => Vec::new(),
            // An entry may contradict the assertions, and `fail` would say that there is none.
            Status::Partial(reason) => return Err(no_prime(reason, response.gap)),
        };
        let define = |hypothesis| format!("(define-fun {} () Bool {hypothesis})", name.text());
        let abducts = self.abducts.insert(Vec::from_iter(hypotheses.into_iter().map(define)).into_iter());
        Ok(response.saying(next(abducts)))
    }

    pub(super) fn get_abduct_next(&mut self) -> Checked<Response> {
        let obstacle = "no `get-abduct` has been answered since the assertion stack last changed";
        let none = || Fault::new(0, Cause::Unavailable { wanted: "next abduct", obstacle });
        Ok(Response::plain(next(self.abducts.as_mut().ok_or_else(none)?)))
    }
}

fn next(abducts: &mut Abducts) -> String {
    abducts.next().unwrap_or_else(|| "fail".into())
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
