//! Proposes the fact that a failed proof lacks.
//!
//! The goal is split into conjuncts, and those that are not proved give the neighbourhood from which candidates are
//! built. Nothing about a candidate is trusted: its cost decides when it is tried, and the oracle whether it is kept.

mod atoms;
mod audit;
mod axioms;
mod bounds;
mod candidates;
mod constraint;
mod context;
mod conventions;
mod cost;
mod derive;
mod goal;
mod inquiry;
mod loops;
mod near_misses;
mod predicates;
mod prover;
mod ranges;
mod ranking;
mod roles;
mod sample;
mod search;
mod shape;
mod spell;
mod tidy;

pub use conventions::is_bare_label;
pub use inquiry::suggest;
pub use spell::Speller;

use crate::budget::Exhausted;
use crate::logic::TermId;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The `:limit` where none is given.
pub const DEFAULT_LIMIT: usize = 5;

pub struct Query {
    /// What is assumed, and never blamed.
    pub axioms: Vec<TermId>,
    /// Without the negated goal.
    pub assertions: Vec<TermId>,
    /// For each of the script's assertions, how many functions the pool had.
    pub declarations: Vec<usize>,
    pub goal: TermId,
    /// The parts of the goal that are written with `or`. The pool does not tell them from implications.
    pub disjunctions: FxHashSet<TermId>,
    /// The script's names, which a variable of the goal would hide.
    pub names: FxHashSet<Rc<str>>,
    pub over: Option<Vec<TermId>>,
    pub limit: usize,
    pub why: bool,
    /// Whether the hypotheses must stand outside the goal's quantifiers, and be followed by the goal itself.
    pub is_for_abducts: bool,
}

/// Its terms are in the pool until the caller rolls it back.
#[derive(Default)]
pub struct Suggestions {
    /// Whether the proof works as it is.
    pub is_proved: bool,
    /// What cut the work short.
    pub shortfall: Option<Exhausted>,
    /// Conjuncts of the query's goal, in which its leading variables are free.
    pub unproved: Vec<TermId>,
    /// For those of the leading variables that the answer mentions, the constants that stand for them.
    pub variables: Vec<TermId>,
    /// Best first.
    pub hypotheses: Vec<TermId>,
    /// For each hypothesis, positions among the assertions. The one after the last stands for the negated goal.
    pub because: Option<Vec<Vec<usize>>>,
}
