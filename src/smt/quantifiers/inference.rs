//! Chooses patterns for a quantifier that has none.
//!
//! The first choice is the usual one, which verifiers have been tuned for: the smallest applications that have every
//! variable, or else one set of applications that has. The other choices cost more, so they wait until it has failed.

use crate::logic::{FunctionKind, Op, Pool, TermId};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// People write patterns that do not loop, so theirs cost nothing.
const COST_OF_A_FIRST_CHOICE: u32 = 1;
const COST_OF_A_SECOND_CHOICE: u32 = 7;
const COST_OF_A_FREE_VARIABLE: u32 = 8;
const MAX_CANDIDATES: usize = 64;
const MAX_SIZE: u32 = 48;
const MAX_MULTI_PATTERNS: usize = 4;

/// Terms that must all match. The variables that they lack range over the relevant terms.
pub struct Choice {
    pub terms: Vec<TermId>,
    pub cost: u32,
}

#[derive(Clone, Copy, Default)]
struct Shape {
    /// A bit for each of the quantifier's variables.
    variables: u64,
    size: u32,
    has_arithmetic: bool,
    /// Whether it has a connective, or a variable of an inner quantifier.
    is_unusable: bool,
}

/// The subterms of a body that could be patterns.
pub struct Shapes {
    candidates: Vec<(TermId, Shape)>,
    /// The variables that occur in the body.
    all: u64,
    /// The call, if the body defines a function.
    defined: Option<TermId>,
}

impl Shapes {
    pub const MAX_VARIABLES: usize = 64;

    pub fn new(pool: &Pool, variables: &[TermId], body: TermId, avoided: &[TermId]) -> Self {
        let (mut shapes, mut candidates) = (FxHashMap::<TermId, Shape>::default(), Vec::new());
        for term in pool.subterms([body]).into_iter().filter(|&term| pool.has_variables(term)) {
            let mut shape = Shape { size: 1, ..Shape::default() };
            for argument in pool.arguments(term) {
                let part = shapes.get(argument).copied().unwrap_or(Shape { size: 1, ..Shape::default() });
                shape.variables |= part.variables;
                shape.size = shape.size.saturating_add(part.size);
                shape.has_arithmetic |= part.has_arithmetic;
                shape.is_unusable |= part.is_unusable;
            }
            match pool.op(term) {
                _ if pool.is_variable(term) => {
                    match variables.iter().take(Self::MAX_VARIABLES).position(|&variable| variable == term) {
                        Some(position) => shape.variables = 1 << position,
                        None => shape.is_unusable = true,
                    }
                }
                op @ (Op::Apply(_) | Op::Select | Op::Store | Op::ConstArray | Op::Arithmetic(_) | Op::Bits(_)) => {
                    shape.has_arithmetic |= matches!(op, Op::Arithmetic(_) | Op::Bits(_));
                    if !shape.is_unusable && shape.size <= MAX_SIZE && !avoided.contains(&term) {
                        candidates.push((term, shape));
                    }
                }
                Op::Add | Op::Multiply | Op::Offset(_) => shape.has_arithmetic = true,
                _ => shape.is_unusable = true,
            }
            shapes.insert(term, shape);
        }
        candidates.sort_by_key(|(_, shape)| (Reverse(shape.variables.count_ones()), shape.size));
        let mut covered = 0;
        let mut position = 0;
        candidates.retain(|(_, shape)| {
            let is_needed = position < MAX_CANDIDATES || shape.variables & !covered != 0;
            (position, covered) = (position + 1, covered | shape.variables);
            is_needed
        });
        let all = shapes.get(&body).map_or(0, |shape| shape.variables);
        let is_call = |&side: &TermId| {
            pool.kind(side) == Some(FunctionKind::Declared)
                && pool.arguments(side).iter().all(|&argument| pool.is_variable(argument))
                && candidates.iter().any(|(term, shape)| *term == side && shape.variables == all)
        };
        let defined = pool.arguments(body).iter().copied().filter(|_| pool.op(body) == Op::Eq).find(is_call);
        Self { candidates, all, defined }
    }

    pub fn covers_all(&self) -> bool {
        self.candidates.iter().fold(0, |covered, (_, shape)| covered | shape.variables) == self.all
    }

