//! Puts off a signal that ends the process until the running command has ended its solver.
//!
//! The solver has a process group of its own, so the signal does not reach it, and it would work on
//! for nobody. An idle one ends by itself, when its input does.

use signal_hook::consts::SIGTERM;
use signal_hook::{flag, low_level};
use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

pub struct Termination {
    is_idle: Arc<AtomicBool>,
    /// The signal that has been put off, or 0.
    pending: Arc<AtomicUsize>,
}

fn signals() -> Vec<c_int> {
    // `nohup` ignores a hang-up, which a handler would undo. It never leaves stderr on a terminal.
    #[cfg(unix)]
    if std::io::IsTerminal::is_terminal(&std::io::stderr()) {
        return vec![SIGTERM, signal_hook::consts::SIGHUP];
    }
    vec![SIGTERM]
}

impl Termination {
    pub fn install(interrupt: Arc<AtomicBool>) -> Self {
        let (is_idle, pending) = (Arc::new(AtomicBool::new(true)), Arc::new(AtomicUsize::new(0)));
        for signal in signals() {
            // If a handler is refused, the signal still ends the process.
            let _ = flag::register_conditional_default(signal, is_idle.clone())
                .and_then(|_| flag::register_usize(signal, pending.clone(), signal as usize))
                .and_then(|_| flag::register(signal, interrupt.clone()));
        }
        Self { is_idle, pending }
    }

    pub fn work_begins(&self) {
        self.is_idle.store(false, SeqCst);
    }

    pub fn work_ends(&self) {
        self.is_idle.store(true, SeqCst);
        if let signal @ 1.. = self.pending.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as c_int);
        }
    }
}
