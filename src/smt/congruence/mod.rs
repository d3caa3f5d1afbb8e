//! The congruence closure, kept in step with the trail. Every theory shares it.

mod egraph;
mod offset;
mod proof;
mod shortcuts;

pub use egraph::{EGraph, Node, Shape};
pub use offset::{Offset, Offsets};

use super::sat::{Lit, Sat};
use proof::Justification;

#[derive(Default)]
pub struct Congruence {
    pub graph: EGraph,
    /// The node of each SAT variable that has one.
    nodes: Vec<Option<Node>>,
    /// For each variable that the graph has implied, the length of the trail at the time.
    implied_at: Vec<usize>,
    /// How much of the trail the graph has taken in.
    taken: usize,
    /// For each decision level, the graph's mark when it was opened.
    marks: Vec<usize>,
    reasons: Vec<Lit>,
}

impl Congruence {
    /// `literal` is positive, and both are new.
    pub fn attach(&mut self, node: Node, literal: Lit) {
        self.nodes.resize(self.nodes.len().max(literal.variable() + 1), None);
        self.implied_at.resize(self.nodes.len(), 0);
        self.nodes[literal.variable()] = Some(node);
        self.graph.set_literal(node, literal);
    }

    fn node(&self, literal: Lit) -> Option<Node> {
        *self.nodes.get(literal.variable())?
    }

    /// The nodes that `literal` says are equal, if it says so.
    pub fn equation_sides(&self, literal: Lit) -> Option<[Node; 2]> {
        let is_equation = |&node: &Node| literal.is_positive() && self.graph.shape(node) == Shape::Equation;
        Some(self.graph.children(self.node(literal).filter(is_equation)?))
    }

    pub fn is_propagated(&self, sat: &Sat) -> bool {
        self.taken == sat.trail().len() && self.graph.is_idle()
    }

    pub fn propagate(&mut self, sat: &mut Sat) {
        // One literal at a time, so that a conflict is blamed on the earliest.
        loop {
            if let Err(conflict) = self.graph.close() {
                self.reasons.clear();
                self.graph.explain_conflict(&conflict, &mut self.reasons);
                return sat.refute(&self.reasons);
            }
            self.taken += sat.trail()[self.taken..].iter().take_while(|&&literal| self.node(literal).is_none()).count();
            let Some(&literal) = sat.trail().get(self.taken) else { break };
            self.taken += 1;
            self.take(literal);
        }
        if self.marks.is_empty() {
            self.graph.commit();
        }
        for literal in self.graph.implied.drain(..) {
            // The graph has taken in the whole trail, so it would have met a false one as a conflict.
            if sat.value(literal).is_none() {
                self.implied_at[literal.variable()] = self.taken;
                sat.imply_deferred(literal);
            }
        }
    }

    fn take(&mut self, literal: Lit) {
        let Some(node) = self.node(literal) else { return };
        let why = Justification::Literal(literal);
        if self.graph.root(node) != truth(literal) {
            self.graph.equate(node, truth(literal), why);
        }
        if let Some([left, right]) = self.equation_sides(literal) {
            if self.graph.position(left) == self.graph.position(right) {
                self.graph.proofs.shortcuts.add([left, right], literal, self.taken - 1);
            } else {
                self.graph.equate(left, right, why);
            }
        }
    }

    /// Appends the true literals from which it implied `literal`.
    pub fn explain(&mut self, literal: Lit, reasons: &mut Vec<Lit>) {
        let node = self.node(literal).expect("only literals with nodes are implied");
        self.graph.explain(&[[node, truth(literal)]], self.implied_at[literal.variable()], reasons);
    }

    /// Whether merging `a` and `b` gives a conflict, or a state that `is_impossible`. Nothing must be waiting.
    pub fn keeps_apart(&mut self, [a, b]: [Node; 2], is_impossible: impl FnOnce(&EGraph) -> bool) -> bool {
        let mark = self.graph.mark();
        self.graph.equate(a, b, Justification::Axiom);
        let is_refuted = self.graph.close().is_err() || is_impossible(&self.graph);
        self.graph.undo(mark);
        is_refuted
    }

    pub fn open_level(&mut self) {
        self.marks.push(self.graph.mark());
    }

    /// `sat` has just backtracked.
    pub fn backtrack(&mut self, sat: &Sat) {
        self.graph.undo(self.marks[sat.level()]);
        self.marks.truncate(sat.level());
        self.taken = sat.trail().len();
        self.graph.proofs.shortcuts.undo(self.taken);
    }
}

fn truth(literal: Lit) -> Node {
    if literal.is_positive() { Node::TRUE } else { Node::FALSE }
}
