//! A backtrackable congruence closure with offsets (Nieuwenhuis and Oliveras).
//!
//! Applications are curried, so a signature is two classes and an offset. Equations are nodes too:
//! one that is congruent to a false equation is false, which propagates disequalities.
//!
//! The signature table is never undone. An entry counts only while its node still has that
//! signature, and the entry that some earlier state needs cannot be overwritten before that state
//! is left, so backtracking touches no hash table.
//!
//! Nodes can be added at any time, and stay. Backtracking past an addition undoes it and then makes it again.

use super::offset::{Offset, Offsets};
use super::proof::{Justification, Proofs};
use crate::smt::Lit;
use crate::util::id_type;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

id_type!(Node);

impl Node {
    pub const TRUE: Self = Self::new(0);
    pub const FALSE: Self = Self::new(1);
    /// Every numeral is an offset from it.
    pub const ZERO: Self = Self::new(2);
}

/// Stale signatures are swept out once there are this many for each node.
const SIGNATURES_PER_NODE: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Leaf,
    Application,
    Equation,
}

/// A member of a class that is built by a constructor. Different constructors never meet.
#[derive(Clone, Copy)]
pub struct Built {
    pub node: Node,
    pub constructor: Node,
}

struct Member {
    root: Node,
    /// The next member of its class, in a ring.
    next: Node,
    /// Its value, less that of its root.
    offset: Offset,
    children: [Node; 2],
    shape: Shape,
    /// Whether it stands for its signature in the table.
    is_listed: bool,
    literal: Option<Lit>,
}

/// What is kept at a root.
#[derive(Default)]
struct Class {
    parents: Vec<Node>,
    size: u32,
    built: Option<Built>,
}

enum Change {
    Merged { absorbed: Node, edge: [Node; 2], parents: u32, took_constructor: bool },
    Unlisted(Node),
    Added(Addition),
}

#[derive(Clone, Copy)]
enum Addition {
    /// With whether it became a parent of its children.
    Compound(Node, bool),
    Shifted {
        node: Node,
        base: Node,
        constant: Offset,
    },
    Axiom([Node; 2]),
}

type Signature = (Node, Node, Offset);

/// The equality that could not be added, and two nodes that show why.
pub struct Conflict {
    pub edge: (Node, Node, Justification),
    pub witnesses: [Node; 2],
}

pub struct EGraph {
    members: Vec<Member>,
    classes: Vec<Class>,
    /// For applications and for equations.
    signatures: [FxHashMap<Signature, Node>; 2],
    pub offsets: Offsets,
    pub proofs: Proofs,
    pending: VecDeque<(Node, Node, Justification)>,
    trail: Vec<Change>,
    /// Literals whose nodes have joined `true` or `false`.
    pub implied: Vec<Lit>,
}

impl Default for EGraph {
    fn default() -> Self {
        let mut graph = Self {
            members: Vec::new(),
            classes: Vec::new(),
            signatures: Default::default(),
            offsets: Offsets::default(),
            proofs: Proofs::default(),
            pending: VecDeque::new(),
            trail: Vec::new(),
            implied: Vec::new(),
        };
        for node in [Node::TRUE, Node::FALSE] {
            graph.leaf();
            graph.set_constructor(node, node);
        }
        graph.leaf();
        graph
    }
}

impl EGraph {
    pub fn leaf(&mut self) -> Node {
        let node = Node::new(self.members.len());
        let (root, next, children) = (node, node, [node; 2]);
        self.members.push(Member {
            root,
            next,
            offset: Offset::ZERO,
            children,
            shape: Shape::Leaf,
            is_listed: false,
            literal: None,
        });
        self.classes.push(Class { size: 1, ..Class::default() });
        self.proofs.add_node();
        node
    }

    pub fn compound(&mut self, shape: Shape, children: [Node; 2]) -> Node {
        let node = self.leaf();
        let member = &mut self.members[node.index()];
        (member.shape, member.children) = (shape, children);
        self.add(Addition::Compound(node, false));
        node
    }

    /// A node for `base` plus a constant.
    pub fn shifted(&mut self, base: Node, constant: &BigInt) -> Node {
        let (node, constant) = (self.leaf(), self.offsets.intern(constant));
        self.add(Addition::Shifted { node, base, constant });
        node
    }

    /// Makes two nodes equal for good, at the next [`close`](Self::close).
    pub fn add_axiom(&mut self, sides: [Node; 2]) {
        self.add(Addition::Axiom(sides));
    }

