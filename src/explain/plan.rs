//! The one place that chooses engines: for checks, explanations and cores alike.
//!
//! Work is counted in steps, not timed, so that the output is reproducible.

use super::{Engine, Failure, Settings, Shortfall};
use crate::budget::{Budget, Exhausted};
use crate::logic::{Op, Pool, Sort, TermId};
use crate::oracle::Effort;
use crate::project::Allowance;
use crate::simplify::Simplifier;
use crate::theory::find_gap;

/// The first turns. Instances prove most of what can be proved, so they get the longer one.
const FIRST_SEARCH: u64 = 30_000;
const HURRIED_SEARCH: u64 = 4_000;
const FIRST_SATURATION: u64 = 20_000;
/// The same for a few axioms with no theory and no pattern, where saturation is the stronger, and instances multiply.
const FIRST_SEARCH_IN_PURE_LOGIC: u64 = 500;
const FIRST_SATURATION_IN_PURE_LOGIC: u64 = 50_000;
const FEW_SUBTERMS: usize = 300;
/// An engine may have to start again, so each turn must dwarf those before it.
const GROWTH: u64 = 4;
/// The longest turn of a search that is left alone: a matching loop would never end.
const LAST_SEARCH: u64 = 150_000;
/// The one turn of saturation where something else can be tried, and where the answer must be quick.
const PATIENT_SATURATION: u64 = 100_000;
const QUICK_SATURATION: u64 = 3_000;
/// What another solver gets where the answer must be quick. With no quantifier, it is likely to end.
const QUICK_SOLVER: u64 = 15_000;
const QUICK_SOLVER_IF_GROUND: u64 = 10 * QUICK_SOLVER;
const Z3_UNITS_PER_STEP: u64 = 100;

/// How many valuations an oracle may leave undecided before it is asked no more, and the same under a bound.
const MAX_UNDECIDED: u64 = 200;
const FEW_UNDECIDED: u64 = 24;
/// The share of a turn that one valuation may take.
const CHECKS_PER_TURN: u64 = 16;

/// What the built-in oracle gets in a turn of so many steps. Only an unbounded check follows long chains of instances.
pub fn instantiation_effort(steps: u64) -> Effort {
    if steps.saturating_mul(GROWTH) > LAST_SEARCH { Effort::Unbounded } else { Effort::Steps(steps) }
}

pub fn instantiation_allowance(steps: u64) -> Allowance {
    let each = Effort::Steps(steps / CHECKS_PER_TURN);
    Allowance { first: instantiation_effort(steps), each, undecided: MAX_UNDECIDED, models: MAX_UNDECIDED, steps }
}

pub fn solver_allowance(effort: Effort) -> Allowance {
    let undecided = if effort == Effort::Unbounded { MAX_UNDECIDED } else { FEW_UNDECIDED };
    Allowance { first: effort, each: effort, undecided, models: u64::MAX, steps: u64::MAX }
}

#[derive(Clone, Copy)]
pub enum Turn<'a> {
    /// The built-in solver. It stops refining its candidates after so many steps, but still decides the rest.
    Search(u64),
    Saturation(u64),
    /// By its program and arguments.
    Solver(&'a [String], Effort),
}

/// What the choice depends on, of the formulas.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub is_quantified: bool,
    /// Whether saturation cannot be complete. It is found out only if there is another solver to ask.
    is_beyond_saturation: bool,
    /// The subterms since the first quantifier. With a theory or a pattern, they count as many.
    bulk: usize,
}

impl Profile {
    /// The profile once `terms` have been added. It leaves `pool` as it was.
    pub fn with(
        self,
        pool: &mut Pool,
        terms: &[TermId],
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let is_quantified = self.is_quantified || terms.iter().any(|&term| pool.has_variables(term));
        let bulk = self.bulk + if is_quantified && self.bulk < FEW_SUBTERMS { bulk(pool, terms) } else { 0 };
        if self.is_beyond_saturation || settings.solver.is_none() {
            return Ok(Self { is_quantified, bulk, ..self });
        }
        let checkpoint = pool.checkpoint();
        let simplified = Simplifier::new(pool, budget).simplify_assertions(terms);
        let gap = simplified.map(|terms| find_gap(pool, &pool.subterms(terms)));
        pool.roll_back(checkpoint);
        Ok(Self { is_quantified, is_beyond_saturation: gap?.is_some(), bulk })
    }

    /// For each check by another solver.
    pub fn solver_effort(self, settings: &Settings) -> Effort {
        let quick =
            settings.is_bounded.then_some(if self.is_quantified { QUICK_SOLVER } else { QUICK_SOLVER_IF_GROUND });
        let asked = settings.resource_limit.map(|units| units.div_ceil(Z3_UNITS_PER_STEP));
        quick.into_iter().chain(asked).min().map_or(Effort::Unbounded, Effort::Steps)
    }
}

fn bulk(pool: &Pool, terms: &[TermId]) -> usize {
    let is_pure = |&term: &TermId| {
        let sort = pool.sort_of(term);
        pool.op(term) != Op::Hinted
            && matches!(pool.sort(sort), Sort::Bool | Sort::Declared { .. })
            && !pool.is_datatype(sort)
    };
    pool.few_subterms(terms, FEW_SUBTERMS).filter(|all| all.iter().all(is_pure)).map_or(FEW_SUBTERMS, |all| all.len())
}

