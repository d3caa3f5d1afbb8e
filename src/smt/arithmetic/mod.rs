//! Arithmetic over Int and Real.
//!
//! Each atom bounds one variable of the [simplex], which is checked whenever the clauses have nothing more to say.
//! What the simplex cannot see waits for a candidate model: integers, disequations and products.
//!
//! The congruence closure handles offsets by itself, so this theory sleeps until it meets anything more.

mod atoms;
mod bounds;
mod choices;
mod cuts;
mod disequations;
mod distances;
mod forms;
mod integers;
mod lattice;
mod model;
mod non_linear;
mod operators;
mod propagation;
mod simplex;

pub use simplex::{Amount, Side, Simplex, Var};

use super::combination::{Place, number_arguments};
use super::theory::{Equation, Theory};
use super::{Core, Lit};
use crate::budget::Exhausted;
use crate::logic::{Arithmetic as Operator, Op, Pool, SortId, TermId};
use crate::number::{Linear, Rational, factors};
use crate::theory::Gap;
use crate::util::{IndexMap, IndexSet};
use atoms::Atoms;
use choices::Ranges;
use distances::Distances;
use integers::Branching;
use non_linear::Products;
use propagation::Propagation;
use rustc_hash::FxHashMap;

/// What each number costs a final check, in the units of the simplex.
const WORK_OF_A_NUMBER: u64 = 8;

/// A candidate is worth finishing for so many steps after the time to give up.
const GRACE: u64 = 1_000;

/// A linear form over the unknowns of the simplex.
type Form = Linear<Var>;

#[derive(Default)]
pub struct Arithmetic {
    is_awake: bool,
    has_quantifiers: bool,
    /// Whether a final check is running.
    is_refining: bool,
    /// Whether this search has stopped deciding the atoms of its lemmas.
    has_relaxed: bool,
    /// What it has slept through.
    missed: (Vec<TermId>, Vec<Equation>),
    simplex: Simplex<Lit>,
    /// Their variables rise along the map.
    unknowns: IndexMap<TermId, Var>,
    /// The Int and Real terms that have nodes.
    numbers: Vec<(TermId, Form)>,
    /// Their places in that list.
    positions: FxHashMap<TermId, usize>,
    /// Those that are arguments of functions.
    arguments: IndexSet<(Place, TermId)>,
    atoms: Atoms,
    /// How much of the trail it has taken in.
    taken: usize,
    /// For each bound of the simplex, the place on the trail of its literal.
    places: Vec<u32>,
    /// The simplex's work that the core has been told of.
    reported: u64,
    /// How many bounds of the simplex have been propagated.
    propagated: usize,
    propagation: Propagation,
    /// The conflicts of the simplex.
    conflicts: u64,
    distances: Option<Distances>,
    ranges: Ranges,
    branching: Branching,
    /// By unknown, how many disequations with it have been split.
    splits: FxHashMap<Var, u32>,
    /// The value of the infinitesimal in the candidate.
    delta: Rational,
    products: Products,
}

fn is_number(pool: &Pool, term: TermId) -> bool {
    matches!(pool.sort_of(term), SortId::INT | SortId::REAL)
}

impl Theory for Arithmetic {
    /// The other operators are applications to the congruence closure too, which is how `x / 0` is a function.
    fn interprets(pool: &Pool, term: TermId) -> bool {
        match pool.op(term) {
            Op::Add | Op::Ratio(..) | Op::Less | Op::LessEqual | Op::Arithmetic(Operator::ToReal) => true,
            op => op == Op::Multiply && factors(pool, term).is_none(),
        }
    }

    fn decides(pool: &Pool, term: TermId) -> bool {
        Self::interprets(pool, term) || matches!(pool.op(term), Op::Multiply | Op::Arithmetic(_))
    }

    fn covers(_: &Pool, sort: SortId) -> bool {
        sort == SortId::REAL
    }

