//! The time and memory that one command may use.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// What ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Exhausted {
    #[error("the time ran out")]
    Time,
    #[error("the memory ran out")]
    Memory,
    #[error("the command was interrupted")]
    Interrupted,
    /// Only a check has a limit on its ticks, from Z3's `:rlimit`.
    #[error("the resource limit was reached")]
    Ticks,
}

/// Asking the system for the memory in use costs far more than reading the clock.
const MEMORY_POLL: Duration = Duration::from_millis(10);
/// The time for each step that tidies what was found, once the budget has run out.
const GRACE: Duration = Duration::from_millis(50);
const TICKS_PER_CHECK: u64 = 64;

/// A handle: its clones share one budget. Once exhausted, it stays so.
#[derive(Clone)]
pub struct Budget(Rc<State>);

struct State {
    deadline: Option<Instant>,
    memory_bytes: usize,
    interrupt: Option<Arc<AtomicBool>>,
    /// Resident memory at the first poll, so that a library's host is not charged.
    baseline: Cell<Option<usize>>,
    next_poll: Cell<Instant>,
    ticks: Cell<u64>,
    max_ticks: Cell<u64>,
    /// The count of ticks at which the work that [`Budget::within_ticks`] runs must stop.
    last_tick: Cell<u64>,
    /// Whether that, and nothing else, is what has run out.
    is_overdrawn: Cell<bool>,
    is_bounded: Cell<bool>,
    exhausted: Cell<Option<Exhausted>>,
}

impl Budget {
    pub fn new(timeout: Option<Duration>, memory_bytes: usize, interrupt: Option<Arc<AtomicBool>>) -> Self {
        let now = Instant::now();
        Self(Rc::new(State {
            deadline: timeout.and_then(|timeout| now.checked_add(timeout)),
            memory_bytes,
            interrupt,
            baseline: Cell::new(None),
            next_poll: Cell::new(now + MEMORY_POLL),
            ticks: Cell::new(0),
            max_ticks: Cell::new(u64::MAX),
            last_tick: Cell::new(u64::MAX),
            is_overdrawn: Cell::new(false),
            is_bounded: Cell::new(false),
            exhausted: Cell::new(None),
        }))
    }

    pub fn unlimited() -> Self {
        Self::new(None, usize::MAX, None)
    }

    /// Unlike the clock, this limit stops the work at the same point on every run.
    pub fn with_max_ticks(self, ticks: Option<u64>) -> Self {
        self.0.max_ticks.set(ticks.unwrap_or(u64::MAX));
        self
    }

    pub fn ticks(&self) -> u64 {
        self.0.ticks.get()
    }

    /// Says whether the work on quantifiers must be bounded, even where more of it would decide them.
    pub fn bounded(self, is_bounded: bool) -> Self {
        self.0.is_bounded.set(is_bounded);
        self
    }

    pub fn is_bounded(&self) -> bool {
        self.0.is_bounded.get()
    }

    /// This budget, or a brief new one if it has run out.
    pub fn or_grace(&self) -> Self {
        if self.check().is_ok() { self.clone() } else { Self::new(Some(GRACE), self.0.memory_bytes, None) }
    }

    pub fn check(&self) -> Result<(), Exhausted> {
        #[cfg(test)]
        self.burn_fuse();
        let state = &self.0;
        if state.exhausted.get().is_none() {
            let now = Instant::now();
            if state.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                state.exhausted.set(Some(Exhausted::Interrupted));
            } else if state.ticks.get() > state.max_ticks.get() {
                state.exhausted.set(Some(Exhausted::Ticks));
            } else if state.deadline.is_some_and(|deadline| now >= deadline) {
                state.exhausted.set(Some(Exhausted::Time));
            } else if state.ticks.get() >= state.last_tick.get() {
                state.is_overdrawn.set(true);
                state.exhausted.set(Some(Exhausted::Ticks));
            } else if now >= state.next_poll.get() {
                state.next_poll.set(now + MEMORY_POLL);
                self.poll_memory();
            }
        }
        state.exhausted.get().map_or(Ok(()), Err)
    }

    /// Whether some check has failed. If so, work was cut short, and what it left must not be used again.
    pub fn has_run_out(&self) -> bool {
        self.0.exhausted.get().is_some()
    }

    /// A [`check`](Self::check) that is cheap enough for inner loops, since most calls skip it.
    #[inline]
    pub fn tick(&self) -> Result<(), Exhausted> {
        self.spend(1)
    }

    /// So many ticks at once.
    #[inline]
    pub fn spend(&self, ticks: u64) -> Result<(), Exhausted> {
        #[cfg(test)]
        self.burn_fuse();
        let before = self.0.ticks.replace(self.0.ticks.get() + ticks);
        let is_due = before % TICKS_PER_CHECK + ticks >= TICKS_PER_CHECK;
        if is_due { self.check() } else { self.0.exhausted.get().map_or(Ok(()), Err) }
    }

    /// Runs `work`, but fails it after about so many ticks. It then gives `None`, and the budget is
    /// as good as before. What `work` has left half done must not be used again.
    pub fn within_ticks<R>(
        &self,
        ticks: u64,
        work: impl FnOnce() -> Result<R, Exhausted>,
    ) -> Result<Option<R>, Exhausted> {
        let state = &self.0;
        self.tick()?;
        let outer = state.last_tick.replace(state.last_tick.get().min(self.ticks().saturating_add(ticks)));
        let result = work();
        state.last_tick.set(outer);
        if state.is_overdrawn.take() {
            state.exhausted.set(None);
            return Ok(None);
        }
        result.map(Some)
    }

    /// Checks the memory of another process that works for this command.
    pub fn check_child(&self, bytes: usize) -> Result<(), Exhausted> {
        if bytes > self.0.memory_bytes && self.0.exhausted.get().is_none() {
            self.0.exhausted.set(Some(Exhausted::Memory));
        }
        self.check()
    }

    fn poll_memory(&self) {
        let Some(usage) = memory_stats::memory_stats() else { return };
        let baseline = self.0.baseline.get().unwrap_or(usage.physical_mem);
        self.0.baseline.set(Some(baseline));
        if usage.physical_mem.saturating_sub(baseline) > self.0.memory_bytes {
            self.0.exhausted.set(Some(Exhausted::Memory));
        }
    }
}

/// Lets a test make a budget run out at an exact tick, with no clock.
#[cfg(test)]
pub mod fuse {
    use super::{Budget, Cell, Exhausted};

    thread_local! {
        static TICKS: Cell<u64> = const { Cell::new(0) };
        static LAST_TICK: Cell<u64> = const { Cell::new(u64::MAX) };
    }

    /// Runs `work`, in which the time runs out for whichever budget takes the `tick`-th tick or check.
    /// Also returns how many there were.
    pub fn blowing_at<R>(tick: u64, work: impl FnOnce() -> R) -> (R, u64) {
        TICKS.set(0);
        LAST_TICK.set(tick);
        let result = work();
        LAST_TICK.set(u64::MAX);
        (result, TICKS.get())
    }

    impl Budget {
        pub(super) fn burn_fuse(&self) {
            TICKS.set(TICKS.get() + 1);
            // Code may rely on an unlimited budget to last.
            if TICKS.get() == LAST_TICK.get() && self.0.memory_bytes < usize::MAX {
                self.0.is_overdrawn.set(false);
                self.0.exhausted.set(Some(Exhausted::Time));
            }
        }
    }
}
