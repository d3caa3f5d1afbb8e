//! Unit propagation, by two watched literals a clause.

use super::{BINARY, ClauseId, Lit, Reason, Sat, Watch};

/// In a longer clause, the search for a watch goes on from where the last ended. Else it would be quadratic.
const LONG_CLAUSE: usize = 32;

impl Sat {
    /// Runs until nothing follows, or there is a conflict.
    pub fn propagate(&mut self) {
        self.revisit_late_clauses();
        while !self.has_conflict
            && let Some(&literal) = self.trail.get(self.propagated)
        {
            self.propagated += 1;
            if !self.watches[(!literal).index()].is_empty() {
                self.visit_watches(!literal);
            }
        }
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Lit) {
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        let (mut next, mut kept) = (0, 0);
        while let Some(&watch) = watches.get(next) {
            next += 1;
            watches[kept] = watch;
            kept += 1;
            let blocker = self.values[watch.blocker.index()];
            if blocker == Some(true) {
                continue;
            }
            if watch.clause == BINARY {
                if blocker.is_none() {
                    self.assign(watch.blocker, Reason::Binary(falsified));
                    continue;
                }
                self.set_conflict([falsified, watch.blocker]);
                break;
            }
            let (literals, cursor) = self.arena.literals_and_cursor(watch.clause);
            let other = Lit(literals[0].0 ^ literals[1].0 ^ falsified.0);
            let value = self.values[other.index()];
            watches[kept - 1].blocker = other;
            if value == Some(true) {
                continue;
            }
            (literals[0], literals[1]) = (other, falsified);
            if let Some(place) = find_watch(&literals[2..], cursor, &self.values) {
                literals.swap(1, place + 2);
                self.watches[literals[1].index()].push(Watch { blocker: other, clause: watch.clause });
                kept -= 1;
            } else if value.is_none() {
                self.assign(other, Reason::Clause(watch.clause));
            } else {
                self.set_conflict_to(watch.clause);
                break;
            }
        }
        if next < watches.len() {
            watches.copy_within(next.., kept);
        }
        watches.truncate(watches.len() - (next - kept));
        self.watches[falsified.index()] = watches;
    }

    pub(super) fn set_conflict_to(&mut self, clause: ClauseId) {
        if !std::mem::replace(&mut self.has_conflict, true) {
            self.conflict.clear();
            self.conflict.extend_from_slice(self.arena.literals(clause));
            self.record_use(clause);
        }
    }

    /// Watches the first two literals. Returns where the clause is kept.
    pub(super) fn attach(&mut self, literals: &[Lit], glue: u32) -> ClauseId {
        let now = if glue == 0 { 0 } else { self.conflicts as u32 };
        let clause = if literals.len() == 2 { BINARY } else { self.arena.add(literals, glue, now) };
        self.watches[literals[0].index()].push(Watch { blocker: literals[1], clause });
        self.watches[literals[1].index()].push(Watch { blocker: literals[0], clause });
        clause
    }
}

/// The place of a literal that is not false.
#[inline]
fn find_watch(literals: &[Lit], cursor: Option<&mut u32>, values: &[Option<bool>]) -> Option<usize> {
    let is_open = |literal: &Lit| values[literal.index()] != Some(false);
    let Some(cursor) = cursor.filter(|_| literals.len() > LONG_CLAUSE) else {
        return literals.iter().position(is_open);
    };
    let (before, after) = literals.split_at(*cursor as usize);
    let place =
        after.iter().position(is_open).map(|place| before.len() + place).or_else(|| before.iter().position(is_open))?;
    *cursor = place as u32;
    Some(place)
}
