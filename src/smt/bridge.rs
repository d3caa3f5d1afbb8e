//! The congruence closure as the SAT solver's theory.

use super::egraph::{EGraph, Node, Shape};
use super::proof::Justification;
use batsat::{Lit, Theory, TheoryArg, lbool};
use rustc_hash::FxHashMap;

pub struct Bridge {
    pub graph: EGraph,
    /// The node of each SAT variable that has one.
    nodes: Vec<Option<Node>>,
    /// For each variable that the graph has implied, the length of the trail at the time.
    implied_at: Vec<usize>,
    /// The constructor applications of recursive datatypes.
    pub recursive: Vec<Node>,
    /// How much of the SAT solver's trail the graph has taken in.
    taken: usize,
    /// For each decision level, `taken` and the graph's mark when it was opened.
    levels: Vec<(usize, usize)>,
    explanation: Vec<Lit>,
    /// True literals that the theory refutes.
    conflict: Vec<Lit>,
    /// A literal that is always true.
    always: Lit,
    /// Two literals that a clause forbids together. See [`Self::refute`].
    alarms: [Lit; 2],
}

impl Bridge {
    pub fn new(always: Lit, alarms: [Lit; 2]) -> Self {
        let (nodes, implied_at, recursive, levels, explanation) = Default::default();
        Self {
            graph: EGraph::default(),
            nodes,
            implied_at,
            recursive,
            taken: 0,
            levels,
            explanation,
            always,
            alarms,
            conflict: Vec::new(),
        }
    }

    /// `literal` is positive, and both are new.
    pub fn attach(&mut self, node: Node, literal: Lit) {
        let variable = literal.var().idx() as usize;
        self.nodes.resize(self.nodes.len().max(variable + 1), None);
        self.implied_at.resize(self.nodes.len(), 0);
        self.nodes[variable] = Some(node);
        self.graph.set_literal(node, literal);
    }

    pub fn node(&self, literal: Lit) -> Option<Node> {
        *self.nodes.get(literal.var().idx() as usize)?
    }

    /// The nodes that `literal` says are equal, if it says so.
    pub fn equation_sides(&self, literal: Lit) -> Option<[Node; 2]> {
        let node = self.node(literal).filter(|&node| literal.sign() && self.graph.shape(node) == Shape::Equation)?;
        Some(self.graph.children(node))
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

    /// Reports `conflict`. The solver ages its activities only at conflicts in clauses, so it is
    /// made one: the alarms are propagated, with the conflict as their reason.
    fn refute(&mut self, solver: &mut TheoryArg) {
        if self.alarms.iter().any(|alarm| solver.value(alarm.var()) != lbool::UNDEF) {
            return self.raise(solver);
        }
        for alarm in self.alarms {
            solver.propagate(alarm);
        }
    }

    fn raise(&mut self, solver: &mut TheoryArg) {
        // The solver mishandles conflicts of fewer than two literals that are false from the start.
        self.conflict.push(self.always);
        self.conflict.iter_mut().for_each(|literal| *literal = !*literal);
        solver.raise_conflict(&self.conflict, false);
    }

    /// Whether the theory alone refutes `a = b`. No decision may be open.
    pub fn keeps_apart(&mut self, a: Node, b: Node) -> bool {
        // Undoing would lose the work that is waiting.
        if !self.graph.is_idle() {
            return false;
        }
        let mark = self.graph.mark();
        self.graph.equate(a, b, Justification::Axiom);
        let is_built = self.graph.built(a).or(self.graph.built(b)).is_some();
        let is_refuted = self.graph.close().is_err() || (is_built && self.find_cycle([a].into_iter()).is_some());
        self.graph.undo(mark);
        is_refuted
    }

    /// Pairs of equal nodes that close a cycle of constructors below one of `starts`, if there is one.
    fn find_cycle(&self, mut starts: impl Iterator<Item = Node>) -> Option<Vec<[Node; 2]>> {
        // For each class met, its depth while it is on the path.
        let mut depths: FxHashMap<Node, Option<usize>> = FxHashMap::default();
        // The node by which a class was entered, its constructor node, and the arguments left to try.
        let mut path: Vec<(Node, Node, Vec<Node>)> = Vec::new();
        loop {
            let node = match path.last_mut().map(|(.., arguments)| arguments.pop()) {
                None => starts.next()?,
                Some(Some(argument)) => argument,
                Some(None) => {
                    depths.insert(self.graph.root(path.pop()?.0), None);
                    continue;
                }
            };
            match (depths.get(&self.graph.root(node)), self.graph.built(node)) {
                (Some(&Some(depth)), _) => {
                    path[depth].0 = node;
                    return Some(path[depth..].iter().map(|&(entry, built, _)| [entry, built]).collect());
                }
                (None, Some(built)) => {
                    depths.insert(self.graph.root(node), Some(path.len()));
                    path.push((node, built.node, self.graph.arguments(built.node)));
                }
                _ => {}
            }
        }
    }
}

fn truth(literal: Lit) -> Node {
    if literal.sign() { Node::TRUE } else { Node::FALSE }
}

impl Theory for Bridge {
    fn partial_check(&mut self, solver: &mut TheoryArg) {
        // One literal at a time, so that a conflict is blamed on the earliest.
        loop {
            if let Err(conflict) = self.graph.close() {
                self.conflict.clear();
                self.graph.explain_conflict(&conflict, &mut self.conflict);
                return self.refute(solver);
            }
            let Some(&literal) = solver.model().get(self.taken) else { break };
            self.taken += 1;
            self.take(literal);
        }
        if self.levels.is_empty() {
            self.graph.commit();
        }
        for literal in self.graph.implied.drain(..) {
            // The graph has taken in the whole trail, so it would have met a false one as a conflict.
            if solver.value(literal.var()) == lbool::UNDEF {
                self.implied_at[literal.var().idx() as usize] = self.taken;
                solver.propagate(literal);
            }
        }
    }

    fn final_check(&mut self, solver: &mut TheoryArg) {
        if let Some(cycle) = self.find_cycle(self.recursive.iter().copied()) {
            self.conflict.clear();
            self.graph.explain(&cycle, usize::MAX, &mut self.conflict);
            self.raise(solver);
        }
    }

    fn explain_propagation(&mut self, literal: Lit) -> &[Lit] {
        if self.alarms.contains(&literal) {
            return &self.conflict;
        }
        let node = self.node(literal).expect("only literals with nodes are propagated");
        self.explanation.clear();
        let time = self.implied_at[literal.var().idx() as usize];
        self.graph.explain(&[[node, truth(literal)]], time, &mut self.explanation);
        &self.explanation
    }

    fn create_level(&mut self) {
        self.levels.push((self.taken, self.graph.mark()));
    }

    fn pop_levels(&mut self, count: usize) {
        let (taken, mark) = self.levels[self.levels.len() - count];
        self.levels.truncate(self.levels.len() - count);
        self.taken = taken;
        self.graph.undo(mark);
        self.graph.proofs.shortcuts.undo(taken);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }
}
