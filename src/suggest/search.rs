//! Tries the candidates, cheapest first. Each failure gives a counterexample, which rules out many of the rest.

use super::bounds::Bounds;
use super::candidates::join;
use super::constraint::{Constraint, Relation};
use super::cost::{Candidate, Cost, Prices};
use super::derive::SUFFICIENT;
use super::goal::Obligation;
use super::prover::{Effect, Prover};
use super::ranking::{Ranking, UNREACHABLE};
use super::shape::{MAX_SIZE, junction, size_within};
use crate::external::Trouble;
use crate::logic::{Op, Pool, SortId, TermId};
use crate::number::Rational;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// For the unproved conjuncts, said again as they stand.
const ECHO: Cost = 1_000;
/// For a bound that only bisection has found.
const ODD_BOUND: Cost = 6;
/// While there are so few hypotheses, one that the goal has led to may cost so much more than others may.
const FEW: usize = 3;
const MARGIN_TO_FILL_UP: Cost = 30;
const MAX_JOINED: usize = 4;
/// So many candidates are assumed at once, where a check that fails is dear.
const GROUP: usize = 12;
/// Where counterexamples are in doubt, so many forms of the goal are tried all the same, and as many other likely ones.
const TRUSTED: usize = 2;
const SECOND_CHANCES: usize = 4;
/// The most nodes of a goal that is said again, if nothing else has been found.
const MAX_ECHO: usize = 2_000;

pub struct Search<'a, 'c, 'p> {
    pub pool: &'a mut Pool,
    pub prover: &'a mut Prover<'p>,
    pub prices: Prices<'c>,
    pub unproved: &'a [Obligation],
    pub ranking: &'a mut Ranking,
    pub bounds: Bounds,
}

