//! A line on stderr, for work that lasts long enough to wonder about.
//!
//! The line is not padded to the terminal's width, as progress bars are: the terminal echoes `^C`
//! after it, which would wrap and leave it on the screen.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

const CLEAR_LINE: &str = "\r\x1b[K";
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

struct Work {
    description: String,
    start: Instant,
    is_shown: bool,
}

/// One thread serves all commands, so that a quick one costs only a lock. It ends when this is dropped.
pub struct Progress(Arc<Mutex<Option<Work>>>);

impl Progress {
    pub fn start() -> Self {
        let shared = Arc::new(Mutex::new(None));
        let watched = Arc::downgrade(&shared);
        // Without the thread there is no progress line, and no other loss.
        let _ = thread::Builder::new().spawn(move || {
            while let Some(progress) = watched.upgrade().map(Self) {
                progress.show();
                thread::sleep(TICK);
            }
        });
        Self(shared)
    }

    pub fn begin(&self, description: String) {
        *self.work() = Some(Work { description, start: Instant::now(), is_shown: false });
    }

    /// Clears the line before a response is written.
    pub fn end(&self) {
        if self.work().take().is_some_and(|work| work.is_shown) {
            let _ = io::stderr().write_all(CLEAR_LINE.as_bytes());
        }
    }

    fn show(&self) {
        if let Some(work) = self.work().as_mut().filter(|work| work.start.elapsed() >= PATIENCE) {
            work.is_shown = true;
            let seconds = work.start.elapsed().as_secs_f64();
            let line = format!("{}: {seconds:.1} s. Ctrl-C gives what has been found.", work.description);
            let _ = io::stderr().write_all([CLEAR_LINE, WRAP_OFF, &line, WRAP_ON].concat().as_bytes());
        }
    }

    fn work(&self) -> MutexGuard<'_, Option<Work>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
