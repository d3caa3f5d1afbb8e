//! Answers a session's queries, and keeps the work that the next one can use.

use super::notes::{SEARCH, SOLVER};
use super::plan::{Ending, Plan, Profile, Turn};
use super::{
    Claims, Explanation, Failure, Notes, Query, Report, Settings, Shortfall, Status, Verdict, cores, engines,
    hypotheses,
};
use crate::atoms::Vocabulary;
use crate::budget::Budget;
use crate::external::PeerStack;
use crate::logic::{Pool, TermId};
use crate::model::Model;
use crate::oracle::Effort;
use crate::smt::{Incremental, Reach};
use crate::theory::Gap;

const BUSIEST_AXIOMS: usize = 5;

/// Where the model of the last check is.
#[derive(Default)]
pub(super) enum Evidence {
    #[default]
    None,
    /// Saturation has shown that there is one.
    Unbuilt,
    InSearch,
    /// The search has not refuted it, but it may break what the search does not interpret.
    Candidate,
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
    /// Numbers of those formulas, rising, each with the profile of so many.
    profiles: Vec<(usize, Profile)>,
    pub(super) evidence: Evidence,
    pub(super) search: Option<Box<Incremental>>,
    pub(super) peer: Option<PeerStack>,
    /// The work of the last check, in the unit of [`Settings::resource_limit`].
    pub ticks: u64,
}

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
        while self.profiles.pop_if(|(count, _)| *count > kept).is_some() {}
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
        let (budget, mut notes) = (&settings.budget().with_max_ticks(settings.resource_limit), Notes::default());
        let shortfall = match self.decide(pool, settings, budget, &mut notes) {
            Err(Failure::Exhausted(exhausted)) => Some(Shortfall::Exhausted(exhausted)),
            other => other?,
        };
        self.ticks = budget.ticks();
        if self.is_refuted || matches!(shortfall, Some(Shortfall::Exhausted(_))) {
            self.evidence = Evidence::None;
        }
        let verdict = match &shortfall {
            None if self.is_refuted => Verdict::Unsat,
            None => Verdict::Sat,
            Some(shortfall) => Verdict::Unknown(shortfall.reason()),
        };
        Ok(notes.report(verdict, shortfall))
    }

    /// Whether the last check has left a model, or a candidate for one.
    pub fn has_model(&self) -> bool {
        !matches!(self.evidence, Evidence::None)
    }

    fn decide(&mut self, pool: &mut Pool, settings: &Settings, budget: &Budget, notes: &mut Notes) -> Ending {
        let (profiled, profile) = self.profiles.last().copied().unwrap_or_default();
        let profile = profile.with(pool, &self.checked[profiled..], settings, budget)?;
        self.profiles.extend((profiled < self.checked.len()).then_some((self.checked.len(), profile)));
        let reach = |steps| if settings.is_bounded { Reach::within(steps) } else { Reach::thorough(steps) };
        Plan::new(settings, profile).follow(|turn| match turn {
            Turn::Search(steps) => notes.engine(SEARCH, |notes| self.search(pool, steps, reach(steps), budget, notes)),
            Turn::Saturation(steps) => {
                let projected = engines::saturate(pool, &self.checked, &settings.emit, steps, budget, notes)?;
                self.is_refuted = projected.is_refuted;
                if projected.shortfall.is_none() && !self.is_refuted {
                    self.evidence = Evidence::Unbuilt;
                }
                Ok(projected.shortfall.filter(|_| !self.is_refuted))
            }
            Turn::Solver(command, effort) => {
                notes.engine(SOLVER, |_| self.ask_peer(pool, command, effort, settings, budget))
            }
        })
    }

    pub(super) fn search(
        &mut self,
        pool: &Pool,
        steps: u64,
        reach: Reach,
        budget: &Budget,
        notes: &mut Notes,
    ) -> Ending {
        // It is put back only in a state that the next check can use.
        let mut search = self.search.take().unwrap_or_else(|| Box::new(Incremental::new(budget)));
        let gap = search.update(pool, &self.checked, budget)?;
        let is_satisfiable = search.solve(steps, reach);
        let could_go_on = search.solver().could_go_on();
        notes.count(["conflicts", "instances"], [search.solver().conflicts(), search.solver().instances()]);
        notes.busiest(search.solver().busiest_axioms(BUSIEST_AXIOMS));
        self.is_refuted = !is_satisfiable?;
        let gap = gap.or_else(|| search.late_gap()).filter(|_| !self.is_refuted);
        self.search = Some(search);
        self.evidence = if gap.is_none() { Evidence::InSearch } else { Evidence::Candidate };
        Ok(gap.map(if could_go_on { Shortfall::Paused } else { Shortfall::Gap }))
    }

    pub(super) fn ask_peer(
        &mut self,
        pool: &Pool,
        command: &[String],
        effort: Effort,
        settings: &Settings,
        budget: &Budget,
    ) -> Ending {
        let mut stack = self.peer.take().map_or_else(|| PeerStack::start(command), Ok)?;
        stack.peer.tune(&settings.solver_options);
        stack.update(pool, &self.checked);
        stack.peer.effort = effort;
        let verdict = stack.peer.check(&[], budget)?;
        self.peer = Some(stack);
        self.is_refuted = verdict == Some(false);
        // After `unknown`, it may have a candidate model.
        self.evidence = Evidence::InPeer;
        Ok(verdict.is_none().then_some(Shortfall::Gap(Gap::SolverUnknown)))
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
        let vocabulary = Vocabulary::new(pool, &query.abducibles, query.has_order);
        let mut explanation =
            notes.timed("implicates-ms", |_| hypotheses::explanation(&projected, vocabulary, query, &budget));
        let mut disagreements = Vec::new();
        if settings.verify {
            let claims = Claims::of(pool, query, &explanation);
            match notes.timed("verify-ms", |_| claims.verify(pool, settings, &budget)) {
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
        let checkpoint = pool.checkpoint();
        let core = cores::minimal_core(pool, hard, soft, settings, &settings.budget());
        pool.roll_back(checkpoint);
        core
    }
}
