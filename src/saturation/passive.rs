//! The clauses that wait to be given.
//!
//! The most promising by each measure take turns, but every few turns the oldest goes. That makes the loop fair.

use super::a_clauses::Guard;
use super::clause::{Clause, ClauseId, Literal};
use super::priority::Priorities;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const TURNS_PER_OLDEST: usize = 12;

/// Where a clause comes from.
#[derive(Clone, Copy)]
pub struct Lineage {
    /// The active clauses that it was inferred from. If one is deleted, so may the clause be.
    pub parents: Option<[ClauseId; 2]>,
    /// Whether it is a clause of the input, at most simplified.
    pub is_input: bool,
    /// Whether ground clauses lead to it from one of the input, other than a definition. A negated goal gives those.
    pub is_near_goal: bool,
}

type Content = (SmallVec<[Literal; 1]>, Guard);

#[derive(Default)]
pub struct Passive {
    /// By id. A slot is emptied when its clause is given.
    clauses: Vec<Option<(Clause, Lineage)>>,
    by_content: FxHashMap<Content, ClauseId>,
    by_priority: [BinaryHeap<Reverse<(u32, ClauseId)>>; 2],
    oldest: usize,
    turns: usize,
}

fn content(clause: &Clause) -> Content {
    (SmallVec::from_slice(&clause.body), clause.guard)
}

impl Passive {
    pub fn len(&self) -> usize {
        self.by_content.len()
    }

    pub fn push(&mut self, clause: Clause, lineage: Lineage, priorities: Priorities) {
        let id = ClauseId::new(self.clauses.len());
        let known = *self.by_content.entry(content(&clause)).or_insert(id);
        match self.clauses.get_mut(known.index()) {
            // It now stands for two inferences, so it must outlive the parents of either.
            Some(Some(twin)) => twin.1.parents = None,
            _ => {
                self.clauses.push(Some((clause, lineage)));
                for (queue, priority) in self.by_priority.iter_mut().zip(priorities) {
                    queue.push(Reverse((priority, id)));
                }
            }
        }
    }

    pub fn pop(&mut self) -> Option<(ClauseId, Clause, Lineage)> {
        while !self.by_content.is_empty() {
            let turn = self.turns + 1;
            let id = if turn.is_multiple_of(TURNS_PER_OLDEST) {
                self.oldest += 1;
                ClauseId::new(self.oldest - 1)
            } else {
                self.by_priority[usize::from(turn.is_multiple_of(2))].pop()?.0.1
            };
            if let Some((clause, lineage)) = self.clauses[id.index()].take() {
                self.by_content.remove(&content(&clause));
                return Some((id, clause, lineage));
            }
        }
        None
    }

    /// The clause that was popped has been of use. One that was not costs its queue no turn.
    pub fn next_turn(&mut self) {
        self.turns += 1;
    }
}
