//! Turns simplified ground terms into nodes of the congruence closure.

use super::egraph::{Node, Shape};
use super::encode::Encoded;
use super::solver::Solver;
use crate::logic::{Cardinality, FunctionKind, Op, SortId, TermId};
use crate::theory::{lists, records};
use crate::util::deep;
use batsat::Lit;
use smallvec::SmallVec;

/// Each case of a nested `ite` repeats the conditions above it.
const MAX_INLINED_CONDITIONS: usize = 16;

impl Solver {
    pub fn node(&mut self, term: TermId) -> Node {
        if let Some(node) = self.encoded(term).node {
            return node;
        }
        self.leave_model();
        if self.is_abandoned() {
            return self.bridge.graph.leaf();
        }
        deep(|| if self.pool.sort_of(term) == SortId::BOOL { self.encode_truth(term) } else { self.encode_value(term) })
    }

    /// The node of a formula that is an argument.
    fn encode_truth(&mut self, formula: TermId) -> Node {
        let literal = self.literal(formula);
        let node = self.encoded(formula).node.unwrap_or_else(|| {
            let (node, twin) = (self.bridge.graph.leaf(), self.twin(literal));
            self.bridge.attach(node, twin);
            node
        });
        self.entry(formula).node = Some(node);
        node
    }

    fn encode_value(&mut self, term: TermId) -> Node {
        let node = match self.pool.op(term) {
            Op::Numeral(value) => self.bridge.graph.shifted(Node::ZERO, self.pool.value(value)),
            Op::Offset(value) => {
                let base = self.node(self.pool.arguments(term)[0]);
                self.bridge.graph.shifted(base, self.pool.value(value))
            }
            Op::Ite => self.bridge.graph.leaf(),
            _ => self.application(term),
        };
        if self.pool.array_sorts(self.pool.sort_of(term)).is_none() {
            self.bridge.graph.proofs.set_plain(node);
        }
        self.entry(term).node = Some(node);
        self.notice(term, node);
        node
    }

    pub fn application(&mut self, term: TermId) -> Node {
        let arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
        let arguments: SmallVec<[Node; 4]> = arguments.into_iter().map(|argument| self.node(argument)).collect();
        let graph = &mut self.bridge.graph;
        let symbol = *self
            .symbols
            .entry((self.pool.op(term), self.pool.sort_of(term), arguments.len()))
            .or_insert_with(|| graph.leaf());
        let Some((&last, others)) = arguments.split_last() else { return symbol };
        let partial = others.iter().fold(symbol, |function, &argument| {
            let children = [function, argument];
            *self.partial_applications.entry(children).or_insert_with(|| graph.compound(Shape::Application, children))
        });
        graph.compound(Shape::Application, [partial, last])
    }

    /// Adds what a new term needs at once. The instances that may never matter wait for a model.
    pub fn notice(&mut self, term: TermId, node: Node) {
        let sort = self.pool.sort_of(term);
        match (self.pool.op(term), self.pool.kind(term), self.pool.arguments(term)) {
            (Op::Ite, ..) => self.define_cases(term),
            (op, Some(FunctionKind::Constructor), arguments) => {
                self.bridge.graph.set_constructor(node, self.symbols[&(op, sort, arguments.len())]);
                self.constructed.insert(node, term);
                // Every field on a cycle is such a one.
                let mut sorts = arguments.iter().map(|&argument| self.pool.sort_of(argument));
                if sorts.any(|field| {
                    self.pool.is_datatype(field) && self.cardinalities.of(&self.pool, field) == Cardinality::Infinite
                }) {
                    self.bridge.recursive.push(node);
                }
                self.instances
                    .extend(records::projections(&mut self.pool, term).into_iter().map(|projection| vec![projection]));
            }
            (_, Some(FunctionKind::Selector { .. }), &[value]) => self.split(value),
            _ => {}
        }
        if self.pool.is_datatype(sort) && self.cardinalities.of(&self.pool, sort).is_finite() {
            self.split(term);
        }
        self.notice_arrays(term);
    }

    /// Equates an `ite` with each of its cases. An inner one that nothing else uses gets no node.
    fn define_cases(&mut self, whole: TermId) {
        let mut pending: Vec<(TermId, SmallVec<[Lit; 8]>)> = vec![(whole, SmallVec::new())];
        while let Some((term, mut unless)) = pending.pop() {
            let Encoded { node, uses, .. } = self.encoded(term);
            let may_open = term == whole || (node.is_none() && uses == 1 && unless.len() < MAX_INLINED_CONDITIONS);
            match (self.pool.op(term), self.pool.arguments(term)) {
                (Op::Ite, &[condition, then, otherwise]) if may_open => {
                    let condition = self.literal(condition);
                    for (branch, escape) in [(otherwise, condition), (then, !condition)] {
                        pending.push((branch, unless.iter().copied().chain([escape]).collect()));
                    }
                }
                _ => {
                    unless.push(self.conclusion(whole, term));
                    self.add_clause(&unless);
                }
            }
        }
    }

    pub fn split(&mut self, term: TermId) {
        if self.pool.constructor_of(term).is_none() && !std::mem::replace(&mut self.entry(term).is_split, true) {
            let cases = lists::exhaustiveness(&mut self.pool, term);
            self.instances.push(cases);
        }
    }
}
