//! One request for suggestions, from the first check to the report.

use super::atoms::operands;
use super::axioms::Axioms;
use super::bounds::Bounds;
use super::candidates::{Need, gather};
use super::context::Context;
use super::cost::Prices;
use super::goal::{Goal, Obligation};
use super::near_misses::NearMisses;
use super::prover::Prover;
use super::ranking::Ranking;
use super::search::Search;
use super::shape::{conjuncts, constants, is_value};
use super::{DEFAULT_LIMIT, Query, Suggestions, audit};
use crate::budget::Budget;
use crate::explain::{Failure, Report, Settings};
use crate::external::Trouble;
use crate::logic::{FunctionKind, Op, Pool, TermId};
use crate::oracle::Choice;
use crate::theory::Gap;
use std::time::Instant;

/// With its default of 10, Z3 can spend all its steps on a matching loop before it looks at the assumptions.
const EAGER_THRESHOLD: &str = "4";
const MAX_UNPROVED: usize = 10;
/// More conjuncts than this are checked in groups.
const MAX_SINGLE_CHECKS: usize = 64;
/// So many terms are recorded before it is known which lie near the unproved conjuncts.
const MAX_EARLY_TERMS: usize = 200;

struct Inquiry<'a> {
    query: &'a Query,
    goal: Goal,
    bounds: Bounds,
    budget: &'a Budget,
    prover: Prover<'a>,
    ranking: Ranking,
    unproved: Vec<Obligation>,
    near_misses: NearMisses,
}

pub fn suggest(pool: &mut Pool, query: &Query, settings: &Settings) -> Result<Report<Suggestions>, Failure> {
    let (start, budget) = (Instant::now(), &settings.budget());
    let mut settings = settings.clone();
    settings.solver_options.entry("smt.qi.eager_threshold").or_insert_with(|| EAGER_THRESHOLD.into());
    let (emitted, statistics, disagreements) = Default::default();
    let mut report = Report { answer: Suggestions::default(), emitted, statistics, gap: None, disagreements };
    match fill(pool, query, &settings, budget, &mut report) {
        Err(Failure::Exhausted(exhausted)) => report.answer.shortfall = Some(exhausted),
        other => other?,
    }
    report.statistics.push(("suggest-ms", format!("{:.3}", start.elapsed().as_secs_f64() * 1e3)));
    Ok(report)
}

/// What it has put in the report stays true if it fails.
fn fill(
    pool: &mut Pool,
    query: &Query,
    settings: &Settings,
    budget: &Budget,
    report: &mut Report<Suggestions>,
) -> Result<(), Failure> {
    let goal = Goal::open(pool, query, budget)?;
    let assumptions = [&query.axioms[..], &query.assertions, &goal.antecedents].concat();
    let script = [&assumptions[..], &[goal.conclusion], query.over.as_deref().unwrap_or_default()].concat();
    let choice = Choice::new(pool, &script, settings, budget)?;
    let bounds = Bounds::new(&choice, script.iter().any(|&formula| pool.has_variables(formula)));
    let start = |pool: &mut Pool| {
        let mut oracle = choice.start(settings, budget)?;
        oracle.assert(pool, &assumptions).map(|()| oracle)
    };
    let (prover, ranking) = (Prover::new(pool, &start, bounds.conjunct)?, Ranking::new(query.limit.max(DEFAULT_LIMIT)));
    let (unproved, near_misses) = Default::default();
    let mut inquiry = Inquiry { query, goal, bounds, budget, prover, ranking, unproved, near_misses };
    let searched = inquiry.find_unproved(pool).and_then(|()| inquiry.find_hypotheses(pool, &assumptions));
    report.answer = inquiry.answer(pool, searched.is_ok());
    let Inquiry { goal, bounds, prover, .. } = inquiry;
    let engine = if choice == Choice::Builtin { "search" } else { "solver" };
    let counts = [("checks", prover.checks), ("failed-checks", prover.failures)];
    report.statistics.push(("engine", engine.into()));
    report.statistics.extend(counts.map(|(name, count)| (name, count.to_string())));
    if choice == Choice::Builtin && prover.has_given_up {
        report.gap = uninterpreted(pool, &script).map(|gap| gap.to_string());
    }
    drop(prover);
    searched?;
    if query.is_for_abducts {
        let oracle = (choice.start(settings, budget)?, bounds.conjunct);
        audit::end_with_goal(pool, oracle, query, &mut report.answer)?;
        return Ok(());
    }
    let hypotheses = &report.answer.hypotheses;
    if settings.verify {
        let claimed = (!report.answer.is_proved).then_some(&hypotheses[..]);
        report.disagreements = audit::verify(
            pool,
            (query, &goal),
            (claimed, Bounds::new(&Choice::second_opinion(settings)?, bounds.is_quantified).likely),
            settings,
            budget,
        )?;
    }
    if query.why {
        let oracle = (choice.start(settings, budget)?, bounds.conjunct);
        report.answer.because = Some(audit::culprits(pool, oracle, (query, &goal), hypotheses)?);
    }
    Ok(())
}

