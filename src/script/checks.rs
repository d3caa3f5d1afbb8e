//! `check-sat`, and the queries about its answer: models, values and cores.

use super::embedded;
use super::response::{Response, list, list_of_lines};
use super::session::Session;
use crate::explain::Verdict;
use crate::fault::{Cause, Checked, Fault};
use crate::logic::{FunctionId, SortId, TermId, quote_symbol};
use crate::syntax::Sexp;
use rustc_hash::FxHashSet;

/// What is known of the latest check.
pub enum Check {
    Never,
    Failed,
    Outdated,
    Answered {
        verdict: Verdict,
        assumptions: Vec<TermId>,
        /// Each assumption as the user wrote it.
        spellings: Vec<String>,
    },
}

impl Check {
    pub fn verdict(&self) -> Option<Verdict> {
        if let Self::Answered { verdict, .. } = self { Some(*verdict) } else { None }
    }

    pub fn assumptions(&self) -> &[TermId] {
        if let Self::Answered { assumptions, .. } = self { assumptions } else { &[] }
    }

    pub fn outdate(&mut self) {
        if !matches!(self, Self::Never) {
            *self = Self::Outdated;
        }
    }

    /// The fault of asking for something that this check has not left.
    pub fn lacks(&self, wanted: &'static str) -> Fault {
        let obstacle = match self {
            Self::Never => "no `check-sat` has been run",
            Self::Failed => "the last check failed",
            Self::Outdated => "the assertion stack has changed since the last check",
            Self::Answered { verdict: Verdict::Sat, .. } => "the last check answered `sat`",
            Self::Answered { verdict: Verdict::Unsat, .. } => "the last check answered `unsat`",
            Self::Answered { verdict: Verdict::Unknown(_), .. } => "the last check answered `unknown`",
        };
        Fault::new(0, Cause::Unavailable { wanted, obstacle })
    }

    fn require(&self, verdict: Verdict, wanted: &'static str) -> Checked<()> {
        if self.verdict() == Some(verdict) { Ok(()) } else { Err(self.lacks(wanted)) }
    }
}

