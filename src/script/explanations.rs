//! `get-explanation`, and the explanations that follow a check.

use super::embedded;
use super::request::Request;
use super::response::{Answer, Body, Response};
use super::session::Session;
use crate::explain::Settings;
use crate::fault::{Cause, Checked, Fault};
use crate::syntax::{List, Sexp};
use std::time::Instant;

impl Session<'_> {
    pub(super) fn get_explanation(&mut self, command: Sexp, arguments: List) -> Checked<Response> {
        let (terms, attributes) =
            arguments.split_first().ok_or_else(|| command.instead_of("(get-explanation (TERM ...) ATTRIBUTE ...)"))?;
        let request = Request::read(&mut self.stack, self.options, terms, attributes)?;
        self.respond_to(&request)
    }

    /// Explains the latest check, or the assertions if there is none, as the options or `:explain` ask.
    pub fn explain_check(&mut self) -> Checked<Response> {
        // The check may have used up the one that it was read under.
        self.stack.environment.budget = self.reading_budget();
        if self.options.suggest {
            return self.temporarily(Self::suggest_for_check);
        }
        self.temporarily(|session| {
            let request = Request { assumed: session.check.assumptions().into(), ..session.read_standing_request()? };
            session.respond_to(&request)
        })
    }

    fn read_standing_request(&mut self) -> Checked<Request> {
        let (stack, options) = (&mut self.stack, self.options);
        if let Some(text) = &options.explain {
            let request = embedded::read_items(text, |items| Request::read_bare(stack, options, items));
            return request.map_err(embedded::blame("--explain"));
        }
        let text = self.standing_request.as_deref().filter(|_| !options.explain_auto).unwrap_or("auto");
        let request = embedded::read_items(text, |arguments| {
            let nothing = || Fault::new(0, Cause::MissingValue(":explain".into()));
            let (terms, attributes) = arguments.split_first().ok_or_else(nothing)?;
            Request::read(stack, options, terms, attributes)
        });
        request.map_err(embedded::blame(":explain"))
    }

    fn respond_to(&mut self, request: &Request) -> Checked<Response> {
        let (answer, response) = self.answer(request)?;
        Ok(Response { body: Body::Explanation(Box::new(answer)), ..response })
    }

    /// The answer, and a response that holds what the engines say beside it.
    pub(super) fn answer(&mut self, request: &Request) -> Checked<(Answer, Response)> {
        let start = Instant::now();
        let (query, abducibles) = request.pose(&mut self.stack);
        let settings = Settings { timeout: request.timeout, ..self.settings.clone() };
        let report = self.reasoner.explain(&mut self.stack.environment.pool, &query, &settings)?;
        let (explanation, response) = self.receive(report);
        let mut answer = Answer { explanation, abducibles, is_auto: request.abducibles.is_none(), because: None };
        if request.why {
            self.add_because(&mut answer, request, &query.abducibles, start)?;
        }
        Ok((answer, response))
    }
}
