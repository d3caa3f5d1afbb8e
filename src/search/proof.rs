//! The proof forest: why two nodes are in one class (Nieuwenhuis and Oliveras).
//!
//! Each merge adds one edge, so the path between two nodes never changes while they stay merged.
//! An explanation made late thus names only the literals that came before its conclusion.

use super::egraph::{Conflict, EGraph, Node};
use batsat::Lit;

#[derive(Clone, Copy)]
pub enum Justification {
    Axiom,
    Literal(Lit),
    /// The two ends have equal children. Those of equations may be paired crosswise.
    Congruence {
        crossed: bool,
    },
    /// The sides of this equation are in one class.
    Sides(Node),
    /// The sides of this equation equal nodes with different constructors.
    Clash {
        equation: Node,
        built: [Node; 2],
    },
}

#[derive(Clone, Copy)]
struct Vertex {
    /// Itself, at the root of a tree.
    parent: Node,
    why: Justification,
    /// The last search for a common ancestor that passed here.
    visited: u64,
    /// The last explanation that used its edge.
    explained: u64,
}

#[derive(Default)]
pub struct Proofs {
    vertices: Vec<Vertex>,
    clock: u64,
    /// Pairs of nodes whose paths are still to be explained.
    goals: Vec<[Node; 2]>,
}

impl Proofs {
    pub fn add_node(&mut self) {
        let parent = Node::new(self.vertices.len());
        self.vertices.push(Vertex { parent, why: Justification::Axiom, visited: 0, explained: 0 });
    }

    /// Makes `node` the root of its tree, and hangs it below `parent`.
    pub fn link(&mut self, mut node: Node, mut parent: Node, mut why: Justification) {
        loop {
            let vertex = &mut self.vertices[node.index()];
            let above = std::mem::replace(&mut vertex.parent, parent);
            why = std::mem::replace(&mut vertex.why, why);
            if above == node {
                return;
            }
            (node, parent) = (above, node);
        }
    }

    /// Later links may have turned the edge round.
    pub fn unlink(&mut self, [a, b]: [Node; 2]) {
        let child = if self.vertices[a.index()].parent == b { a } else { b };
        self.vertices[child.index()].parent = child;
    }

    fn common_ancestor(&mut self, mut a: Node, mut b: Node) -> Node {
        self.clock += 1;
        loop {
            let vertex = &mut self.vertices[a.index()];
            vertex.visited = self.clock;
            if vertex.parent == a {
                break;
            }
            a = vertex.parent;
        }
        while self.vertices[b.index()].visited != self.clock {
            debug_assert_ne!(self.vertices[b.index()].parent, b, "the nodes are in one class");
            b = self.vertices[b.index()].parent;
        }
        b
    }
}

impl EGraph {
    /// Adds to `literals` the true ones that put each pair of nodes in one class.
    pub fn explain(&mut self, pairs: &[[Node; 2]], literals: &mut Vec<Lit>) {
        self.proofs.goals.extend_from_slice(pairs);
        self.proofs.clock += 1;
        let explanation = self.proofs.clock;
        while let Some([a, b]) = self.proofs.goals.pop() {
            if a == b {
                continue;
            }
            let ancestor = self.proofs.common_ancestor(a, b);
            for mut node in [a, b] {
                while node != ancestor {
                    let vertex = &mut self.proofs.vertices[node.index()];
                    let (parent, why) = (vertex.parent, vertex.why);
                    if std::mem::replace(&mut vertex.explained, explanation) != explanation {
                        self.explain_edge(node, parent, why, literals);
                    }
                    node = parent;
                }
            }
        }
    }

    pub fn explain_conflict(&mut self, conflict: &Conflict, literals: &mut Vec<Lit>) {
        let (a, b, why) = conflict.edge;
        self.explain_edge(a, b, why, literals);
        self.explain(&[[a, conflict.witnesses[0]], [b, conflict.witnesses[1]]], literals);
    }

    fn explain_edge(&mut self, a: Node, b: Node, why: Justification, literals: &mut Vec<Lit>) {
        let (first, second) = match why {
            Justification::Axiom => return,
            Justification::Literal(literal) => return literals.push(literal),
            Justification::Sides(equation) => return self.proofs.goals.push(self.children(equation)),
            Justification::Congruence { crossed: false } => (self.children(a), self.children(b)),
            Justification::Congruence { crossed: true } => {
                (self.children(a), [self.children(b)[1], self.children(b)[0]])
            }
            Justification::Clash { equation, built } => (self.children(equation), built),
        };
        self.proofs.goals.extend([[first[0], second[0]], [first[1], second[1]]]);
    }
}
