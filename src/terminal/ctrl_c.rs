//! Ctrl-C, with no thread.
//!
//! While an engine works, the signal sets a flag that the engine polls. At any other time there is
//! nothing to save, and a read that is blocked would never see the flag, so the process exits.

use signal_hook::consts::SIGINT;
use signal_hook::flag;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

const EXIT_STATUS: i32 = 130;

pub struct CtrlC {
    pressed: Arc<AtomicBool>,
    exits: Arc<AtomicBool>,
    /// At a prompt, Ctrl-C never ends the run.
    has_prompt: bool,
}

impl CtrlC {
    pub fn install(has_prompt: bool) -> Self {
        let (pressed, exits) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(!has_prompt)));
        // If a handler is refused, Ctrl-C still ends the process.
        let _ = flag::register_conditional_shutdown(SIGINT, EXIT_STATUS, exits.clone())
            .and_then(|_| flag::register(SIGINT, pressed.clone()));
        Self { pressed, exits, has_prompt }
    }

    pub fn flag(&self) -> Arc<AtomicBool> {
        self.pressed.clone()
    }

    pub fn work_begins(&self) {
        self.exits.store(false, SeqCst);
    }

    /// After one Ctrl-C, a second must not cut off the partial answer.
    pub fn work_ends(&self) {
        self.exits.store(!self.has_prompt && !self.pressed.load(SeqCst), SeqCst);
    }

    /// Whether the run goes on, with this Ctrl-C forgotten.
    pub fn resume(&self) -> bool {
        self.pressed.store(!self.has_prompt, SeqCst);
        self.has_prompt
    }
}
