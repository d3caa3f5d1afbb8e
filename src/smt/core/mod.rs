//! What all theories share: the terms, the clauses and the congruence closure, and the candidate model.

mod assertions;
mod diamonds;
mod formulas;
mod nodes;
mod values;

pub use values::{Value, ValueId};

use super::congruence::{Congruence, EGraph, Node, Offset, Offsets};
use super::sat::{Lit, Sat};
use super::theory::Equation;
use crate::budget::Budget;
use crate::logic::{Cardinalities, Cardinality, NumeralId, Op, Pool, SortId, TermId};
use crate::theory::Gap;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use values::Values;

/// What a term has been encoded as.
#[derive(Clone, Copy, Default)]
pub struct Encoded {
    pub literal: Option<Lit>,
    pub node: Option<Node>,
    /// The last batch of assertions that made it false, and true.
    asserted: [u32; 2],
    /// How often it occurs in the assertions, as an argument or whole.
    pub uses: u8,
}

/// What the theories have yet to be told of.
pub(super) enum News {
    Term(TermId),
    Equation(Equation),
}

pub struct Core {
    pub pool: Pool,
    pub budget: Budget,
    pub cardinalities: Cardinalities,
    pub values: Values,
    pub(super) sat: Sat,
    pub(super) congruence: Congruence,
    pub(super) news: VecDeque<News>,
    pub(super) in_wide_clauses: Vec<Lit>,
    /// Why the candidate model may be none.
    pub(super) doubt: Option<Gap>,
    pub(super) is_rejected: bool,
    pub(super) starts_again: bool,
    /// The work so far, and the amount at which theories give up.
    pub(super) steps: u64,
    pub(super) gives_up_at: u64,
    pub(super) instances: u64,
    /// The asserted clauses, each as a formula, its truth value and its guard.
    roots: Vec<(TermId, bool, Option<Lit>)>,
    /// The other terms that matter to quantifiers: in every check, and in the next one.
    pub(super) observed: Vec<TermId>,
    pub assumed: Vec<TermId>,
    interprets: fn(&Pool, TermId) -> bool,
    /// By term.
    encoded: Vec<Encoded>,
    /// By node.
    terms: Vec<Option<TermId>>,
    /// The leaf for an operator at a sort and an arity.
    symbols: FxHashMap<(Op, SortId, usize), Node>,
    partial_applications: FxHashMap<[Node; 2], Node>,
    equations: FxHashMap<[Node; 2], Lit>,
    /// Counts the batches of assertions.
    batch: u32,
}

