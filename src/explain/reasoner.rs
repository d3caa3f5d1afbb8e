//! Answers a session's queries, and keeps the work that the next one can use.

use super::engines::{self, BOUNDED_STEPS};
use super::notes::{SEARCH, SOLVER};
use super::verify::verify;
use super::{
    Engine, Explanation, Failure, Notes, Query, Report, Settings, Shortfall, Status, Verdict, cores, hypotheses,
    solver_command,
};
use crate::atoms::Vocabulary;
use crate::budget::{Budget, Exhausted};
use crate::external::PeerStack;
use crate::logic::{Pool, TermId};
use crate::model::Model;
use crate::smt::Incremental;
use crate::theory::Gap;

/// Where the model of the last check is.
#[derive(Default)]
pub(super) enum Evidence {
    #[default]
    None,
    /// Saturation has shown that there is one.
    Unbuilt,
    InSearch,
    Built(Box<Model>),
    InPeer,
}

/// Every method leaves the pool as it was, and copes with its being rolled back in between.
#[derive(Default)]
pub struct Reasoner {
    /// The formulas of the last check, as far as they are still in the pool.
    pub(super) checked: Vec<TermId>,
    /// Whether they are all there, and were refuted.
    is_refuted: bool,
    pub(super) evidence: Evidence,
    pub(super) search: Option<Box<Incremental>>,
    pub(super) peer: Option<PeerStack>,
}

/// Whether the formulas are satisfiable.
type Decision = Result<bool, Shortfall>;

impl Reasoner {
    /// Forgets what the pool has, and the checked formulas from where `formulas` differ.
    pub(super) fn catch_up(&mut self, pool: &mut Pool, formulas: Option<&mut dyn Iterator<Item = &TermId>>) {
        let lowest = pool.take_lowest();
        let valid = self.checked.iter().take_while(|formula| formula.index() < lowest.terms);
        let kept = match formulas {
            Some(formulas) => valid.zip(formulas).take_while(|(old, new)| old == new).count(),
            None => valid.count(),
        };
        self.is_refuted &= kept == self.checked.len();
        self.checked.truncate(kept);
        self.search.iter_mut().for_each(|search| search.forget(lowest, kept));
        self.peer.iter_mut().for_each(|peer| peer.forget(lowest, kept));
    }

    /// The assumptions must stay in the pool for as long as a model may be asked for.
    pub fn check_sat(
        &mut self,
        pool: &mut Pool,
        assertions: &[TermId],
        assumptions: &[TermId],
        settings: &Settings,
    ) -> Result<Report<Verdict>, Failure> {
        self.catch_up(pool, Some(&mut assertions.iter().chain(assumptions)));
        self.checked.extend(assertions.iter().chain(assumptions).skip(self.checked.len()));
        (self.evidence, self.is_refuted) = (Evidence::None, false);
        let (budget, mut notes) = (&settings.budget(), Notes::default());
        let decision = match self.decide(pool, settings, budget, &mut notes) {
            Err(Failure::Exhausted(exhausted)) => Err(Shortfall::Exhausted(exhausted)),
            other => other?,
        };
        self.is_refuted = matches!(decision, Ok(false));
        let verdict = match &decision {
            Ok(true) => Verdict::Sat,
            Ok(false) => Verdict::Unsat,
            Err(shortfall) => Verdict::Unknown(shortfall.reason()),
        };
        Ok(notes.report(verdict, decision.err()))
    }

    fn decide(
        &mut self,
        pool: &mut Pool,
        settings: &Settings,
        budget: &Budget,
        notes: &mut Notes,
    ) -> Result<Decision, Failure> {
        let mut gap = Gap::Unfinished;
        if !settings.saturates_only() {
            match notes.engine(SEARCH, |notes| self.search(pool, settings.solver.is_some(), budget, notes))? {
                Ok(is_satisfiable) => return Ok(Ok(is_satisfiable)),
                Err(found) => gap = found,
            }
        }
        if settings.saturates_only() || (settings.engine == Engine::Auto && gap.is_for_saturation()) {
            let is_bounded = settings.solver.is_some() && self.checked.iter().any(|&term| pool.has_variables(term));
            let max_steps = if is_bounded { BOUNDED_STEPS } else { u64::MAX };
            let projected = engines::saturate(pool, &self.checked, &settings.emit, max_steps, budget, notes)?;
            match projected.shortfall {
                _ if projected.is_refuted => return Ok(Ok(false)),
                Some(Shortfall::Exhausted(exhausted)) => return Err(exhausted.into()),
                Some(Shortfall::Gap(found)) => gap = found,
                None => {
                    self.evidence = Evidence::Unbuilt;
                    return Ok(Ok(true));
                }
            }
        }
        let Some(command) = &settings.solver else { return Ok(Err(Shortfall::Gap(gap))) };
        let verdict = notes.engine(SOLVER, |_| self.ask_peer(pool, command, settings, budget))?;
        Ok(verdict.ok_or(Shortfall::Gap(Gap::SolverUnknown)))
    }

