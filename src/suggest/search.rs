//! Tries the candidates, cheapest first. Each failure gives a counterexample, which rules out many of the rest.

use super::candidates::join;
use super::constraint::{Constraint, Relation};
use super::cost::{Candidate, Cost, Prices};
use super::goal::Obligation;
use super::prover::{Effect, Prover};
use super::ranking::Ranking;
use super::shape::{is_small, junction};

use crate::external::Trouble;
use crate::logic::{Op, Pool, SortId, TermId};
use crate::number::Rational;
use std::ops::Range;

/// A candidate that costs so much more than the best hypothesis is not worth a check.
const MARGIN: Cost = 30;
/// For a hypothesis that only keeps the program from reaching the conjunct.
const UNREACHABLE: Cost = 40;
/// For the unproved conjuncts, said again as they stand.
const ECHO: Cost = 1_000;
const MAX_JOINED: usize = 4;
/// So many atoms that no counterexample has a value for are assumed at once.
const GROUP: usize = 8;

/// How many checks a search may make.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub checks: usize,
    pub failures: usize,
    /// To find the weakest bound on one term.
    pub bisections: usize,
}

pub struct Search<'a, 'c> {
    pub pool: &'a mut Pool,
    pub prover: &'a mut Prover,
    pub prices: Prices<'c>,
    pub unproved: &'a [Obligation],
    pub ranking: &'a mut Ranking,
    pub allowance: Allowance,
}

impl Search<'_, '_> {
    pub fn run(&mut self, candidates: &[Candidate], conclusion: TermId) -> Result<(), Trouble> {
        let all = 0..self.unproved.len();
        self.sweep(candidates, all.clone(), &mut |search, found| {
            search.ranking.add(search.pool, search.prover, found)?;
            Ok(search.ranking.bar(MARGIN))
        })?;
        if (2..=MAX_JOINED).contains(&all.len()) {
            self.close_each(candidates)?;
        }
        let claims = Vec::from_iter(self.unproved.iter().map(|obligation| obligation.claim));
        // The goal itself needs no proof. Its conjuncts may contradict the assumptions, off their own paths.
        for formula in [junction(self.pool, Op::And, &claims), conclusion] {
            if self.ranking.has_room()
                && self.prices.context.allows(self.pool, formula)
                && is_small(self.pool, formula)
                && (formula != conclusion || self.ranking.is_empty() || claims == [conclusion])
                && !self.ranking.has(formula)
                && !self.prover.refutes(self.pool, &[formula], None)?
            {
                self.ranking.add(self.pool, self.prover, Candidate { formula, cost: ECHO })?;
            }
        }
        Ok(())
    }

    /// Hands `take` each candidate that closes the conjuncts in `targets`. It answers with the most that a further
    /// one may cost.
    fn sweep(
        &mut self,
        candidates: &[Candidate],
        targets: Range<usize>,
        take: &mut dyn FnMut(&mut Self, Candidate) -> Result<Cost, Trouble>,
    ) -> Result<(), Trouble> {
        let (checks, failures) = (self.prover.checks, self.prover.failures);
        let (mut bar, mut grouped_until) = (self.ranking.bar(MARGIN), 0);
        for (position, &candidate) in candidates.iter().enumerate() {
            let is_spent = self.prover.checks - checks >= self.allowance.checks
                || self.prover.failures - failures >= self.allowance.failures;
            if is_spent || candidate.cost > bar {
                break;
            }
            if self.is_ruled_out(candidate.formula, &targets) || self.ranking.has(candidate.formula) {
                continue;
            }
            if position >= grouped_until && self.is_novel(candidate.formula, &targets) {
                grouped_until = position + self.try_group(&candidates[position..], &targets)?;
                if self.is_ruled_out(candidate.formula, &targets) {
                    continue;
                }
            }
            if let Some(found) = self.attempt(candidate, &targets)? {
                bar = take(self, found)?;
            }
        }
        Ok(())
    }

    fn is_ruled_out(&self, formula: TermId, targets: &Range<usize>) -> bool {
        targets.clone().any(|target| self.prover.rules_out(self.pool, formula, target))
    }

    /// Whether `formula` applies a predicate in a way that no counterexample has a value for.
    fn is_novel(&self, formula: TermId, targets: &Range<usize>) -> bool {
        matches!(self.pool.op(formula), Op::Apply(_))
            && self.prover.counterexamples(targets.start).all(|sample| sample.truth(self.pool, formula).is_none())
    }

    /// Assumes the next novel atoms together, so that one failure rules out them all. Says how far it has looked.
    fn try_group(&mut self, candidates: &[Candidate], targets: &Range<usize>) -> Result<usize, Trouble> {
        let novel = candidates.iter().enumerate().filter(|(_, candidate)| self.is_novel(candidate.formula, targets));
        let (positions, mut group): (Vec<_>, Vec<_>) = novel.take(GROUP).map(|(at, atom)| (at, atom.formula)).unzip();
        group.insert(0, self.unproved[targets.start].fails);
        while group.len() > 2 && self.prover.refutes(self.pool, &group, Some(targets.start))? {
            // Those that a refutation needs get a check of their own.
            let Some(&costliest) = self.prover.core()?.last().filter(|&&member| member > 0) else { break };
            group.remove(costliest);
        }
        Ok(positions.last().map_or(0, |last| last + 1))
    }