impl Session<'_> {
    pub(super) fn check_sat(&mut self, assumptions: Vec<TermId>, spellings: Vec<String>) -> Checked<Response> {
        // The reasoner gives up its model even if it then fails.
        self.check = Check::Failed;
        self.checked = true;
        let assumed = [self.stack.environment.axioms(), &assumptions].concat();
        let traced =
            (self.is_tracing && self.stack.environment.has_boogie_labels()).then(|| self.stack.traced_assertions());
        let (pool, plain) = self.stack.pool_and_assertions();
        let report = self.reasoner.check_sat(pool, traced.as_deref().unwrap_or(plain), &assumed, &self.settings)?;
        let (verdict, mut response) = self.receive(report);
        self.ticks += self.reasoner.ticks;
        // The suggestions that follow say for themselves whether another solver is needed.
        response.gap.take_if(|_| self.options.suggest);
        self.check = Check::Answered { verdict, assumptions, spellings };
        self.explanation_due =
            verdict != Verdict::Unsat && (self.options.explains_checks() || self.standing_request.is_some());
        Ok(response.saying(match verdict {
            Verdict::Sat => "sat",
            Verdict::Unsat => "unsat",
            Verdict::Unknown(_) => "unknown",
        }))
    }

    /// Repeats the last check, in silence.
    pub(super) fn check_again(&mut self) -> Checked<()> {
        if let Check::Answered { assumptions, spellings, .. } = &self.check {
            self.check_sat(assumptions.clone(), spellings.clone())?;
            self.explanation_due = false;
        }
        Ok(())
    }

    /// As in Z3, an assumption may be any formula.
    pub(super) fn check_sat_assuming(&mut self, command: Sexp) -> Checked<Response> {
        let [_, formulas] = command.expect_form("(check-sat-assuming (FORMULA ...))")?;
        let formulas = formulas.expect_list("a list of formulas")?;
        let before = self.stack.environment.mark();
        let assumptions = formulas.iter().map(|formula| self.stack.environment.formula(formula, "the assumption"));
        let assumptions: Checked<Vec<TermId>> = assumptions.collect();
        assumptions
            .and_then(|assumptions| self.check_sat(assumptions, formulas.iter().map(Sexp::normalised).collect()))
            .inspect_err(|_| self.stack.environment.roll_back(&before))
    }

    /// After `unknown`, a candidate will do.
    pub(super) fn require_model(&self) -> Checked<()> {
        match self.check.verdict() {
            Some(Verdict::Unknown(_)) if self.reasoner.has_model() => Ok(()),
            _ => self.check.require(Verdict::Sat, "model"),
        }
    }

    pub(super) fn get_model(&mut self) -> Checked<Response> {
        self.require_model()?;
        let functions = self.stack.environment.declared_functions().to_vec();
        let entries = self.reasoner.model(&mut self.stack.environment.pool, &functions, &self.settings)?;
        Ok(Response::plain(list_of_lines(entries)))
    }

    pub(super) fn get_value(&mut self, command: Sexp) -> Checked<Response> {
        let [_, terms] = command.expect_form("(get-value (TERM ...))")?;
        let written =
            terms.list().filter(|list| !list.is_empty()).ok_or_else(|| terms.instead_of("a list of terms"))?;
        let environment = &mut self.stack.environment;
        let functions = Vec::from_iter(written.iter().map(|term| environment.function_named(term.symbol()?)));
        let others = written.iter().zip(&functions).filter(|(_, function)| function.is_none());
        let mut terms: Vec<TermId> =
            others.map(|(term, _)| environment.term_over_model(term)).collect::<Checked<_>>()?;
        terms.chunks_mut(1).for_each(|term| environment.settle_numerals(term));
        self.require_model()?;
        let mut of_terms = self.reasoner.values(&mut self.stack.environment.pool, &terms, &self.settings)?.into_iter();
        let mut values = Vec::new();
        for function in functions {
            values.extend(function.map(|function| self.lambda(function)).transpose()?.or_else(|| of_terms.next()));
        }
        let pairs = written.iter().zip(values).map(|(term, value)| format!("({} {value})", term.normalised()));
        Ok(Response::plain(list(pairs)))
    }

    /// The value of a function, as cvc5 gives one.
    fn lambda(&mut self, function: FunctionId) -> Checked<String> {
        let entries = self.reasoner.model(&mut self.stack.environment.pool, &[function], &self.settings)?;
        // Any entries of another solver's own come first.
        embedded::read(entries.last().expect("an entry for each function"), |entry| {
            let [_, _, parameters, _, body] = entry.expect_form("a definition")?;
            Ok(format!("(lambda {} {})", parameters.normalised(), body.normalised()))
        })
    }

    pub(super) fn get_assignment(&mut self) -> Checked<Response> {
        self.require_model()?;
        let environment = &self.stack.environment;
        let mut labels = environment.labels().to_vec();
        labels.retain(|&(_, term)| environment.pool.sort_of(term) == SortId::BOOL);
        // An assertion is true even if it is quantified, and so cannot be evaluated.
        let asserted: FxHashSet<&TermId> = self.stack.assertions().iter().collect();
        let formulas: Vec<TermId> = labels
            .iter()
            .map(|(_, formula)| if asserted.contains(formula) { TermId::TRUE } else { *formula })
            .collect();
        let values = self.reasoner.values(&mut self.stack.environment.pool, &formulas, &self.settings)?;
        let pairs = labels.iter().zip(values).map(|((name, _), value)| format!("({} {value})", quote_symbol(name)));
        Ok(Response::plain(list(pairs)))
    }

    pub(super) fn get_unsat_core(&mut self) -> Checked<Response> {
        self.check.require(Verdict::Unsat, "unsat core")?;
        let mut hard = [self.stack.environment.axioms(), self.check.assumptions()].concat();
        let (mut named, mut names) = (Vec::new(), Vec::new());
        for (&assertion, origin) in self.stack.assertions().iter().zip(self.stack.origins()) {
            if let Some(name) = origin.names.first() {
                named.push(assertion);
                names.push(name.clone());
            } else {
                hard.push(assertion);
            }
        }
        let core = self.reasoner.minimal_core(&mut self.stack.environment.pool, &hard, &named, &self.settings)?;
        Ok(Response::plain(list(core.into_iter().map(|position| quote_symbol(&names[position])))))
    }

    pub(super) fn get_unsat_assumptions(&mut self) -> Checked<Response> {
        let Check::Answered { verdict: Verdict::Unsat, assumptions, spellings } = &self.check else {
            return Err(self.check.lacks("unsat core"));
        };
        let hard = [self.stack.environment.axioms(), self.stack.assertions()].concat();
        let core = self.reasoner.minimal_core(&mut self.stack.environment.pool, &hard, assumptions, &self.settings)?;
        Ok(Response::plain(list(core.into_iter().map(|position| &spellings[position]))))
    }
}
