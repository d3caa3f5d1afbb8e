//! Generalises another solver's model of a formula with arithmetic.
//!
//! Pin each arithmetic operation, and its arguments, to the values that the other solver gave them.
//! The operators are then right wherever the formula applies them, though they are uninterpreted
//! here. So a region of the pinned formula is one of the real formula too.

use super::refuter::assumption;
use super::region::Sketch;
use crate::atoms::{AtomLiteral, Region};
use crate::budget::{Budget, Exhausted};
use crate::logic::{FunctionKind, Op, Pool, Sort, SortId, TermId};
use crate::smt::Ground;
use crate::smt::{Answer, Solver};
use crate::util::{IndexMap, IndexSet};
use num_bigint::BigInt;

pub struct Pinned<'a> {
    solver: Solver,
    problem: &'a Ground,
    operations: Vec<TermId>,
    /// The operations and their arguments.
    pub terms: IndexSet<TermId>,
}

impl<'a> Pinned<'a> {
    /// `None` unless Int arithmetic is all that the search engine lacks for `problem`.
    pub fn new(pool: &Pool, problem: &'a Ground, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        let subterms = problem.subterms(pool);
        let sorts = pool.sorts_within(subterms.iter().map(|&term| pool.sort_of(term)));
        if !problem.is_exact
            || sorts.iter().any(|&sort| matches!(pool.sort(sort), Sort::Real | Sort::BitVec(_) | Sort::Opaque(_)))
            || pool.recursive_array(&sorts).is_some()
        {
            return Ok(None);
        }
        let mut solver = Solver::new(pool.clone(), budget);
        // A region does not know the size of a finite sort.
        let mut sorts = problem.abducibles.iter().map(|&term| pool.sort_of(term));
        if sorts.any(|sort| sort != SortId::BOOL && solver.core.cardinalities.of(pool, sort).is_finite()) {
            return Ok(None);
        }
        solver.encode_problem(problem)?;
        let is_operation = |&term: &TermId| {
            matches!(pool.op(term), Op::Add | Op::Multiply | Op::Less | Op::LessEqual | Op::Arithmetic(_))
                || pool.kind(term) == Some(FunctionKind::Opaque)
        };
        let operations: Vec<TermId> = subterms.into_iter().filter(is_operation).collect();
        let terms = operations.iter().flat_map(|term| pool.arguments(*term).iter().chain([term])).copied().collect();
        Ok(Some(Self { solver, problem, operations, terms }))
    }

    /// `values` are those of `terms` in a model of the formula and `cube`, with 0 and 1 for the truth values.
    pub fn region(&mut self, cube: &[AtomLiteral], values: Vec<BigInt>) -> Result<Option<Region>, Exhausted> {
        let Self { solver, problem, operations, terms } = self;
        let pin = |(&term, value): (&TermId, BigInt)| (term, pin(&mut solver.core.pool, term, value));
        let pins: IndexMap<TermId, TermId> = terms.iter().zip(values).map(pin).collect();
        let mut assumptions: Vec<_> = pins.values().map(|&pin| solver.rewound().literal(pin)).collect();
        assumptions.extend(cube.iter().map(|&literal| assumption(solver.rewound(), &problem.abducibles, literal)));
        if solver.solve(&assumptions, None)? != Answer::Sat || solver.gap.is_some() {
            return Ok(None);
        }
        // Only the operations that the evaluation reaches need their pins, which may reach more.
        let mut sketch = Sketch::new(&mut solver.core);
        let (mut formulas, mut unreached) = (problem.formulas.clone(), operations.clone());
        loop {
            let region = sketch.region(&formulas, &problem.abducibles)?;
            let is_reached =
                |term: &mut TermId| sketch.of_term.contains_key(term) || sketch.justified.contains_key(term);
            let reached: Vec<TermId> = unreached.extract_if(.., is_reached).collect();
            if reached.is_empty() {
                return Ok(Some(region));
            }
            let pinned = reached.iter().flat_map(|term| sketch.core.pool.arguments(*term).iter().chain([term]));
            formulas = pinned.map(|term| pins[term]).collect();
        }
    }
}

fn pin(pool: &mut Pool, term: TermId, value: BigInt) -> TermId {
    match pool.sort_of(term) {
        SortId::BOOL if value == BigInt::ZERO => pool.not(term),
        SortId::BOOL => term,
        _ => {
            let numeral = pool.numeral(value);
            pool.eq(term, numeral)
        }
    }
}
