//! The built-in solver as an oracle.

use super::{Effort, Oracle, Outcome, Value};
use crate::budget::{Budget, Exhausted};
use crate::external::Trouble;
use crate::logic::{Pool, SortId, TermId};
use crate::simplify::Listings;
use crate::smt::{self, Answer, Lit, Reach, Solver, skolemised};
use crate::theory::Gap;
use rustc_hash::FxHashMap;

/// A matching loop would never end, whatever the effort.
const LONGEST_REFINEMENT: u64 = 100_000;

pub struct Builtin {
    solver: Solver,
    budget: Budget,
    /// For each `push`, the literal that its assertions are under, and the gap before it.
    levels: Vec<(Lit, Option<Gap>)>,
    gap: Option<Gap>,
    simplified: FxHashMap<TermId, TermId>,
    /// Those of the first assertions, if nothing came before them and no `pop` can remove them.
    listings: Listings,
    is_new: bool,
    assumed: Vec<Lit>,
    has_model: bool,
}

impl Builtin {
    pub fn new(budget: &Budget) -> Self {
        let (levels, gap, simplified, listings, assumed) = Default::default();
        let solver = Solver::new(Pool::default(), budget);
        Self {
            solver,
            budget: budget.clone(),
            levels,
            gap,
            simplified,
            listings,
            is_new: true,
            assumed,
            has_model: false,
        }
    }

    /// The solver holds the caller's pool only while it works.
    fn lend<R>(&mut self, pool: &mut Pool, work: impl FnOnce(&mut Self) -> R) -> R {
        std::mem::swap(pool, &mut self.solver.core.pool);
        let result = work(self);
        std::mem::swap(pool, &mut self.solver.core.pool);
        result
    }

    fn simplify(&mut self, term: TermId) -> Result<TermId, Exhausted> {
        if let Some(&known) = self.simplified.get(&term) {
            return Ok(known);
        }
        let simplified =
            self.listings.simplifier(&mut self.solver.core.pool, &self.budget).keeping_hints().simplify(term)?;
        self.simplified.insert(term, simplified);
        Ok(simplified)
    }

    /// Every term must pass through here before the solver gets it.
    fn confine(&mut self, terms: &[TermId]) -> Result<(), Exhausted> {
        self.is_new = false;
        let lemmas = self.listings.confine(&mut self.solver.core.pool, terms, &self.budget)?;
        if !lemmas.is_empty() {
            // The members of a list may have what no theory interprets.
            let pool = &self.solver.core.pool;
            self.gap = self.gap.take().or_else(|| smt::find_gap(pool, &pool.subterms(lemmas.iter().copied())));
            self.solver.assert_all(&lemmas, None)?;
        }
        Ok(())
    }

    /// Of an encoded term. Integers have no numbers in a model of offsets alone.
    fn value(&mut self, term: TermId) -> Value {
        let core = &mut self.solver.core;
        let value = core.value(term);
        match (core.values.get(value), core.pool.sort_of(term)) {
            (&smt::Value::Truth(holds), _) => Value::Truth(holds),
            (smt::Value::Number(number), SortId::REAL) => Value::Ratio(number.numerator(), number.denominator()),
            (smt::Value::Number(number), _) => Value::Integer(number.numerator()),
            _ => Value::Other(value.index()),
        }
    }
}

impl Oracle for Builtin {
    fn assert(&mut self, pool: &mut Pool, formulas: &[TermId]) -> Result<(), Trouble> {
        if self.is_new && self.levels.is_empty() {
            self.listings = Listings::find(pool, formulas);
        }
        let simplified = self.listings.simplifier(pool, &self.budget).keeping_hints().simplify_assertions(formulas)?;
        let ground = skolemised(pool, &simplified, &self.budget)?;
        self.gap = self.gap.take().or_else(|| ground.find_gap(pool));
        let guard = self.levels.last().map(|level| level.0);
        Ok(self.lend(pool, |this| {
            this.confine(&ground.formulas).and_then(|()| this.solver.assert_all(&ground.formulas, guard))
        })?)
    }

    fn push(&mut self) {
        self.levels.push((self.solver.rewound().new_literal(), self.gap.clone()));
    }

    fn pop(&mut self) {
        let (guard, gap) = self.levels.pop().expect("a level to pop");
        self.solver.retired.push(guard);
        self.gap = gap;
    }

    fn observe(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<(), Trouble> {
        self.lend(pool, |this| {
            for &term in terms {
                let term = this.simplify(term)?;
                this.confine(&[term])?;
                this.solver.attend(term);
            }
            Ok(())
        })
    }

    fn check(&mut self, pool: &mut Pool, assumptions: &[TermId], effort: Effort) -> Result<Outcome, Trouble> {
        self.lend(pool, |this| {
            let terms = assumptions.iter().map(|&term| this.simplify(term)).collect::<Result<Vec<_>, _>>()?;
            this.confine(&terms)?;
            this.assumed = terms.iter().map(|&term| this.solver.rewound().literal(term)).collect();
            let literals = Vec::from_iter(this.levels.iter().map(|level| level.0).chain(this.assumed.clone()));
            let steps = if let Effort::Steps(steps) = effort { Some(steps) } else { None };
            this.solver.core.assumed.clone_from(&terms);
            this.solver.set_reach(steps.map_or(Reach::thorough(LONGEST_REFINEMENT), Reach::within));
            this.solver.give_up_after(Some(steps.unwrap_or(LONGEST_REFINEMENT)));
            this.solver.gap = None;
            // Once it has given up refining, it still needs some steps to find a candidate.
            let answer = this.solver.solve(&literals, steps.map(|steps| steps.saturating_mul(2)))?;
            this.has_model = answer == Answer::Sat;
            let pool = &this.solver.core.pool;
            let has_gap = || this.gap.is_some() || crate::smt::find_gap(pool, &pool.subterms(terms)).is_some();
            Ok(match answer {
                Answer::Unsat => Outcome::Unsat,
                Answer::Sat if this.solver.gap.is_none() && !has_gap() => Outcome::Sat,
                _ => Outcome::Unknown,
            })
        })
    }

    fn core(&mut self) -> Result<Vec<usize>, Trouble> {
        Ok((0..self.assumed.len()).filter(|&position| self.solver.blames(self.assumed[position])).collect())
    }

    fn values(&mut self, pool: &mut Pool, terms: &[TermId]) -> Result<Vec<Option<Value>>, Trouble> {
        self.lend(pool, |this| {
            let mut values = Vec::new();
            for &term in terms {
                let term = this.simplify(term)?;
                let encoded = this.solver.core.encoded(term);
                let is_known = this.has_model && (encoded.node.is_some() || encoded.literal.is_some());
                values.push(is_known.then(|| this.value(term)));
            }
            Ok(values)
        })
    }

    fn with_solver(&mut self, pool: &mut Pool, work: &mut dyn FnMut(&mut Solver)) -> bool {
        self.lend(pool, |this| work(&mut this.solver));
        true
    }
}
