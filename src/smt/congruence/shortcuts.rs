//! Transitivity on demand: new equations for the steps that explanations keep taking.
//!
//! Clause learning can only speak of the atoms that it has. If `a = b = c` and `a = d = c` are both
//! possible, every learnt clause is learnt once for each, and a chain of such choices is exponential.
//! An atom for `a = c`, which explanations use in place of either path, makes it linear.

use super::egraph::Node;
use crate::smt::Lit;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// How often two nodes must be two steps apart in an explanation before they get an equation.
const USES_BEFORE_EQUATION: u32 = 20;

/// A true equation between two nodes that were in one class already.
#[derive(Clone, Copy)]
pub struct Shortcut {
    pub to: Node,
    pub literal: Lit,
    /// Its position on the SAT solver's trail.
    pub time: usize,
}

#[derive(Default)]
pub struct Shortcuts {
    /// By node.
    from: Vec<SmallVec<[Shortcut; 1]>>,
    trail: Vec<([Node; 2], usize)>,
    uses: FxHashMap<[Node; 2], u32>,
    /// The pairs that have earned an equation.
    pub wanted: Vec<[Node; 2]>,
}

impl Shortcuts {
    pub fn add(&mut self, [a, b]: [Node; 2], literal: Lit, time: usize) {
        self.from.resize(self.from.len().max(a.max(b).index() + 1), SmallVec::new());
        self.from[a.index()].push(Shortcut { to: b, literal, time });
        self.from[b.index()].push(Shortcut { to: a, literal, time });
        self.trail.push(([a, b], time));
    }

    /// Forgets those from `time` on.
    pub fn undo(&mut self, time: usize) {
        while let Some((ends, _)) = self.trail.pop_if(|(_, added)| *added >= time) {
            for end in ends {
                self.from[end.index()].pop();
            }
        }
    }

    /// Oldest first.
    pub fn from(&self, node: Node) -> &[Shortcut] {
        self.from.get(node.index()).map_or(&[], SmallVec::as_slice)
    }

    pub fn count_use(&mut self, a: Node, b: Node) {
        let ends = [a.min(b), a.max(b)];
        let uses = self.uses.entry(ends).or_default();
        *uses = uses.saturating_add(1);
        if *uses == USES_BEFORE_EQUATION {
            self.wanted.push(ends);
        }
    }
}
