//! The traced form of an assertion with Boogie's labels: a model of it shows which labelled formulas it relies on.
//!
//! A true disjunction relies on one of its parts. So each part that has labels gets a new Boolean constant, its
//! *choice*, which implies the part and takes its place. The result is satisfiable just if the assertion is.

use super::{Op, Pool, SortId, TermId};
use crate::util::{IndexSet, deep};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A formula, and the truth value that it is to have.
pub type Signed = (TermId, bool);

/// `:lblpos` is reported where its formula is true, and `:lblneg` where it is false.
pub type Label = (Rc<str>, Signed);

/// What follows once a formula is relied on.
struct Step {
    /// Its traced form, which is true where it has its truth value.
    traced: TermId,
    labels: Vec<Rc<str>>,
    /// The steps of its parts. If they have choices, only the first that is taken is relied on.
    parts: Vec<(Option<TermId>, usize)>,
}

/// Parts come before the whole, so the last step is the assertion's.
pub struct Trace(Vec<Step>);

struct Tracer<'a> {
    pool: &'a mut Pool,
    names: FxHashMap<Signed, Vec<Rc<str>>>,
    /// The step of each formula, or `None` if it has no label in reach.
    done: FxHashMap<Signed, Option<usize>>,
    steps: Vec<Step>,
}

impl Trace {
    /// `None` if the assertion can rely on no label.
    pub fn new(pool: &mut Pool, assertion: TermId, labels: &[Label]) -> Option<Self> {
        if labels.is_empty() {
            return None;
        }
        let mut tracer = Tracer { pool, names: FxHashMap::default(), done: FxHashMap::default(), steps: Vec::new() };
        labels.iter().for_each(|(name, signed)| tracer.names.entry(*signed).or_default().push(name.clone()));
        tracer.step((assertion, true)).map(|_| Self(tracer.steps))
    }

    pub fn formula(&self) -> TermId {
        self.0[self.0.len() - 1].traced
    }

    pub fn choices(&self) -> impl Iterator<Item = TermId> {
        self.0.iter().flat_map(|step| &step.parts).filter_map(|&(choice, _)| choice)
    }

    /// The labels that a model relies on, if the choices in `taken` are those that are true in it.
    pub fn labels(&self, taken: &IndexSet<TermId>) -> Vec<&str> {
        let (mut reached, mut names) = (IndexSet::from_iter([self.0.len() - 1]), Vec::new());
        let mut next = 0;
        while let Some(step) = reached.get_index(next).map(|&step| &self.0[step]) {
            names.extend(step.labels.iter().map(|name| &**name));
            let chosen = step.parts.iter().find(|(choice, _)| choice.is_some_and(|choice| taken.contains(&choice)));
            let certain = step.parts.iter().filter(|(choice, _)| choice.is_none());
            reached.extend(certain.chain(chosen).map(|&(_, part)| part));
            next += 1;
        }
        names
    }
}

impl Tracer<'_> {
    fn step(&mut self, signed: Signed) -> Option<usize> {
        if let Some(&known) = self.done.get(&signed) {
            return known;
        }
        let step = deep(|| self.new_step(signed)).map(|step| {
            self.steps.push(step);
            self.steps.len() - 1
        });
        self.done.insert(signed, step);
        step
    }

    fn new_step(&mut self, (formula, truth): Signed) -> Option<Step> {
        let (op, labels) = (self.pool.op(formula), self.names.remove(&(formula, truth)).unwrap_or_default());
        let is_connective = matches!(op, Op::Not | Op::And | Op::Or);
        let arguments = if is_connective { self.pool.arguments(formula).to_vec() } else { Vec::new() };
        let part_truth = truth != (op == Op::Not);
        let steps = Vec::from_iter(arguments.iter().map(|&argument| self.step((argument, part_truth))));
        if steps.iter().all(Option::is_none) {
            return (!labels.is_empty()).then(|| Step {
                traced: self.plain(formula, truth),
                labels,
                parts: Vec::new(),
            });
        }
        let is_choice = arguments.len() > 1 && (op == Op::Or) == truth;
        let (mut parts, mut conjuncts, mut disjuncts) = (Vec::new(), Vec::new(), Vec::new());
        for (argument, step) in arguments.into_iter().zip(steps) {
            let traced = step.map(|step| self.steps[step].traced).unwrap_or_else(|| self.plain(argument, part_truth));
            let choice = (is_choice && step.is_some()).then(|| self.pool.fresh_term("choice", &[], SortId::BOOL));
            parts.extend(step.map(|step| (choice, step)));
            if let Some(choice) = choice {
                let declined = self.pool.not(choice);
                conjuncts.push(self.pool.formula(Op::Or, &[declined, traced]));
            }
            if is_choice { &mut disjuncts } else { &mut conjuncts }.push(choice.unwrap_or(traced));
        }
        conjuncts.extend(is_choice.then(|| self.pool.formula(Op::Or, &disjuncts)));
        let traced = if let [only] = conjuncts[..] { only } else { self.pool.formula(Op::And, &conjuncts) };
        Some(Step { traced, labels, parts })
    }

    fn plain(&mut self, formula: TermId, truth: bool) -> TermId {
        if truth { formula } else { self.pool.not(formula) }
    }
}
