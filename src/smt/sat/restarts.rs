//! When to take back all decisions: once recent learnt clauses are worse than usual (Audemard and Simon).

use super::Sat;

/// Each restart makes the theories redo their work, so restarts are rarer than in a pure SAT solver.
const MIN_CONFLICTS: u64 = 50;
const MARGIN: f64 = 1.1;
/// The number of conflicts that each average looks back over.
const RECENT: f64 = 32.0;
const USUAL: f64 = 4096.0;
const FIRST_SHUFFLE: u64 = 1_000;

#[derive(Default)]
pub(super) struct Restarts {
    conflicts: f64,
    since_restart: u64,
    recent_glue: f64,
    usual_glue: f64,
    /// The number of conflicts at which the order of the variables is next forgotten.
    next_shuffle: Option<u64>,
}

impl Restarts {
    pub fn record(&mut self, glue: u32) {
        self.conflicts += 1.0;
        self.since_restart += 1;
        self.recent_glue += (f64::from(glue) - self.recent_glue) / self.conflicts.min(RECENT);
        self.usual_glue += (f64::from(glue) - self.usual_glue) / self.conflicts.min(USUAL);
    }
}

impl Sat {
    /// From now on, some restarts forget the order of the variables too.
    ///
    /// In a circuit, the search can settle on the bits of the data and try their values one by one. Those conflicts
    /// then keep the same variables first.
    pub fn expect_circuits(&mut self) {
        self.restarts.next_shuffle.get_or_insert(self.conflicts + FIRST_SHUFFLE);
    }

    /// Whether to restart now. If so, the next restart is counted from here.
    pub fn take_restart(&mut self) -> bool {
        let Restarts { since_restart, recent_glue, usual_glue, next_shuffle, .. } = &mut self.restarts;
        let mut is_due = *since_restart >= MIN_CONFLICTS && *recent_glue > MARGIN * *usual_glue;
        if let Some(next) = next_shuffle.as_mut().filter(|next| **next <= self.conflicts) {
            (*next, is_due) = (self.conflicts + self.conflicts / 2, true);
            self.order.shuffle(self.conflicts);
        }
        if is_due {
            *since_restart = 0;
        }
        is_due
    }
}
