//! A term's generation is the cost of the cheapest chain of instances that has led to it. The script's own have 0.

use crate::logic::{Pool, TermId};

const UNKNOWN: u32 = u32::MAX;

/// By term.
#[derive(Default)]
pub struct Generations(Vec<u32>);

impl Generations {
    #[inline]
    pub fn of(&self, term: TermId) -> u32 {
        self.0.get(term.index()).copied().filter(|&generation| generation != UNKNOWN).unwrap_or(0)
    }

    #[inline]
    fn entry(&mut self, term: TermId) -> &mut u32 {
        if self.0.len() <= term.index() {
            self.0.resize(term.index() + 1, UNKNOWN);
        }
        &mut self.0[term.index()]
    }

    #[inline]
    pub fn lower(&mut self, term: TermId, generation: u32) {
        let entry = self.entry(term);
        *entry = generation.min(*entry);
    }

    /// For the terms that an instance has added to the pool, which had `before` terms.
    pub fn set_new(&mut self, pool: &Pool, before: usize, generation: u32) {
        (before..pool.checkpoint().terms).for_each(|term| self.lower(TermId::new(term), generation));
    }

    /// A term that no instance made is as old as its youngest argument.
    pub fn inherit(&mut self, pool: &Pool, term: TermId) {
        if *self.entry(term) == UNKNOWN {
            *self.entry(term) = pool.arguments(term).iter().map(|&argument| self.of(argument)).max().unwrap_or(0);
        }
    }
}
