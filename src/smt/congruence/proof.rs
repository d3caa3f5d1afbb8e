//! The proof forest: why two nodes are in one class (Nieuwenhuis and Oliveras).
//!
//! Each merge adds one edge, so the path between two nodes never changes while they stay merged.
//! An explanation made late can thus name only the literals that came before its conclusion.

use super::egraph::{Conflict, EGraph, Node};
use super::shortcuts::Shortcuts;
use crate::smt::Lit;

const SHORTCUTS_TRIED: usize = 4;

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
    /// Its position on the last path that passed here.
    step: u32,
    /// Whether it is a term's node, of a sort for which an equation is an atom and no more.
    is_plain: bool,
    /// The last explanation that used its edge.
    explained: u64,
}

#[derive(Default)]
pub struct Proofs {
    vertices: Vec<Vertex>,
    clock: u64,
    /// Pairs of nodes whose paths are still to be explained.
    goals: Vec<[Node; 2]>,
    path: Vec<Node>,
    other_side: Vec<Node>,
    pub shortcuts: Shortcuts,
}

impl Proofs {
    pub fn add_node(&mut self) {
        let parent = Node::new(self.vertices.len());
        self.vertices.push(Vertex {
            parent,
            why: Justification::Axiom,
            visited: 0,
            step: 0,
            is_plain: false,
            explained: 0,
        });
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

    pub fn set_plain(&mut self, node: Node) {
        self.vertices[node.index()].is_plain = true;
    }

    /// A node that `node` was merged with in one step, or itself at the root of its tree.
    pub fn parent(&self, node: Node) -> Node {
        self.vertices[node.index()].parent
    }

    /// Climbs from both ends in turn, so that the work is that of the path, and not of the depth of the tree.
    /// It stops at a shortcut from before `time` to the other end.
    fn climb(&mut self, ends: [Node; 2], time: usize) {
        self.clock += 2;
        let (marks, mut nodes) = ([self.clock - 1, self.clock], ends.map(Some));
        let mut sides = [&mut self.path, &mut self.other_side];
        sides.iter_mut().for_each(|side| side.clear());
        for side in [0, 1].into_iter().cycle() {
            debug_assert!(nodes != [None; 2], "the nodes are in one class");
            let Some(node) = nodes[side] else { continue };
            let vertex = &mut self.vertices[node.index()];
            if vertex.visited == marks[1 - side] {
                sides[1 - side].truncate(vertex.step as usize + 1);
                break;
            }
            (vertex.visited, vertex.step) = (marks[side], sides[side].len() as u32);
            sides[side].push(node);
            nodes[side] = Some(vertex.parent).filter(|&parent| parent != node);
            let mut shortcuts = self.shortcuts.from(node).iter().take(SHORTCUTS_TRIED);
            if shortcuts.any(|shortcut| shortcut.to == ends[1 - side] && shortcut.time < time) {
                sides[1 - side].clear();
                sides[side].push(ends[1 - side]);
                if side == 1 {
                    std::mem::swap(&mut self.path, &mut self.other_side);
                }
                break;
            }
        }
        self.path.extend(self.other_side.iter().rev());
    }

    /// Sets `path` to the nodes from one end to the other, and marks each with its position there.
    fn find_path(&mut self, ends: [Node; 2], time: usize) {
        self.climb(ends, time);
        self.clock += 1;
        for (step, node) in self.path.iter().enumerate() {
            let vertex = &mut self.vertices[node.index()];
            (vertex.visited, vertex.step) = (self.clock, step as u32);
        }
    }

    /// The furthest step of the path that one literal from before `time` leads to from `step`.
    fn shortcut(&self, step: usize, time: usize) -> Option<(usize, Lit)> {
        let usable = self.shortcuts.from(self.path[step]).iter().take_while(|shortcut| shortcut.time < time);
        let ends = usable.map(|shortcut| (&self.vertices[shortcut.to.index()], shortcut.literal));
        let ahead = ends.filter(|(end, _)| end.visited == self.clock && end.step as usize > step);
        ahead.map(|(end, literal)| (end.step as usize, literal)).max_by_key(|&(step, _)| step)
    }
}

impl EGraph {
    /// Adds to `literals` true ones that put each pair of nodes in one class.
    /// They are from before position `time` of the trail, provided that the merges were.
    pub fn explain(&mut self, pairs: &[[Node; 2]], time: usize, literals: &mut Vec<Lit>) {
        self.proofs.goals.extend_from_slice(pairs);
        self.proofs.clock += 1;
        let explanation = self.proofs.clock;
        while let Some([a, b]) = self.proofs.goals.pop() {
            if a == b {
                continue;
            }
            self.proofs.find_path([a, b], time);
            let (mut step, mut previous) = (0, None);
            while step + 1 < self.proofs.path.len() {
                let (node, next) = (self.proofs.path[step], self.proofs.path[step + 1]);
                if let Some((further, literal)) = self.proofs.shortcut(step, time) {
                    literals.push(literal);
                    step = further;
                } else {
                    let child = if self.proofs.parent(node) == next { node } else { next };
                    let vertex = &mut self.proofs.vertices[child.index()];
                    let (parent, why) = (vertex.parent, vertex.why);
                    if std::mem::replace(&mut vertex.explained, explanation) != explanation {
                        self.explain_edge(child, parent, why, literals);
                    }
                    step += 1;
                }
                let reached = self.proofs.path[step];
                if let Some(start) = previous.replace(node)
                    && self.proofs.vertices[reached.index()].is_plain
                    && self.position(start) == self.position(reached)
                {
                    self.proofs.shortcuts.count_use(start, reached);
                }
            }
        }
    }

    pub fn explain_conflict(&mut self, conflict: &Conflict, literals: &mut Vec<Lit>) {
        let (a, b, why) = conflict.edge;
        self.explain_edge(a, b, why, literals);
        self.explain(&[[a, conflict.witnesses[0]], [b, conflict.witnesses[1]]], usize::MAX, literals);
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