    pub fn choices(&self, pool: &Pool) -> Vec<Choice> {
        let whole = Vec::from_iter(self.candidates.iter().copied().filter(|(_, shape)| shape.variables == self.all));
        let plain = |candidates: &[(TermId, Shape)]| {
            Vec::from_iter(candidates.iter().copied().filter(|(_, shape)| !shape.has_arithmetic))
        };
        let loops = |term| whole.iter().any(|&(other, _)| other != term && is_instance(pool, term, other));
        let safe = Vec::from_iter(plain(&whole).into_iter().filter(|&(term, _)| !loops(term)));
        let mut best = smallest(pool, &if safe.is_empty() { plain(&whole) } else { safe });
        // Selectors are everywhere, since the theory of datatypes makes them.
        let is_selector = |term| matches!(pool.kind(term), Some(FunctionKind::Selector { .. }));
        if let Some(call) = self.defined {
            best.retain(|&term| !is_selector(term) && term != call);
            best.push(call);
        }
        let mut choices =
            Vec::from_iter(best.iter().map(|&term| Choice { terms: vec![term], cost: COST_OF_A_FIRST_CHOICE }));
        let mut add = |terms: Vec<TermId>, covered: u64| {
            if choices.iter().all(|choice| choice.terms != terms) {
                let free = (self.all & !covered).count_ones();
                let cost = if choices.is_empty() { COST_OF_A_FIRST_CHOICE } else { COST_OF_A_SECOND_CHOICE };
                choices.push(Choice { terms, cost: cost + free * free * COST_OF_A_FREE_VARIABLE });
            }
        };
        let parts = Vec::from_iter(self.candidates.iter().copied().filter(|(_, shape)| shape.variables != self.all));
        let mut covers = covers(&plain(&parts));
        covers.retain(|cover| cover.1 == self.all);
        covers.iter().take(if best.is_empty() { MAX_MULTI_PATTERNS } else { 1 }).for_each(|c| add(c.0.clone(), c.1));
        smallest(pool, &whole).into_iter().for_each(|term| add(vec![term], self.all));
        if whole.is_empty() && covers.is_empty() {
            let covers = self::covers(&parts);
            covers.iter().for_each(|cover| add(cover.0.clone(), cover.1));
            if covers.is_empty() {
                add(Vec::new(), 0);
            }
        }
        choices
    }
}

/// The candidates that have no other as a subterm.
fn smallest(pool: &Pool, candidates: &[(TermId, Shape)]) -> Vec<TermId> {
    let terms = candidates.iter().map(|candidate| candidate.0);
    terms.clone().filter(|&term| !terms.clone().any(|other| other != term && contains(pool, term, other))).collect()
}

fn contains(pool: &Pool, term: TermId, part: TermId) -> bool {
    term == part || (pool.has_variables(term) && pool.arguments(term).iter().any(|&term| contains(pool, term, part)))
}

/// A few sets of candidates, each with the variables that it has. Those are all that any candidate has.
fn covers(candidates: &[(TermId, Shape)]) -> Vec<(Vec<TermId>, u64)> {
    let mut covers: Vec<(Vec<TermId>, u64)> = Vec::new();
    for &(first, shape) in candidates {
        if covers.len() < MAX_MULTI_PATTERNS && !covers.iter().any(|cover| cover.0.contains(&first)) {
            let (mut terms, mut covered) = (vec![first], shape.variables);
            let gain = |shape: &Shape, covered: u64| (shape.variables & !covered).count_ones();
            while let Some((term, shape)) = candidates.iter().min_by_key(|(_, shape)| Reverse(gain(shape, covered)))
                && gain(shape, covered) > 0
            {
                terms.push(*term);
                covered |= shape.variables;
            }
            covers.push((terms, covered));
        }
    }
    covers
}

/// Whether `pattern` matches `term` with a variable at a larger term. An instance could then match again, for ever.
fn is_instance(pool: &Pool, pattern: TermId, term: TermId) -> bool {
    let (mut pending, mut values) = (vec![(pattern, term)], FxHashMap::default());
    while let Some((pattern, term)) = pending.pop() {
        let (patterns, terms) = (pool.arguments(pattern), pool.arguments(term));
        let agrees = match () {
            () if pool.is_variable(pattern) => *values.entry(pattern).or_insert(term) == term,
            () if !pool.has_variables(pattern) => pattern == term,
            () => {
                pending.extend(patterns.iter().copied().zip(terms.iter().copied()));
                pool.op(pattern) == pool.op(term) && patterns.len() == terms.len()
            }
        };
        if !agrees {
            return false;
        }
    }
    values.values().any(|&value| pool.has_variables(value) && !pool.is_variable(value))
}