    fn add(&mut self, addition: Addition) {
        self.trail.push(Change::Added(addition));
        match addition {
            Addition::Compound(node, _) => {
                self.members[node.index()].is_listed = true;
                let place = self.trail.len() - 1;
                let is_parent = self.relist(node);
                self.trail[place] = Change::Added(Addition::Compound(node, is_parent));
                for child in self.children(node).into_iter().filter(|_| is_parent) {
                    let root = self.root(child);
                    self.classes[root.index()].parents.push(node);
                }
            }
            Addition::Shifted { node, base, constant } => {
                let (root, offset) = self.position(base);
                let offset = self.offsets.add(offset, constant);
                self.relabel(node, root, offset);
                self.swap_rings(node, root);
                let class = &mut self.classes[root.index()];
                class.size += 1;
                let parents = class.parents.len() as u32;
                self.trail.push(Change::Merged {
                    absorbed: node,
                    edge: [node, base],
                    parents,
                    took_constructor: false,
                });
                self.proofs.link(node, base, Justification::Axiom);
            }
            Addition::Axiom([a, b]) => self.equate(a, b, Justification::Axiom),
        }
    }

    /// `node` must be new.
    pub fn set_constructor(&mut self, node: Node, constructor: Node) {
        self.classes[node.index()].built = Some(Built { node, constructor });
    }

    /// `node` must be new.
    pub fn set_literal(&mut self, node: Node, literal: Lit) {
        self.members[node.index()].literal = Some(literal);
    }

    /// Makes all that has happened permanent.
    pub fn commit(&mut self) {
        self.trail.clear();
        if self.signatures.iter().map(FxHashMap::len).sum::<usize>() > SIGNATURES_PER_NODE * self.members.len() {
            for shape in [Shape::Application, Shape::Equation] {
                let mut table = std::mem::take(self.table(shape));
                table.retain(|&signature, &mut node| self.stands_for(node, signature));
                *self.table(shape) = table;
            }
        }
    }
}

impl EGraph {
    #[inline]
    pub fn root(&self, node: Node) -> Node {
        self.members[node.index()].root
    }

    /// Two nodes are equal just if they have the same position.
    #[inline]
    pub fn position(&self, node: Node) -> (Node, Offset) {
        let member = &self.members[node.index()];
        (member.root, member.offset)
    }

    pub fn children(&self, node: Node) -> [Node; 2] {
        self.members[node.index()].children
    }

    pub fn shape(&self, node: Node) -> Shape {
        self.members[node.index()].shape
    }

    pub fn built(&self, node: Node) -> Option<Built> {
        self.classes[self.root(node).index()].built
    }

    /// The arguments of a curried application.
    pub fn arguments(&self, mut node: Node) -> Vec<Node> {
        let mut arguments = Vec::new();
        while self.shape(node) == Shape::Application {
            let [function, argument] = self.children(node);
            arguments.push(argument);
            node = function;
        }
        arguments.reverse();
        arguments
    }

    /// Takes effect at the next [`close`](Self::close).
    #[inline]
    pub fn equate(&mut self, a: Node, b: Node, why: Justification) {
        self.pending.push_back((a, b, why));
    }

    pub fn is_idle(&self) -> bool {
        self.pending.is_empty() && self.implied.is_empty()
    }

    pub fn close(&mut self) -> Result<(), Conflict> {
        while let Some((a, b, why)) = self.pending.pop_front() {
            self.merge(a, b, why)?;
        }
        Ok(())
    }

    fn merge(&mut self, mut a: Node, mut b: Node, why: Justification) -> Result<(), Conflict> {
        let (mut absorbed, mut kept) = (self.root(a), self.root(b));
        if absorbed == kept {
            let agree = self.position(a) == self.position(b);
            return if agree { Ok(()) } else { Err(Conflict { edge: (a, b, why), witnesses: [a, a] }) };
        }
        if let (Some(first), Some(second)) = (self.built(a), self.built(b))
            && first.constructor != second.constructor
        {
            return Err(Conflict { edge: (a, b, why), witnesses: [first.node, second.node] });
        }
        if self.weight(absorbed) > self.weight(kept) {
            (a, b, absorbed, kept) = (b, a, kept, absorbed);
        }
        self.proofs.link(a, b, why);
        let shift = self.offsets.subtract(self.members[b.index()].offset, self.members[a.index()].offset);
        self.relabel(absorbed, kept, shift);
        self.swap_rings(absorbed, kept);
        let Class { parents, size, built } = std::mem::take(&mut self.classes[absorbed.index()]);
        let class = &mut self.classes[kept.index()];
        let took_constructor = class.built.is_none() && built.is_some();
        self.trail.push(Change::Merged {
            absorbed,
            edge: [a, b],
            parents: class.parents.len() as u32,
            took_constructor,
        });
        class.size += size;
        class.built = class.built.or(built);
        for &parent in &parents {
            if self.members[parent.index()].is_listed && self.relist(parent) {
                self.classes[kept.index()].parents.push(parent);
            }
        }
        self.classes[absorbed.index()] = Class { parents, size, built };
        Ok(())
    }

    /// The cost of absorbing a class. The truth values stay roots.
    fn weight(&self, root: Node) -> usize {
        let class = &self.classes[root.index()];
        if root <= Node::FALSE { usize::MAX } else { class.size as usize + 4 * class.parents.len() }
    }