/// Why a turn has not settled the question, if it has not.
pub type Ending = Result<Option<Shortfall>, Failure>;

pub struct Plan<'a> {
    pub settings: &'a Settings,
    pub profile: Profile,
    /// Whether the engines must stop though they could go on.
    pub is_bounded: bool,
}

impl<'a> Plan<'a> {
    pub fn new(settings: &'a Settings, profile: Profile) -> Self {
        Self { settings, profile, is_bounded: settings.is_bounded || settings.solver.is_some() }
    }

    /// Whether the other solver is the only engine.
    pub fn asks_at_once(&self) -> bool {
        self.profile.is_beyond_saturation && self.settings.emit.is_empty()
    }

    /// Has `take` take turns, until one settles the question or none is left.
    pub fn follow(&self, mut take: impl FnMut(Turn<'a>) -> Ending) -> Ending {
        let Some(command) = &self.settings.solver else { return self.own_engines(&mut take) };
        if !self.asks_at_once()
            && let ending @ (None | Some(Shortfall::Exhausted(_))) = self.own_engines(&mut take)?
        {
            return Ok(ending);
        }
        take(Turn::Solver(command, self.profile.solver_effort(self.settings)))
    }

    fn own_engines(&self, take: &mut impl FnMut(Turn<'a>) -> Ending) -> Ending {
        let longest_saturation = match () {
            () if !self.is_bounded || !self.profile.is_quantified => u64::MAX,
            () if self.settings.is_bounded => QUICK_SATURATION,
            () => PATIENT_SATURATION,
        };
        if self.settings.saturates_only() {
            return take(Turn::Saturation(longest_saturation));
        }
        let is_pure = self.profile.is_quantified && self.profile.bulk < FEW_SUBTERMS;
        let (mut search, mut saturation) = match is_pure && !self.is_bounded {
            true => (FIRST_SEARCH_IN_PURE_LOGIC, FIRST_SATURATION_IN_PURE_LOGIC),
            false if self.settings.is_hurried => (HURRIED_SEARCH, FIRST_SATURATION),
            false => (FIRST_SEARCH, FIRST_SATURATION),
        };
        // A short turn of saturation seldom adds to what instances prove about a theory. Worse, it ignores patterns,
        // and Boogie 2 has axioms about maps that contradict each other where their patterns never lead.
        let is_futile = self.settings.is_bounded && self.profile.is_quantified && !is_pure;
        let mut may_saturate = self.settings.engine == Engine::Auto && !is_futile;
        // Once saturation has ended short, its reason is the better one.
        let mut saturation_gap = None;
        loop {
            let (gap, may_search) = match take(Turn::Search(search))? {
                Some(Shortfall::Paused(gap)) => (gap, !self.is_bounded),
                Some(Shortfall::Gap(gap)) => (gap, false),
                ending => return Ok(ending),
            };
            may_saturate &= gap.is_for_saturation();
            if may_saturate {
                match take(Turn::Saturation(if may_search { saturation } else { longest_saturation }))? {
                    Some(Shortfall::Paused(_)) if may_search => {}
                    Some(Shortfall::Paused(gap) | Shortfall::Gap(gap)) => {
                        (saturation_gap, may_saturate) = (Some(gap), false)
                    }
                    ending => return Ok(ending),
                }
            }
            [search, saturation] = [search, saturation].map(|steps| steps.saturating_mul(GROWTH));
            if !may_search || (!may_saturate && search > LAST_SEARCH) {
                return Ok(Some(Shortfall::Gap(saturation_gap.unwrap_or(gap))));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::Options;
    use crate::theory::Gap;

    /// The turns on a quantified script, if the search always has more to do, and saturation ends in turn `last`.
    fn turns(settings: &Settings, is_beyond_saturation: bool, last: usize) -> String {
        let mut letters = String::new();
        let plan = Plan::new(settings, Profile { is_quantified: true, is_beyond_saturation, bulk: FEW_SUBTERMS });
        let ending = plan.follow(|turn| {
            let (letter, has_ended) = match turn {
                Turn::Search(_) => ('i', false),
                Turn::Saturation(_) => ('s', letters.matches('s').count() + 1 == last),
                Turn::Solver(_, effort) => (if effort == Effort::Unbounded { 'Z' } else { 'z' }, true),
            };
            letters.push(letter);
            Ok(Some(if has_ended { Shortfall::Gap(Gap::Unfinished) } else { Shortfall::Paused(Gap::Quantifier) }))
        });
        assert!(matches!(ending, Ok(Some(Shortfall::Gap(_)))));
        letters
    }

    #[test]
    fn instances_go_first_and_neither_engine_starves() {
        let mut settings = Options::default().settings().unwrap();
        assert_eq!(turns(&settings, false, 5), "isisisisis");
        assert_eq!(turns(&settings, false, 1), "isi");
        settings.is_bounded = true;
        assert_eq!(turns(&settings, false, 5), "i");
    }

    #[test]
    fn another_solver_is_asked_at_once_where_saturation_cannot_be_complete() {
        let mut settings = Settings { solver: Some(vec!["z3".into()]), ..Options::default().settings().unwrap() };
        assert_eq!([true, false].map(|is_beyond| turns(&settings, is_beyond, 5)), ["Z", "isZ"]);
        settings.is_bounded = true;
        assert_eq!(turns(&settings, true, 5), "z");
    }
}
