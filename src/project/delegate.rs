//! Any oracle as a decider: another solver, or the built-in one where it must instantiate quantifiers.
//!
//! An oracle's model is opaque, and settles one valuation. So the built-in solver is asked for a model of the same
//! valuation, which it can generalise. For that, what is not linear is pinned to the oracle's values.

use super::Refuter;
use super::cover::Cover;
use super::decider::{Check, Decider};
use crate::atoms::{AtomLiteral, Valuation, Vocabulary, to_formulas};
use crate::budget::Budget;
use crate::external::Trouble;
use crate::logic::{Op, Pool, TermId};
use crate::number::{Rational, factors};
use crate::oracle::{Effort, Oracle, Outcome, Value};
use crate::simplify::Simplifier;
use crate::smt;
use crate::theory::Gap;

/// So many models are taken as they come. Most queries need no more.
const MODELS_BEFORE_REGIONS: u64 = 8;

/// How much work an oracle may do.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// For the formula alone, and for each later check.
    pub first: Effort,
    pub each: Effort,
    /// After so many valuations that it cannot decide, the rest are not worth asking.
    pub undecided: u64,
    /// The same for its models, and for the conflicts and instances of the built-in solver.
    pub models: u64,
    pub steps: u64,
}

pub struct Delegate<'a> {
    oracle: &'a mut dyn Oracle,
    pool: &'a mut Pool,
    /// What the oracle has been given.
    formulas: &'a [TermId],
    abducibles: &'a [TermId],
    vocabulary: &'a Vocabulary,
    allowance: Allowance,
    budget: &'a Budget,
    models: u64,
    /// With the terms to pin.
    understudy: Option<(Refuter, Vec<TermId>)>,
    /// The steps that the oracle had taken before.
    earlier_steps: u64,
    has_unknown: bool,
    /// Whether more work might have decided some check.
    pub could_go_on: bool,
}

impl<'a> Delegate<'a> {
    pub fn new(
        oracle: &'a mut dyn Oracle,
        pool: &'a mut Pool,
        [formulas, abducibles]: [&'a [TermId]; 2],
        vocabulary: &'a Vocabulary,
        allowance: Allowance,
        budget: &'a Budget,
    ) -> Self {
        let (models, understudy, has_unknown, could_go_on) = Default::default();
        let earlier_steps = steps(oracle, pool);
        Self {
            oracle,
            pool,
            formulas,
            abducibles,
            vocabulary,
            allowance,
            budget,
            models,
            understudy,
            earlier_steps,
            has_unknown,
            could_go_on,
        }
    }

    fn ask(&mut self, cube: &[AtomLiteral], effort: Effort) -> Result<Check, Trouble> {
        let assumptions = to_formulas(cube, self.pool, self.abducibles);
        Ok(match self.oracle.check(self.pool, &assumptions, effort)? {
            Outcome::Sat => Check::Model,
            Outcome::Unsat => Check::Refuted(self.oracle.core()?.into_iter().map(|position| cube[position]).collect()),
            Outcome::Unknown => {
                self.oracle.with_solver(self.pool, &mut |solver| self.could_go_on |= solver.could_go_on());
                Check::Undecided
            }
        })
    }

    /// Unless the built-in solver cannot vouch for a model of these formulas.
    fn find_understudy(&mut self) -> Result<(), Trouble> {
        let mut simplifier = Simplifier::new(self.pool, self.budget);
        let (formulas, abducibles) =
            (simplifier.simplify_assertions(self.formulas)?, simplifier.simplify_all(self.abducibles)?);
        let problem = smt::ground(self.pool, &formulas, &abducibles, self.budget)?;
        let pool = &*self.pool;
        let is_nonlinear = |&term: &TermId| match (pool.op(term), pool.arguments(term)) {
            (Op::Arithmetic(_), &[_, second]) => Rational::of_term(pool, second).is_none(),
            _ => factors(pool, term).is_some(),
        };
        let ground_terms = formulas.into_iter().chain(abducibles).filter(|&term| !pool.has_variables(term));
        let operations = pool.subterms(ground_terms).into_iter().filter(is_nonlinear);
        let pinned = operations.flat_map(|term| pool.arguments(term)).copied().collect();
        let mut refuter = Refuter::new(pool.clone(), problem, self.vocabulary, self.budget);
        if refuter.gap().is_none() {
            refuter.encode()?;
            self.understudy = Some((refuter, pinned));
        }
        Ok(())
    }
}

impl Decider for Delegate<'_> {
    type Error = Trouble;

    fn start(&mut self) -> Result<Check, Trouble> {
        self.oracle.observe(self.pool, self.abducibles)?;
        let check = self.ask(&[], self.allowance.first)?;
        self.has_unknown = matches!(check, Check::Undecided);
        Ok(check)
    }

    fn check(&mut self, cube: &[AtomLiteral], _: bool) -> Result<Check, Trouble> {
        self.ask(cube, self.allowance.each)
    }

    fn check_valuation(&mut self, valuation: &Valuation) -> Result<Check, Trouble> {
        let check = self.check(&self.vocabulary.describe(valuation), false)?;
        self.has_unknown |= matches!(check, Check::Undecided);
        Ok(check)
    }

    fn generalise(&mut self, valuation: Option<&Valuation>, cover: &mut Cover) -> Result<bool, Trouble> {
        let Some(valuation) = valuation else { return Ok(false) };
        self.models += 1;
        if self.models == MODELS_BEFORE_REGIONS {
            self.find_understudy()?;
        }
        let Some((refuter, pinned)) = &mut self.understudy else { return Ok(false) };
        let values = if pinned.is_empty() { Vec::new() } else { self.oracle.values(self.pool, pinned)? };
        let core = refuter.solver.rewound();
        let pin = |(&term, value): (&TermId, Option<Value>)| {
            let value = match value? {
                Value::Integer(integer) => Rational::from(integer),
                Value::Ratio(numerator, denominator) => Rational::new(numerator, denominator),
                _ => return None,
            };
            let sort = core.pool.sort_of(term);
            let literal = value.to_term(&mut core.pool, sort);
            Some(core.equality(term, literal))
        };
        refuter.extras = pinned.iter().zip(values).filter_map(pin).collect();
        let is_model = matches!(refuter.pursue(valuation, true)?, Check::Model) && refuter.solver.doubt().is_none();
        Ok(is_model && refuter.generalise(None, cover)?)
    }

    fn gap(&self) -> Option<Gap> {
        self.has_unknown.then_some(Gap::SolverUnknown)
    }

    fn is_spent(&mut self, undecided: u64) -> bool {
        let steps = steps(self.oracle, self.pool) - self.earlier_steps;
        let is_spent = undecided >= self.allowance.undecided
            || self.models >= self.allowance.models
            || (undecided > 0 && steps >= self.allowance.steps);
        self.has_unknown |= is_spent;
        is_spent
    }
}

fn steps(oracle: &mut dyn Oracle, pool: &mut Pool) -> u64 {
    let mut steps = 0;
    oracle.with_solver(pool, &mut |solver| steps = solver.conflicts() + solver.instances());
    steps
}
