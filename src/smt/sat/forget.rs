//! Deletes the learnt clauses that have been of least use, since each slows propagation.

use super::additions::Late;
use super::{Arena, BINARY, ClauseId, Reason, Sat};
use std::cmp::Reverse;

/// The conflicts between two rounds of forgetting: at first, and more for each round so far.
const FIRST_INTERVAL: u64 = 2_000;
const INTERVAL_GROWTH: u64 = 300;
/// A clause with no more glue than this is never forgotten.
const PRECIOUS_GLUE: u32 = 2;
/// One with no more than this is kept for as long as it takes part in conflicts.
const GOOD_GLUE: u32 = 6;

impl Sat {
    /// There must be no conflict, and nothing to propagate.
    pub fn forget_if_due(&mut self) {
        let (rounds, last) = self.forgotten;
        if self.conflicts < last + FIRST_INTERVAL + INTERVAL_GROWTH * rounds {
            return;
        }
        self.forgotten = (rounds + 1, self.conflicts);
        let mut doomed = self.least_useful(last as u32).into_iter().peekable();
        let mut old = std::mem::take(&mut self.arena);
        self.arena = old.move_out(|arena, clause| {
            let is_doomed = doomed.next_if_eq(&clause).is_some();
            let is_satisfied = || arena.literals(clause).iter().any(|&literal| self.fixed_value(literal) == Some(true));
            self.is_reason(arena, clause) || !(is_doomed || is_satisfied())
        });
        self.follow_moves(&old);
    }

    /// Half of those that may go, in the order of the arena.
    fn least_useful(&self, last_round: u32) -> Vec<ClauseId> {
        let arena = &self.arena;
        let is_idle = |clause| arena.last_use(clause) < last_round;
        let may_go = |&clause: &ClauseId| arena.glue(clause) > if is_idle(clause) { PRECIOUS_GLUE } else { GOOD_GLUE };
        let mut clauses: Vec<ClauseId> = arena.clauses().filter(may_go).collect();
        clauses.sort_by_key(|&clause| (arena.last_use(clause), Reverse(arena.glue(clause))));
        clauses.truncate(clauses.len() / 2);
        clauses.sort_unstable_by_key(|clause| clause.0);
        clauses
    }

    fn is_reason(&self, arena: &Arena, clause: ClauseId) -> bool {
        let first = arena.literals(clause)[0];
        let variable = self.variables[first.variable()];
        self.value(first) == Some(true) && variable.level > 0 && variable.reason == Reason::Clause(clause)
    }

    fn follow_moves(&mut self, old: &Arena) {
        let moves = |clause: &mut ClauseId| old.forward(*clause).map(|moved| *clause = moved).is_some();
        for watches in &mut self.watches {
            watches.retain_mut(|watch| watch.clause == BINARY || moves(&mut watch.clause));
        }
        for literal in &self.trail {
            let reason = &mut self.variables[literal.variable()].reason;
            if let Reason::Clause(clause) = reason
                && !moves(clause)
            {
                *reason = Reason::None;
            }
        }
        self.late.current.retain_mut(|(late, _)| if let Late::Long(clause) = late { moves(clause) } else { true });
    }
}
