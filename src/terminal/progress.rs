//! A spinner on stderr, for work that lasts long enough to wonder about.

use indicatif::{ProgressBar, ProgressStyle};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

struct Work {
    description: String,
    start: Instant,
    spinner: Option<ProgressBar>,
}

/// One thread serves all commands, so that a quick one costs only a lock. It ends when this is dropped.
pub struct Progress(Arc<Mutex<Option<Work>>>);

impl Progress {
    pub fn start() -> Self {
        let shared = Arc::new(Mutex::new(None::<Work>));
        let watched = Arc::downgrade(&shared);
        // Without the thread there is no spinner, and no other loss.
        let _ = thread::Builder::new().spawn(move || {
            while let Some(shared) = watched.upgrade() {
                if let Some(work) = shared.lock().unwrap_or_else(PoisonError::into_inner).as_mut() {
                    work.tick();
                }
                thread::sleep(TICK);
            }
        });
        Self(shared)
    }

    pub fn begin(&self, description: String) {
        self.replace(Some(Work { description, start: Instant::now(), spinner: None }));
    }

    /// Clears the spinner's line before a response is written.
    pub fn end(&self) {
        if let Some(spinner) = self.replace(None).and_then(|work| work.spinner) {
            spinner.finish_and_clear();
        }
    }

    fn replace(&self, work: Option<Work>) -> Option<Work> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), work)
    }
}

impl Work {
    fn tick(&mut self) {
        if self.start.elapsed() < PATIENCE {
            return;
        }
        let spinner = self.spinner.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        });
        let seconds = self.start.elapsed().as_secs();
        spinner.set_message(format!("{}: {seconds} s. Ctrl-C gives what has been found.", self.description));
        spinner.tick();
    }
}
