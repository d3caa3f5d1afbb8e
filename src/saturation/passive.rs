//! The clauses that wait to be given.
//!
//! The lightest goes first, but every few turns the oldest does. That makes the loop fair.

use super::a_clauses::Guard;
use super::clause::{Clause, ClauseId, Literal};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const TURNS_PER_OLDEST: usize = 12;

/// The active clauses that a clause was inferred from. If one is deleted, so may the clause be.
pub type Parents = Option<[ClauseId; 2]>;

#[derive(Default)]
pub struct Passive {
    /// By id. A slot is emptied when its clause is given.
    clauses: Vec<Option<Box<(Clause, Parents)>>>,
    by_content: FxHashMap<(Vec<Literal>, Guard), ClauseId>,
    by_weight: BinaryHeap<Reverse<(u32, ClauseId)>>,
    oldest: usize,
    turns: usize,
}

impl Passive {
    pub fn len(&self) -> usize {
        self.by_content.len()
    }

    pub fn push(&mut self, clause: Clause, parents: Parents, weight: u32) {
        let id = ClauseId::new(self.clauses.len());
        let known = *self.by_content.entry((clause.body.clone(), clause.guard)).or_insert(id);
        match self.clauses.get_mut(known.index()) {
            // It now stands for two inferences, so it must outlive the parents of either.
            Some(Some(twin)) => twin.1 = None,
            _ => {
                self.clauses.push(Some(Box::new((clause, parents))));
                self.by_weight.push(Reverse((weight, id)));
            }
        }
    }

    pub fn pop(&mut self) -> Option<(ClauseId, Clause, Parents)> {
        self.turns += 1;
        while !self.by_content.is_empty() {
            let id = if self.turns.is_multiple_of(TURNS_PER_OLDEST) {
                self.oldest += 1;
                ClauseId::new(self.oldest - 1)
            } else {
                self.by_weight.pop()?.0.1
            };
            if let Some(waiting) = self.clauses[id.index()].take() {
                let (clause, parents) = *waiting;
                self.by_content.remove(&(clause.body.clone(), clause.guard));
                return Some((id, clause, parents));
            }
        }
        None
    }
}