impl Core {
    pub(super) fn new(pool: Pool, budget: &Budget, interprets: fn(&Pool, TermId) -> bool) -> Self {
        let (cardinalities, values, congruence, news, in_wide_clauses, doubt) = Default::default();
        let (encoded, terms, symbols, partial_applications, equations) = Default::default();
        Self {
            pool,
            budget: budget.clone(),
            cardinalities,
            values,
            sat: Sat::new(),
            congruence,
            news,
            in_wide_clauses,
            doubt,
            is_rejected: false,
            starts_again: false,
            steps: 0,
            gives_up_at: u64::MAX,
            instances: 0,
            roots: Vec::new(),
            observed: Vec::new(),
            assumed: Vec::new(),
            interprets,
            encoded,
            terms,
            symbols,
            partial_applications,
            equations,
            batch: 0,
        }
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    pub fn graph(&self) -> &EGraph {
        &self.congruence.graph
    }

    pub fn offsets(&mut self) -> &mut Offsets {
        &mut self.congruence.graph.offsets
    }

    pub fn offset(&mut self, numeral: NumeralId) -> Offset {
        self.congruence.graph.offsets.intern(self.pool.value(numeral))
    }

    pub fn cardinality(&mut self, sort: SortId) -> Cardinality {
        self.cardinalities.of(&self.pool, sort)
    }

    #[inline]
    pub fn encoded(&self, term: TermId) -> Encoded {
        self.encoded.get(term.index()).copied().unwrap_or_default()
    }

    /// The terms that have a node or a literal.
    pub fn encoded_terms(&self) -> Vec<TermId> {
        let is_encoded = |&term: &TermId| self.encoded(term).node.is_some() || self.encoded(term).literal.is_some();
        (0..self.encoded.len()).map(TermId::new).filter(is_encoded).collect()
    }

    fn entry(&mut self, term: TermId) -> &mut Encoded {
        if self.encoded.len() <= term.index() {
            self.encoded.resize(term.index() + 1, Encoded::default());
        }
        &mut self.encoded[term.index()]
    }

    /// The term that a node stands for. Partial applications and equations have none.
    #[inline]
    pub fn term_of(&self, node: Node) -> Option<TermId> {
        *self.terms.get(node.index())?
    }

    /// The positive literal of a new variable, which every model gives a value.
    pub fn new_literal(&mut self) -> Lit {
        self.sat.new_literal(true)
    }

    /// The same, but the variable is never decided. It has a value only where one is implied.
    pub fn new_implied_literal(&mut self) -> Lit {
        self.sat.new_literal(false)
    }

    /// Makes a variable one of the first kind, or of the second.
    pub fn set_decided(&mut self, literal: Lit, is_decided: bool) {
        self.sat.set_decided(literal, is_decided);
    }

    /// Adds a clause for good. It takes effect at once: it may imply a literal, or be a conflict.
    pub fn add_clause(&mut self, literals: &[Lit]) {
        self.sat.add_clause(literals);
    }

    pub fn add_equivalence(&mut self, first: Lit, second: Lit) {
        self.add_clause(&[!first, second]);
        self.add_clause(&[first, !second]);
    }

    /// The true literals, oldest first.
    #[inline]
    pub fn trail(&self) -> &[Lit] {
        self.sat.trail()
    }

    /// The number of open decisions.
    pub fn level(&self) -> usize {
        self.sat.level()
    }

    #[inline]
    pub fn truth(&self, literal: Lit) -> Option<bool> {
        self.sat.value(literal)
    }

    /// The truth of a literal that no decision can change.
    #[inline]
    pub fn fixed_truth(&self, literal: Lit) -> Option<bool> {
        self.sat.fixed_value(literal)
    }

    /// Reports that the true literals in `reasons` entail `literal`. If it is false, that is a conflict.
    #[inline]
    pub fn imply(&mut self, literal: Lit, reasons: &[Lit]) {
        self.sat.imply(literal, reasons);
    }

    /// Reports that the true literals in `reasons` cannot all hold.
    pub fn refute(&mut self, reasons: &[Lit]) {
        self.sat.refute(reasons);
    }

    /// Reports that these pairs of nodes, each in one class, cannot all be equal.
    pub fn refute_equalities(&mut self, pairs: &[[Node; 2]]) {
        let mut reasons = Vec::new();
        self.congruence.graph.explain(pairs, usize::MAX, &mut reasons);
        self.refute(&reasons);
    }

    pub fn has_conflict(&self) -> bool {
        self.sat.has_conflict()
    }

    /// Makes the next decision on its variable choose `literal`.
    pub fn prefer(&mut self, literal: Lit) {
        self.sat.prefer(literal);
    }

    /// Whether there is no conflict, and the clauses and the congruence closure have nothing to add.
    pub fn is_propagated(&self) -> bool {
        !self.has_conflict()
            && self.news.is_empty()
            && self.sat.is_propagated()
            && self.congruence.is_propagated(&self.sat)
    }

    /// Whether, besides, nothing is left to decide.
    pub fn has_candidate(&mut self) -> bool {
        !self.is_rejected && self.is_propagated() && self.sat.next_decision().is_none()
    }

    /// Asks for another final check, though what was added may be true in the candidate.
    pub fn reject_candidate(&mut self) {
        self.is_rejected = true;
    }

    /// The same, and all decisions are taken back before the theories next propagate.
    pub fn start_again(&mut self) {
        (self.is_rejected, self.starts_again) = (true, true);
    }

    /// Counts work. A step takes about as long as a conflict.
    pub fn spend(&mut self, steps: u64) {
        self.steps += steps;
    }

    /// Whether a theory that might refine candidates for ever must now accept one, with a [doubt](Self::doubt).
    pub fn must_give_up(&self) -> bool {
        self.steps >= self.gives_up_at
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many there are until it is time to give up.
    pub fn steps_left(&self) -> u64 {
        self.gives_up_at.saturating_sub(self.steps)
    }

    /// For how many steps it has been time to give up.
    pub fn steps_overdue(&self) -> u64 {
        self.steps.saturating_sub(self.gives_up_at)
    }

    pub fn is_in_doubt(&self) -> bool {
        self.doubt.is_some()
    }

    /// Says why the candidate, which the theory accepts, may be no model.
    pub fn doubt(&mut self, gap: Gap) {
        self.doubt = Gap::for_saturation_first(self.doubt.take(), Some(gap));
    }
}