    fn relabel(&mut self, ring: Node, root: Node, shift: Offset) {
        let mut node = ring;
        loop {
            let member = &mut self.members[node.index()];
            member.root = root;
            if shift != Offset::ZERO {
                member.offset = self.offsets.add(member.offset, shift);
            }
            if root <= Node::FALSE {
                self.implied.extend(member.literal.map(|literal| literal.apply_sign(root == Node::TRUE)));
            }
            node = member.next;
            if node == ring {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn swap_rings(&mut self, a: Node, b: Node) {
        let next = self.members[a.index()].next;
        self.members[a.index()].next = std::mem::replace(&mut self.members[b.index()].next, next);
    }

    fn table(&mut self, shape: Shape) -> &mut FxHashMap<Signature, Node> {
        &mut self.signatures[usize::from(shape == Shape::Equation)]
    }

    #[inline]
    fn signature(&mut self, node: Node) -> Signature {
        let [left, right] = self.children(node).map(|child| self.position(child));
        let (left, right) =
            if self.shape(node) == Shape::Equation && left.0 > right.0 { (right, left) } else { (left, right) };
        (left.0, right.0, if left.1 == Offset::ZERO { right.1 } else { self.offsets.subtract(right.1, left.1) })
    }

    fn stands_for(&mut self, node: Node, signature: Signature) -> bool {
        self.members[node.index()].is_listed && self.signature(node) == signature
    }

    /// Files a compound under its current signature. Says whether it is still listed: if not, its
    /// value is settled, or another node stands for it.
    fn relist(&mut self, node: Node) -> bool {
        let (shape, signature) = (self.shape(node), self.signature(node));
        let settled = if shape == Shape::Equation { self.settle_equation(node, signature) } else { None };
        let (other, why) = match settled {
            Some(settled) => settled,
            None => {
                let other = *self.table(shape).entry(signature).or_insert(node);
                if other == node {
                    return true;
                }
                if !self.stands_for(other, signature) {
                    self.table(shape).insert(signature, node);
                    return true;
                }
                let crossed = self.root(self.children(node)[0]) != self.root(self.children(other)[0]);
                (other, Justification::Congruence { crossed })
            }
        };
        self.members[node.index()].is_listed = false;
        self.trail.push(Change::Unlisted(node));
        if self.position(node) != self.position(other) {
            self.equate(node, other, why);
        }
        false
    }

    fn settle_equation(&self, equation: Node, (left, right, offset): Signature) -> Option<(Node, Justification)> {
        if left == right {
            return Some((
                if offset == Offset::ZERO { Node::TRUE } else { Node::FALSE },
                Justification::Sides(equation),
            ));
        }
        let [first, second] = self.children(equation);
        let (first, second) = (self.built(first)?, self.built(second)?);
        let why = Justification::Clash { equation, built: [first.node, second.node] };
        (first.constructor != second.constructor).then_some((Node::FALSE, why))
    }

    /// Whether two nodes are known to be equal, or known to differ.
    pub fn decides(&mut self, a: Node, b: Node) -> Option<bool> {
        let (a, b) = if self.root(a) <= self.root(b) { (a, b) } else { (b, a) };
        if self.root(a) == self.root(b) {
            return Some(self.position(a) == self.position(b));
        }
        let signature = (self.root(a), self.root(b), self.offsets.subtract(self.position(b).1, self.position(a).1));
        let equation = self.table(Shape::Equation).get(&signature).copied();
        let is_denied = equation.is_some_and(|e| self.stands_for(e, signature) && self.root(e) == Node::FALSE);
        let clashes = self.built(a).zip(self.built(b)).is_some_and(|(a, b)| a.constructor != b.constructor);
        (is_denied || clashes).then_some(false)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.pending.clear();
        self.implied.clear();
        let mut additions = Vec::new();
        while self.trail.len() > mark {
            match self.trail.pop().expect("a change past the mark") {
                Change::Unlisted(node) => self.members[node.index()].is_listed = true,
                Change::Added(addition) => {
                    if let Addition::Compound(node, is_parent) = addition {
                        self.members[node.index()].is_listed = false;
                        for child in self.children(node).into_iter().filter(|_| is_parent) {
                            let root = self.root(child);
                            self.classes[root.index()].parents.pop();
                        }
                    }
                    additions.push(addition);
                }
                Change::Merged { absorbed, edge, parents, took_constructor } => {
                    let (kept, shift) = self.position(absorbed);
                    let size = self.classes[absorbed.index()].size;
                    let class = &mut self.classes[kept.index()];
                    class.parents.truncate(parents as usize);
                    class.size -= size;
                    class.built = class.built.filter(|_| !took_constructor);
                    self.swap_rings(absorbed, kept);
                    let back = self.offsets.subtract(Offset::ZERO, shift);
                    self.relabel(absorbed, absorbed, back);
                    self.proofs.unlink(edge);
                }
            }
        }
        additions.into_iter().rev().for_each(|addition| self.add(addition));
    }
}