    /// With `defers`, it does not try to refute formulas that have a gap.
    pub(super) fn search(
        &mut self,
        pool: &Pool,
        defers: bool,
        budget: &Budget,
        notes: &mut Notes,
    ) -> Result<Result<bool, Gap>, Exhausted> {
        // It is put back only in a state that the next check can use.
        let mut search = self.search.take().unwrap_or_else(|| Box::new(Incremental::new(budget)));
        let gap = search.update(pool, &self.checked, budget)?;
        let search = self.search.insert(search);
        if let Some(gap) = gap.clone().filter(|_| defers) {
            return Ok(Err(gap));
        }
        let is_satisfiable = search.solve();
        notes.count(["conflicts", "instances"], search.counts());
        if !is_satisfiable? {
            return Ok(Ok(false));
        }
        if let Some(gap) = gap.or_else(|| search.late_gap()) {
            return Ok(Err(gap));
        }
        self.evidence = Evidence::InSearch;
        Ok(Ok(true))
    }

    pub(super) fn ask_peer(
        &mut self,
        pool: &Pool,
        command: &[String],
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Option<bool>, Failure> {
        let mut stack = self.peer.take().map_or_else(|| PeerStack::start(command), Ok)?;
        stack.peer.tune(&settings.solver_options);
        stack.update(pool, &self.checked);
        let verdict = stack.peer.check(&[], budget)?;
        self.peer = Some(stack);
        if verdict == Some(true) {
            self.evidence = Evidence::InPeer;
        }
        Ok(verdict)
    }

    pub fn explain(
        &mut self,
        pool: &mut Pool,
        query: &Query,
        settings: &Settings,
    ) -> Result<Report<Explanation>, Failure> {
        self.catch_up(pool, None);
        let checkpoint = pool.checkpoint();
        let report = self.explain_and_verify(pool, query, settings);
        pool.roll_back(checkpoint);
        report
    }

    fn explain_and_verify(
        &self,
        pool: &mut Pool,
        query: &Query,
        settings: &Settings,
    ) -> Result<Report<Explanation>, Failure> {
        let (budget, mut notes) = (settings.budget(), Notes::default());
        let is_known_refuted = self.is_refuted && settings.emit.is_empty() && query.has_all(&self.checked);
        let projected = engines::project(pool, query, is_known_refuted, settings, &budget, &mut notes)?;
        let vocabulary = Vocabulary::new(pool, &query.abducibles);
        let mut explanation =
            notes.timed("implicates-ms", |_| hypotheses::explanation(&projected, vocabulary, query, &budget));
        let mut disagreements = Vec::new();
        if settings.verify {
            let command = settings.solver.clone().map_or_else(|| solver_command("z3"), Ok)?;
            match notes.timed("verify-ms", |_| verify(pool, query, &explanation, &command, &budget)) {
                Err(Failure::Exhausted(exhausted)) if !matches!(explanation.status, Status::Unsat { .. }) => {
                    explanation.status = Status::Partial(exhausted.into());
                }
                found => disagreements = found?,
            }
        }
        let shortfall = projected.shortfall.filter(|_| !projected.is_refuted);
        Ok(Report { disagreements, ..notes.report(explanation, shortfall) })
    }

    /// The positions, in order, of a minimal subset of `soft` that contradicts `hard`.
    pub fn minimal_core(
        &mut self,
        pool: &mut Pool,
        hard: &[TermId],
        soft: &[TermId],
        settings: &Settings,
    ) -> Result<Vec<usize>, Failure> {
        cores::minimal_core(pool, hard, soft, settings, &settings.budget())
    }
}
