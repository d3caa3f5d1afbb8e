//! `:why`: the assertions that each hypothesis contradicts.

use super::request::{Goal, Request};
use super::response::{Answer, Culprit};
use super::session::Session;
use crate::atoms::{AtomLiteral, to_formulas};
use crate::explain::{Failure, Reason, Settings, Status};
use crate::fault::Checked;
use crate::logic::TermId;
use std::time::Instant;

impl Session<'_> {
    /// If the budget of the command, which began at `start`, runs out, the hypotheses are still
    /// worth having: the answer becomes partial, and has no `:because`.
    pub(super) fn add_because(
        &mut self,
        answer: &mut Answer,
        request: &Request,
        abducibles: &[TermId],
        start: Instant,
    ) -> Checked<()> {
        let explanation = &mut answer.explanation;
        let lists = explanation.hypotheses.iter().map(|literals| self.culprits(literals, request, abducibles, start));
        match lists.collect() {
            Ok(lists) => answer.because = Some(lists),
            Err(Failure::Exhausted(_)) if matches!(explanation.status, Status::Unsat { .. }) => {}
            Err(Failure::Exhausted(exhausted)) => explanation.status = Status::Partial(Reason::from(exhausted)),
            Err(failure) => return Err(failure.into()),
        }
        Ok(())
    }

    fn culprits(
        &mut self,
        hypothesis: &[AtomLiteral],
        request: &Request,
        abducibles: &[TermId],
        start: Instant,
    ) -> Result<Vec<Culprit>, Failure> {
        let mut hard = [self.stack.environment.axioms(), &request.assumed].concat();
        let (pool, assertions) = self.stack.pool_and_assertions();
        if let Some(Goal::Formula(goal)) = request.goal {
            hard.push(pool.not(goal));
        }
        hard.extend(to_formulas(hypothesis, pool, abducibles));
        let timeout = request.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        let settings = Settings { timeout, ..self.settings.clone() };
        let core = match self.reasoner.minimal_core(pool, &hard, assertions, &settings) {
            // The hypothesis is known to contradict them all, though this attempt has not shown it.
            Err(Failure::NoCore) => Vec::from_iter(0..assertions.len()),
            core => core?,
        };
        Ok(core.into_iter().map(|position| Culprit::of(&self.stack.origins()[position])).collect())
    }
}