    fn register(&mut self, core: &mut Core, term: TermId) {
        self.has_quantifiers |= core.pool.has_variables(term);
        if !self.is_awake && (Self::decides(&core.pool, term) || core.pool.sort_of(term) == SortId::REAL) {
            self.wake(core);
        }
        if self.is_awake {
            self.arguments.extend(number_arguments(&core.pool, term));
        } else {
            return self.missed.0.push(term);
        }
        match (core.pool.op(term), core.pool.arguments(term)) {
            (op @ (Op::Less | Op::LessEqual), &[left, right]) => {
                let (difference, literal) = (self.difference(core, left, right), core.literal(term));
                self.define_comparison(core, literal, difference, op == Op::Less);
            }
            _ if !is_number(&core.pool, term) => {}
            _ => {
                let form = self.form(core, term);
                self.positions.insert(term, self.numbers.len());
                self.numbers.push((term, form));
                self.define_operation(core, term);
            }
        }
    }

    fn register_equation(&mut self, core: &mut Core, equation: Equation) {
        let Equation { sides: [left, right], literal, is_decided } = equation;
        if is_number(&core.pool, left) && self.is_awake {
            let difference = self.difference(core, left, right);
            self.define_equation(core, literal, difference, is_decided);
        } else if is_number(&core.pool, left) {
            self.missed.1.push(equation);
        }
    }

    fn start_search(&mut self, core: &mut Core) {
        self.forget_passing_atoms(core);
        self.has_relaxed = false;
        self.products.renew_allowance(core);
    }

    fn propagate(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        if self.is_awake && !self.has_relaxed && self.reason_to_stop(core).is_some() {
            self.has_relaxed = true;
            self.atoms.relax(core);
        }
        if self.is_awake { self.take_trail(core) } else { Ok(()) }
    }

    fn suggest(&self, literal: Lit) -> Option<Lit> {
        if self.has_exact_distances() { None } else { self.as_in_the_values(literal) }
    }

    fn backtrack(&mut self, core: &Core) {
        self.taken = self.taken.min(core.trail().len());
        self.places.truncate(self.places.partition_point(|&place| (place as usize) < self.taken));
        self.simplex.undo(self.places.len());
        self.distances.iter_mut().for_each(|distances| distances.backtrack(core.trail().len()));
        self.propagated = self.propagated.min(self.places.len());
    }

    fn final_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        if !self.is_awake || !self.check_bounds(core)? {
            return Ok(());
        }
        self.is_refining = true;
        if let Some(gap) = self.reason_to_stop(core) {
            self.publish_guess(core, gap);
        } else if self.obeys_congruence(core) && self.make_integers_whole(core)? {
            self.complete_model(core)?;
        }
        self.is_refining = false;
        self.simplex.work += WORK_OF_A_NUMBER * self.numbers.len() as u64;
        self.report_work(core);
        Ok(())
    }

    fn last_check(&mut self, core: &mut Core) -> Result<(), Exhausted> {
        if self.reason_to_stop(core).is_none() {
            self.is_refining = true;
            self.learn_about_values(core)?;
            self.is_refining = false;
        }
        Ok(())
    }
}

impl Arithmetic {
    /// Instances and lemmas can make the integers a far harder problem than the script was. A linear script without
    /// quantifiers never has a reason.
    fn reason_to_stop(&self, core: &Core) -> Option<Gap> {
        let is_late = core.steps_overdue() > GRACE;
        let by_products = self.products.are_hopeless(core, is_late).then_some(Gap::NonLinear("*"));
        (is_late && self.has_quantifiers).then_some(Gap::Quantifier).or(by_products)
    }

    fn wake(&mut self, core: &mut Core) {
        self.is_awake = true;
        let (terms, equations) = std::mem::take(&mut self.missed);
        terms.into_iter().for_each(|term| self.register(core, term));
        equations.into_iter().for_each(|equation| self.register_equation(core, equation));
    }
}
