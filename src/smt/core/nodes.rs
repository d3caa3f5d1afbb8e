//! Turns simplified ground terms into nodes of the congruence closure.

use super::{Core, Encoded, Lit, News};
use crate::logic::{Op, SortId, TermId};
use crate::smt::congruence::{Node, Shape};
use crate::util::deep;
use smallvec::SmallVec;

/// Each case of a nested `ite` repeats the conditions above it.
const MAX_INLINED_CONDITIONS: usize = 16;

impl Core {
    pub fn node(&mut self, term: TermId) -> Node {
        if let Some(node) = self.encoded(term).node {
            return node;
        }
        if self.budget.tick().is_err() {
            return self.congruence.graph.leaf();
        }
        deep(|| if self.pool.sort_of(term) == SortId::BOOL { self.encode_truth(term) } else { self.encode_value(term) })
    }

    /// The node of a formula that is an argument.
    fn encode_truth(&mut self, formula: TermId) -> Node {
        let literal = self.literal(formula);
        if let Some(node) = self.encoded(formula).node {
            return node;
        }
        // A literal can have only one node, and may have been assigned already.
        let (node, twin) = (self.congruence.graph.leaf(), self.new_literal());
        self.congruence.attach(node, twin);
        self.add_equivalence(literal, twin);
        self.place(formula, node);
        node
    }

    fn encode_value(&mut self, term: TermId) -> Node {
        let is_interpreted = (self.interprets)(&self.pool, term);
        let node = match self.pool.op(term) {
            Op::Numeral(value) => self.congruence.graph.shifted(Node::ZERO, self.pool.value(value)),
            Op::Offset(value) => {
                let base = self.node(self.pool.arguments(term)[0]);
                self.congruence.graph.shifted(base, self.pool.value(value))
            }
            op if is_interpreted || op == Op::Ite => self.congruence.graph.leaf(),
            _ => self.application(term),
        };
        if self.pool.array_sorts(self.pool.sort_of(term)).is_none() {
            self.congruence.graph.proofs.set_plain(node);
        }
        self.set_node(term, node);
        if !is_interpreted && self.pool.op(term) == Op::Ite {
            self.define_cases(term);
        }
        node
    }

    pub(super) fn set_node(&mut self, term: TermId, node: Node) {
        self.place(term, node);
        self.news.push_back(News::Term(term));
    }

    fn place(&mut self, term: TermId, node: Node) {
        self.entry(term).node = Some(node);
        self.terms.resize(self.terms.len().max(node.index() + 1), None);
        self.terms[node.index()] = Some(term);
    }

    pub(super) fn application(&mut self, term: TermId) -> Node {
        let arguments: SmallVec<[TermId; 4]> = self.pool.arguments(term).into();
        let arguments: SmallVec<[Node; 4]> = arguments.into_iter().map(|argument| self.node(argument)).collect();
        let graph = &mut self.congruence.graph;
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

    /// Keeps a term that is being registered apart from those so marked that have another operator.
    pub fn set_built(&mut self, term: TermId) {
        let node = self.node(term);
        let symbol = (self.pool.op(term), self.pool.sort_of(term), self.pool.arguments(term).len());
        self.congruence.graph.set_constructor(node, self.symbols.get(&symbol).copied().unwrap_or(node));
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
}
