//! Clauses of three or more literals, side by side in one vector.

use super::Lit;

/// Where a clause starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseId(pub(super) u32);

/// Before its literals, a clause has its length, its glue and its last use.
const HEADER: usize = 3;

/// The glue of a learnt clause is the number of decision levels in it. The others have 0, and are kept for good.
#[derive(Default)]
pub struct Arena(Vec<Lit>);

impl Arena {
    pub fn add(&mut self, literals: &[Lit], glue: u32, now: u32) -> ClauseId {
        let clause = ClauseId(self.0.len() as u32);
        self.0.extend_from_slice(&[Lit(literals.len() as u32), Lit(glue), Lit(now)]);
        self.0.extend_from_slice(literals);
        clause
    }

    #[inline]
    pub fn literals(&self, clause: ClauseId) -> &[Lit] {
        let start = clause.0 as usize;
        &self.0[start + HEADER..start + HEADER + self.0[start].index()]
    }

    #[inline]
    pub fn literals_mut(&mut self, clause: ClauseId) -> &mut [Lit] {
        let start = clause.0 as usize;
        let length = self.0[start].index();
        &mut self.0[start + HEADER..start + HEADER + length]
    }

    /// The literals, and for a clause that is kept for good, where the last search for a watch ended.
    #[inline]
    pub fn literals_and_cursor(&mut self, clause: ClauseId) -> (&mut [Lit], Option<&mut u32>) {
        let start = clause.0 as usize;
        let length = self.0[start].index();
        let (header, literals) = self.0[start..start + HEADER + length].split_at_mut(HEADER);
        let is_permanent = header[1].0 == 0;
        (literals, is_permanent.then(|| &mut header[2].0))
    }

    pub fn glue(&self, clause: ClauseId) -> u32 {
        self.0[clause.0 as usize + 1].0
    }

    /// The number of conflicts when a learnt clause last took part in one.
    pub fn last_use(&self, clause: ClauseId) -> u32 {
        self.0[clause.0 as usize + 2].0
    }

    pub fn record_use(&mut self, clause: ClauseId, glue: u32, now: u32) {
        self.0[clause.0 as usize + 1] = Lit(glue);
        self.0[clause.0 as usize + 2] = Lit(now);
    }

    pub fn clauses(&self) -> impl Iterator<Item = ClauseId> {
        let next = |&start: &usize| Some(start + HEADER + self.0.get(start)?.index());
        std::iter::successors(Some(0), next)
            .take_while(|&start| start < self.0.len())
            .map(|start| ClauseId(start as u32))
    }

    /// Moves the clauses to keep into a new arena. This one then only says where they have gone.
    pub fn move_out(&mut self, mut keeps: impl FnMut(&Self, ClauseId) -> bool) -> Self {
        let (mut kept, mut start) = (Self(Vec::with_capacity(self.0.len())), 0);
        while start < self.0.len() {
            let end = start + HEADER + self.0[start].index();
            let mut address = u32::MAX;
            if keeps(self, ClauseId(start as u32)) {
                address = kept.0.len() as u32;
                kept.0.extend_from_slice(&self.0[start..end]);
            }
            self.0[start + 1] = Lit(address);
            start = end;
        }
        kept
    }

    /// After [`move_out`](Self::move_out).
    pub fn forward(&self, clause: ClauseId) -> Option<ClauseId> {
        Some(ClauseId(self.glue(clause))).filter(|moved| moved.0 != u32::MAX)
    }
}