impl Search<'_, '_, '_> {
    pub fn run(&mut self, candidates: &[Candidate], conclusion: TermId) -> Result<(), Trouble> {
        let all = 0..self.unproved.len();
        self.sweep(candidates, all.clone(), &mut |search, found| {
            search.offer(found)?;
            Ok(search.ranking.bar(search.bounds.margin))
        })?;
        self.try_again(candidates)?;
        if (2..=MAX_JOINED).contains(&all.len()) {
            self.close_each(candidates)?;
        }
        let claims = Vec::from_iter(self.unproved.iter().map(|obligation| obligation.claim));
        // The goal itself needs no proof. Its conjuncts may contradict the assumptions, off their own paths.
        for formula in [junction(self.pool, Op::And, &claims), conclusion] {
            if self.ranking.lacks_a_direct_one()
                && self.prices.context.allows(self.pool, formula)
                && size_within(self.pool, formula, if self.ranking.is_empty() { MAX_ECHO } else { MAX_SIZE }).is_some()
                && (formula != conclusion || self.ranking.is_empty() || claims == [conclusion])
                && !self.ranking.has(formula)
            {
                self.offer(Candidate { formula, cost: ECHO, extra: ECHO, style: ECHO })?;
            }
        }
        Ok(())
    }

    /// Gives the cheapest candidates that only hasty counterexamples have ruled out a check of their own.
    fn try_again(&mut self, candidates: &[Candidate]) -> Result<(), Trouble> {
        let (all, mut left) = (0..self.unproved.len(), SECOND_CHANCES);
        for &candidate in candidates {
            if left == 0 || candidate.cost >= self.ranking.least_cost() {
                break;
            }
            let is_sure = all.clone().any(|target| self.prover.surely_rules_out(self.pool, candidate.formula, target));
            if !is_sure && candidate.extra >= 0 && self.is_ruled_out(candidate.formula, &all) {
                left -= 1;
                self.prover.steps = self.bounds.likely;
                if self.effect(candidate.formula, &all)? == Effect::Closes && !self.ranking.has(candidate.formula) {
                    self.offer(candidate)?;
                }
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
        let allowed = if self.ranking.is_empty() { self.bounds.pass } else { self.bounds.rest_of_pass };
        let mut end = self.prover.work + allowed;
        let (mut bar, mut trusted) = (self.ranking.bar(self.bounds.margin), [0; 2]);
        let mut loners = FxHashSet::default();
        for (position, &candidate) in candidates.iter().enumerate() {
            let is_spent = self.prover.work >= end;
            if candidate.cost > bar {
                let may_fill_up = self.ranking.len() < FEW && targets.len() == self.unproved.len();
                if !may_fill_up || candidate.cost > bar.saturating_add(MARGIN_TO_FILL_UP) {
                    break;
                }
                if candidate.extra >= 0 {
                    continue;
                }
            }
            let trusted = &mut trusted[usize::from(candidate.extra <= SUFFICIENT)];
            let is_trusted = self.prover.has_given_up && candidate.extra < 0 && *trusted < TRUSTED;
            *trusted += usize::from(is_trusted);
            if !is_trusted && !is_spent && self.bounds.is_quantified && candidate.extra >= 0 {
                let affordable = &candidates[position..candidates.partition_point(|other| other.cost <= bar)];
                self.try_group(affordable, &targets, &mut loners)?;
            }
            let is_out = !is_trusted && (is_spent || self.is_ruled_out(candidate.formula, &targets));
            if is_out || self.ranking.has(candidate.formula) {
                continue;
            }
            if let Some(found) = self.attempt(candidate, &targets)? {
                bar = take(self, found)?;
                if !self.ranking.lacks_a_direct_one() {
                    end = end.min(self.prover.work + self.bounds.rest_of_pass);
                }
            }
        }
        Ok(())
    }

    fn is_ruled_out(&self, formula: TermId, targets: &Range<usize>) -> bool {
        targets.clone().any(|target| self.prover.rules_out(self.pool, formula, target))
    }

    /// Assumes the first candidate together with the next ones that may work, so that one failure rules out them all.
    /// `loners` are those that a refutation has needed no other for.
    fn try_group(
        &mut self,
        candidates: &[Candidate],
        targets: &Range<usize>,
        loners: &mut FxHashSet<TermId>,
    ) -> Result<(), Trouble> {
        let is_open = |candidate: &&Candidate| {
            candidate.extra >= 0
                && !loners.contains(&candidate.formula)
                && !self.is_ruled_out(candidate.formula, targets)
        };
        if !is_open(&&candidates[0]) {
            return Ok(());
        }
        // The last conjunct tends to need the most.
        let target = targets.end - 1;
        let mut group = vec![self.unproved[target].fails];
        group.extend(candidates.iter().filter(is_open).take(GROUP).map(|candidate| candidate.formula));
        self.prover.steps = self.bounds.unlikely;
        while group.len() > 2 && self.prover.refutes(self.pool, &group, Some(target))? {
            let core = self.prover.core()?;
            let Some(&costliest) = core.last().filter(|&&member| member > 1) else { break };
            loners.extend(matches!(core[..], [_] | [0, _]).then_some(group[costliest]));
            group.remove(costliest);
        }
        Ok(())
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

    /// The candidate, or a weaker form of it, if it closes the conjuncts.
    fn attempt(&mut self, mut candidate: Candidate, targets: &Range<usize>) -> Result<Option<Candidate>, Trouble> {
        self.prover.steps = if candidate.extra < 0 { self.bounds.likely } else { self.bounds.unlikely };
        let mut effect = self.effect(candidate.formula, targets)?;
        self.prover.steps = self.bounds.unlikely;
        if effect == Effect::Nothing {
            return Ok(None);
        }
        // What the goal has led to is tight as a rule, and it would take a failing check to confirm that.
        let is_tight = self.bounds.is_quantified && candidate.extra < 0;
        if !is_tight && let Some(weaker) = self.weaken(candidate.formula, effect, targets)? {
            (candidate, effect) =
                (self.prices.candidate(self.pool, weaker, candidate.extra + ODD_BOUND), Effect::Closes);
        }
        Ok((effect == Effect::Closes && !self.ranking.has(candidate.formula)).then_some(candidate))
    }

    /// Whether the hypothesis is a detour. `None` if it contradicts the assumptions, or is one detour too many.
    fn vet(&mut self, formula: TermId, targets: &Range<usize>) -> Result<Option<bool>, Trouble> {
        let ways = Vec::from_iter(self.unproved[targets.clone()].iter().map(|obligation| obligation.is_reached));
        let is_reached = if ways.contains(&TermId::TRUE) { TermId::TRUE } else { junction(self.pool, Op::Or, &ways) };
        self.prover.steps = self.bounds.likely;
        if (is_reached == TermId::TRUE && self.prover.has_withstood(formula))
            || !self.prover.refutes(self.pool, &[is_reached, formula], None)?
        {
            return Ok(Some(false));
        }
        let is_wanted = is_reached != TermId::TRUE && self.prover.core()?.contains(&0) && self.ranking.wants_detours();
        Ok((is_wanted && !self.prover.refutes(self.pool, &[formula], None)?).then_some(true))
    }

    /// `candidate` closes the proof.
    fn offer(&mut self, candidate: Candidate) -> Result<(), Trouble> {
        self.prover.steps = self.bounds.unlikely;
        if let Some(place) = self.ranking.place(self.pool, self.prover, candidate)?
            && let Some(is_detour) = self.vet(candidate.formula, &(0..self.unproved.len()))?
        {
            self.ranking.insert(self.pool, place, is_detour);
        }
        Ok(())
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
        for round in 0..self.bounds.bisections {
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
            self.sweep(candidates, targets.clone(), &mut |search, mut found| {
                if let Some(is_detour) = search.vet(found.formula, &targets)? {
                    found.cost += UNREACHABLE * Cost::from(is_detour);
                    best = best.filter(|best| best.cost <= found.cost).or(Some(found));
                }
                Ok(best.map_or(Cost::MAX, |best| best.cost - 1))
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
        let joined = join(self.pool, &mut self.prices, &members).filter(|joined| !self.ranking.has(joined.formula));
        joined.map_or(Ok(()), |joined| self.offer(joined))
    }
}
