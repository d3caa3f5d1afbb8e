//! `(labels)`, by which Boogie learns the path to a failing assertion.
//!
//! Boogie marks formulas with `:lblpos` and `:lblneg`. It wants the marks on one set of formulas whose truth values
//! explain the model. A model cannot say which formula that is, since it gives no value to a quantifier. So the check
//! is put in a traced form, where each choice among marked formulas is made by new Boolean constants.

use super::response::{Response, list};
use super::session::Session;
use crate::explain::Verdict;
use crate::fault::Checked;
use crate::logic::quote_symbol;
use crate::util::IndexSet;

impl Session<'_> {
    pub(super) fn labels(&mut self) -> Checked<Response> {
        let has_traces = self.stack.origins().iter().any(|origin| origin.trace.is_some());
        if has_traces && !self.is_tracing && self.check.verdict().is_some_and(|verdict| verdict != Verdict::Unsat) {
            self.is_tracing = true;
            self.check_again()?;
        }
        // A log of another solver's run may ask where whysat has found the proof.
        if self.check.verdict() == Some(Verdict::Unsat) {
            return Ok(Response::plain("(labels)"));
        }
        self.require_model()?;
        let traces = self.stack.origins().iter().filter_map(|origin| origin.trace.as_ref());
        let choices = Vec::from_iter(traces.flat_map(|trace| trace.choices()));
        let values = self.reasoner.values(&mut self.stack.environment.pool, &choices, &self.settings)?;
        let taken: IndexSet<_> =
            choices.into_iter().zip(values).filter(|(_, value)| value == "true").map(|(choice, _)| choice).collect();
        let traces = self.stack.origins().iter().filter_map(|origin| origin.trace.as_ref());
        let names: IndexSet<_> = traces.flat_map(|trace| trace.labels(&taken)).map(quote_symbol).collect();
        Ok(Response::plain(list(["labels".into()].into_iter().chain(names))))
    }
}