    fn effect(&mut self, formula: TermId, targets: &Range<usize>) -> Result<Effect, Trouble> {
        for target in targets.clone() {
            match self.prover.effect(self.pool, formula, (target, &self.unproved[target]))? {
                Effect::Closes => {}
                other => return Ok(other),
            }
        }
        Ok(Effect::Closes)
    }

    /// The candidate, or a weaker form of it, if it closes the conjuncts and is consistent with the assumptions.
    fn attempt(&mut self, mut candidate: Candidate, targets: &Range<usize>) -> Result<Option<Candidate>, Trouble> {
        let mut effect = self.effect(candidate.formula, targets)?;
        if effect == Effect::Nothing {
            return Ok(None);
        }
        if let Some(weaker) = self.weaken(candidate.formula, effect, targets)? {
            let [old, new] =
                [candidate.formula, weaker].map(|formula| self.prices.candidate(self.pool, formula, 0).cost);
            (candidate, effect) = (Candidate { formula: weaker, cost: candidate.cost + new - old }, Effect::Closes);
        }
        if effect != Effect::Closes || self.ranking.has(candidate.formula) {
            return Ok(None);
        }
        self.vet(candidate, targets)
    }

    /// Drops a hypothesis that contradicts the assumptions, and puts back one that contradicts the path.
    fn vet(&mut self, mut candidate: Candidate, targets: &Range<usize>) -> Result<Option<Candidate>, Trouble> {
        let ways = Vec::from_iter(self.unproved[targets.clone()].iter().map(|obligation| obligation.is_reached));
        let is_reached = if ways.contains(&TermId::TRUE) { TermId::TRUE } else { junction(self.pool, Op::Or, &ways) };
        if self.prover.refutes(self.pool, &[is_reached, candidate.formula], None)? {
            let blames_the_path = is_reached != TermId::TRUE && self.prover.core()?.contains(&0);
            candidate.cost += UNREACHABLE;
            let is_wanted = blames_the_path && self.ranking.wants_detours();
            if !is_wanted || self.prover.refutes(self.pool, &[candidate.formula], None)? {
                return Ok(None);
            }
            self.ranking.detours += 1;
        }
        Ok(Some(candidate))
    }

    /// The weakest bound on the same integer sum that still closes the conjuncts, if that is not `formula`.
    fn weaken(&mut self, formula: TermId, effect: Effect, targets: &Range<usize>) -> Result<Option<TermId>, Trouble> {
        let Some(bound) = Constraint::read(self.pool, formula, false) else { return Ok(None) };
        let is_worthwhile = effect == Effect::Closes || bound.sum.terms.len() == 1;
        if bound.sort != SortId::INT || bound.relation != Relation::AtMost || !is_worthwhile {
            return Ok(None);
        }
        // The sum may be as great as `slack`, but not as great as in any counterexample.
        let (mut slack, mut weakest) = (Rational::ZERO, None);
        for round in 0..self.allowance.bisections {
            let samples = targets.clone().flat_map(|target| self.prover.counterexamples(target));
            let value = |sample: &super::sample::Sample| {
                let terms = bound.sum.terms.iter().map(|(term, factor)| Some(sample.value(self.pool, *term)? * factor));
                Some(terms.sum::<Option<Rational>>()? + &bound.sum.constant)
            };
            let Some(failing) = samples.filter_map(value).min().filter(|least| least - &slack > Rational::ONE) else {
                break;
            };
            // Bounds are mostly tight already, and counterexamples mostly lie on the boundary.
            let next = match round {
                0 if effect == Effect::Closes => Rational::ONE,
                0..=2 => failing - Rational::ONE,
                _ => ((failing + &slack) / Rational::from(2)).floor(),
            };
            let weaker = Constraint { sum: bound.sum.clone().shifted(&-&next), ..bound.clone() }.write(self.pool);
            match self.effect(weaker, targets)? {
                Effect::Nothing if next == &slack + Rational::ONE => break,
                Effect::Nothing => {}
                effect => (slack, weakest) = (next, (effect == Effect::Closes).then_some(weaker)),
            }
        }
        Ok(weakest)
    }

    /// Joins the best hypothesis for each conjunct, where those for the earlier ones do not close it.
    fn close_each(&mut self, candidates: &[Candidate]) -> Result<(), Trouble> {
        let mut members: Vec<Candidate> = Vec::new();
        for target in 0..self.unproved.len() {
            let (targets, mut best) = (target..target + 1, None::<Candidate>);
            if let Some(so_far) = join(self.pool, &mut self.prices, &members)
                && !self.is_ruled_out(so_far.formula, &targets)
                && self.effect(so_far.formula, &targets)? == Effect::Closes
            {
                continue;
            }
            self.sweep(candidates, targets, &mut |_, found| {
                Ok(best.insert(best.filter(|best| best.cost <= found.cost).unwrap_or(found)).cost - 1)
            })?;
            let Some(best) = best else { return Ok(()) };
            members.push(best);
        }
        let all = 0..self.unproved.len();
        for position in (0..members.len() - 1).rev() {
            let others = [&members[..position], &members[position + 1..]].concat();
            if let Some(rest) = join(self.pool, &mut self.prices, &others)
                && !self.is_ruled_out(rest.formula, &all)
                && self.effect(rest.formula, &all)? == Effect::Closes
            {
                members = others;
            }
        }
        if let Some(joined) =
            join(self.pool, &mut self.prices, &members).filter(|joined| !self.ranking.has(joined.formula))
            && let Some(found) = self.vet(joined, &all)?
        {
            self.ranking.add(self.pool, self.prover, found)?;
        }
        Ok(())
    }
}