/// An operator in `script` whose meaning only another solver knows.
fn uninterpreted(pool: &Pool, script: &[TermId]) -> Option<Gap> {
    let is_opaque = |&term: &TermId| pool.kind(term) == Some(FunctionKind::Opaque) && !pool.arguments(term).is_empty();
    let operator = pool.subterms(script.iter().rev().copied()).into_iter().find(is_opaque)?;
    Some(Gap::Uninterpreted(pool.head(operator).into_owned()))
}

impl Inquiry<'_> {
    fn find_unproved(&mut self, pool: &mut Pool) -> Result<(), Trouble> {
        let ground = self.query.assertions.iter().rev().filter(|&&assertion| !pool.has_variables(assertion));
        let roots = [&self.goal.conclusion].into_iter().chain(&self.goal.antecedents).chain(ground).copied();
        let is_operand = |&term: &TermId| {
            matches!(pool.op(term), Op::Apply(_) | Op::Select)
                && !pool.has_variables(term)
                && !super::conventions::is_noise(pool, term)
                && pool.array_sorts(pool.sort_of(term)).is_none()
        };
        self.prover.watched = pool.subterms(roots).into_iter().filter(is_operand).take(MAX_EARLY_TERMS).collect();
        let obligations = &self.goal.obligations[..];
        let size = if obligations.len() > MAX_SINGLE_CHECKS { obligations.len() } else { 1 };
        let mut groups = Vec::from_iter(obligations.chunks(size).rev());
        while let Some(group) = groups.pop() {
            let (all, position) = (Obligation::all_of(pool, group), self.unproved.len());
            let is_split = group.len() > 1 && position < MAX_UNPROVED;
            match self.prover.refutes(pool, &[all.fails], (!is_split).then_some(position))? {
                true => {}
                false if is_split => groups.extend([&group[group.len() / 2..], &group[..group.len() / 2]]),
                false => {
                    self.unproved.push(all);
                    if position < MAX_UNPROVED {
                        self.near_misses.collect(pool, &mut self.prover, &self.goal)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn find_hypotheses(&mut self, pool: &mut Pool, assumptions: &[TermId]) -> Result<(), Trouble> {
        let Self { query, goal, bounds, budget, prover, ranking, unproved, near_misses } = self;
        if unproved.is_empty() || query.limit == 0 {
            return Ok(());
        }
        prover.steps = bounds.likely;
        let facts = conjuncts(pool, &[assumptions, &goal.guards(pool, unproved)].concat());
        let axioms = Axioms::new(pool, &facts, budget)?;
        let listed = unproved.iter().take(MAX_UNPROVED);
        let needs = listed
            .enumerate()
            .map(|obligation| Need::new(pool, prover, &axioms, obligation))
            .collect::<Result<Vec<_>, _>>()?;
        let claims = Vec::from_iter(needs.iter().flat_map(Need::formulas));
        let context = Context::new(pool, (query, goal), (unproved, &claims), budget)?;
        let mut prices = Prices::new(&context);
        let operands = operands(pool, &mut prices);
        let candidates = gather(pool, &mut prices, (&axioms, &operands, near_misses), (&needs, query.goal), budget)?;
        let mut watched = Vec::from_iter(operands.values().flatten().map(|&(term, _)| term));
        let is_enumerated = |term: TermId| is_value(pool, term) && pool.constructor_of(term).is_some();
        watched.extend(context.terms.iter().filter(|&&term| is_enumerated(term)));
        prover.watch(pool, watched)?;
        let bounds = bounds.widened(query.limit.div_ceil(DEFAULT_LIMIT));
        Search { pool, prover, prices, unproved, ranking, bounds }.run(&candidates, goal.conclusion)
    }

    fn answer(&self, pool: &Pool, is_finished: bool) -> Suggestions {
        let listed = &self.unproved[..self.unproved.len().min(MAX_UNPROVED)];
        let mut hypotheses = self.ranking.formulas();
        hypotheses.truncate(self.query.limit);
        let formulas = hypotheses.iter().chain(listed.iter().map(|obligation| &obligation.claim));
        let mentioned = Vec::from_iter(formulas.flat_map(|&formula| constants(pool, formula)));
        let visible = self.goal.variables.iter().filter(|(_, is_visible)| **is_visible).map(|(&variable, _)| variable);
        Suggestions {
            is_proved: is_finished && listed.is_empty(),
            unproved: listed.iter().map(|obligation| obligation.conjunct).collect(),
            variables: visible.filter(|variable| mentioned.contains(variable)).collect(),
            hypotheses,
            ..Suggestions::default()
        }
    }
}
