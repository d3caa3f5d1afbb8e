//! Reads a sketch as a witness for every symbol, and evaluates F under it for all valuations at once.
//!
//! A constant becomes an abducible, a constructed value or a value of its own. A function looks its
//! arguments up in the sketch's entries, and is injective elsewhere. That is an interpretation under
//! any valuation, so F is satisfiable wherever the resulting circuit over the atoms is true. Unlike a
//! region, the circuit follows both branches of every condition, and can cover exponentially more.
//!
//! Soundness rests on the evaluation alone. What is taken from the sketch decides only how much is covered.

mod arrays;
mod forms;
mod functions;
mod symbols;

use super::region::{Item, Sketch};
use crate::atoms::{AtomSolver, Gate};
use crate::logic::{Cardinalities, FunctionKind, Op, Pool, SortId, TermId};
use crate::util::{IndexSet, deep};
use forms::{Arguments, Form, Probe, Symbolic};
use functions::{Functions, Source};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use symbols::Abducibles;

/// Whether witnesses can be built for these terms, which are closed under subterms.
///
/// Arrays may only be read, written and compared, and must have indices to spare.
pub fn admits_witnesses(pool: &Pool, subterms: &[TermId], abducibles: &[TermId]) -> bool {
    let is_array = |sort: SortId| pool.array_sorts(sort).is_some();
    let has_array = |term: &TermId| is_array(pool.sort_of(*term));
    let mixes_arrays = |term: &TermId| {
        matches!(pool.op(*term), Op::Apply(_)) && pool.arguments(*term).iter().any(|a| has_array(a) || has_array(term))
    };
    let mut sizes = Cardinalities::default();
    let is_plain = |sort: SortId| {
        !pool.component_sorts(sort).into_iter().any(is_array)
            && pool.array_sorts(sort).is_none_or(|(index, _)| !sizes.of(pool, index).is_finite())
    };
    !abducibles.iter().any(has_array)
        && !subterms.iter().any(mixes_arrays)
        && pool.sorts_within(subterms.iter().map(|&term| pool.sort_of(term))).into_iter().all(is_plain)
}

pub struct Witness<'a, 's> {
    sketch: &'a mut Sketch<'s>,
    circuit: &'a mut AtomSolver,
    abducibles: Abducibles,
    functions: Functions,
    forms: IndexSet<Form>,
    of_term: FxHashMap<TermId, Symbolic>,
    of_item: FxHashMap<(Item, bool), Symbolic>,
    equalities: FxHashMap<[Symbolic; 2], Gate>,
    probes: FxHashMap<(Symbolic, Probe), Symbolic>,
    reads: FxHashMap<[Symbolic; 2], Symbolic>,
    /// The work that is still allowed.
    pub steps: u64,
}

impl<'a, 's> Witness<'a, 's> {
    pub fn new(sketch: &'a mut Sketch<'s>, circuit: &'a mut AtomSolver, abducibles: &[TermId], steps: u64) -> Self {
        let (abducibles, functions) = (Abducibles::new(sketch, abducibles), Functions::new(sketch));
        let (forms, of_term, of_item, equalities, probes, reads) = Default::default();
        Self { sketch, circuit, abducibles, functions, forms, of_term, of_item, equalities, probes, reads, steps }
    }

    /// True of the valuations under which the witness is a model. `None` if it takes too many steps.
    pub fn coverage(&mut self, formulas: &[TermId], abducibles: &[TermId]) -> Option<Gate> {
        let mut conditions = self.define_abducibles()?;
        for &formula in formulas {
            conditions.push(self.requirement(formula)?);
        }
        for (k, &term) in (0..).zip(abducibles) {
            let [value, promised] = [self.evaluate(term)?, self.abducible(k)];
            conditions.push(self.equal(value, promised)?);
        }
        Some(self.circuit.all(conditions))
    }

    fn pool(&self) -> &Pool {
        &self.sketch.core.pool
    }

    fn step(&mut self) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        self.sketch.core.budget().tick().ok()
    }

    /// The gate of an asserted formula. It holds if the gate is true whatever the spare abducibles are.
    fn requirement(&mut self, formula: TermId) -> Option<Gate> {
        if let (Op::Eq, &[left, right]) = (self.pool().op(formula), self.pool().arguments(formula))
            && let Some(sorts) = self.pool().array_sorts(self.pool().sort_of(left))
        {
            let arrays = [self.evaluate(left)?, self.evaluate(right)?];
            return self.agree_at_a_spare(arrays, sorts);
        }
        let value = self.evaluate(formula)?;
        Some(self.gate(value))
    }

    fn evaluate(&mut self, term: TermId) -> Option<Symbolic> {
        if let Some(&value) = self.of_term.get(&term) {
            return Some(value);
        }
        self.step()?;
        let arguments: SmallVec<[TermId; 4]> = self.pool().arguments(term).into();
        let values = deep(|| arguments.iter().map(|&argument| self.evaluate(argument)).collect::<Option<Arguments>>())?;
        let (op, sort) = (self.pool().op(term), self.pool().sort_of(term));
        let value = match (op, self.pool().kind(term)) {
            (Op::Eq, _) => {
                let gate = match self.pool().array_sorts(self.pool().sort_of(arguments[0])) {
                    Some((_, element)) => self.equal_arrays([values[0], values[1]], element)?,
                    None => self.equal(values[0], values[1])?,
                };
                self.make(Form::Truth(gate))
            }
            (Op::True | Op::False | Op::Not | Op::And | Op::Or, _) => self.connective(op, &values),
            (Op::Ite, _) => self.choose(self.gate(values[0]), values[1], values[2]),
            (Op::Select, _) => self.read(values[0], values[1], sort)?,
            (Op::Store, _) => match (self.pool().op(arguments[2]), self.pool().arguments(arguments[2])) {
                (Op::Select, &[other, index]) if index == arguments[1] => {
                    self.make(Form::Copy([values[0], values[1], self.of_term[&other]]))
                }
                _ => self.make(Form::Write([values[0], values[1], values[2]])),
            },
            (Op::ConstArray, _) => self.make(Form::Constant(values[0])),
            (Op::Numeral(numeral) | Op::Offset(numeral), _) => {
                let core = &mut *self.sketch.core;
                let offset = core.offset(numeral);
                let base = values.first().copied().unwrap_or_else(|| self.make(Form::Zero));
                self.probe(base, Probe::Plus(offset))?
            }
            (Op::Is(constructor), _) => self.probe(values[0], Probe::Is(constructor))?,
            (Op::Apply(constructor), Some(FunctionKind::Constructor)) => self.make(Form::Built(constructor, values)),
            (Op::Apply(selector), Some(FunctionKind::Selector { .. })) => {
                self.probe(values[0], Probe::Field(selector))?
            }
            _ if values.is_empty() => self.constant(term, sort)?,
            _ => self.look_up(Source::function(op, sort, values.len()), values, sort)?,
        };
        self.of_term.insert(term, value);
        Some(value)
    }

    fn connective(&mut self, op: Op, values: &[Symbolic]) -> Symbolic {
        let gates: Vec<Gate> = values.iter().map(|&value| self.gate(value)).collect();
        let gate = match op {
            Op::True | Op::And => self.circuit.all(gates),
            Op::Not => !gates[0],
            _ => self.circuit.any(gates),
        };
        self.make(Form::Truth(gate))
    }
}
