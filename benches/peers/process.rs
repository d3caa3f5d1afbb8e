//! Measures one whole process, under a cap on its time.

use anyhow::{Context, Result, ensure};
use std::io::{self, BufReader};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    pub peak_bytes: u64,
}

impl Cost {
    pub fn milliseconds(self) -> f64 {
        self.time.as_secs_f64() * 1000.0
    }

    pub fn peak_mebibytes(self) -> f64 {
        self.peak_bytes as f64 / f64::from(1 << 20)
    }
}

/// Starts `command`, lets `talk` use its pipes, and waits for its end. `None` if the cap killed it.
pub fn measure<T>(
    mut command: Command,
    cap: Duration,
    talk: impl FnOnce(ChildStdin, &mut BufReader<ChildStdout>) -> Result<T>,
) -> Result<Option<(Cost, T)>> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let input = child.stdin.take().expect("stdin is piped");
    let mut output = BufReader::new(child.stdout.take().expect("stdout is piped"));

    // The watchdog sleeps rather than polls, since a run can take under a millisecond.
    let (done, until_done) = mpsc::channel::<()>();
    let watchdog = thread::spawn(move || {
        let capped = until_done.recv_timeout(cap) == Err(RecvTimeoutError::Timeout);
        let killed = if capped { child.kill() } else { Ok(()) };
        killed.and_then(|()| child.wait4()).map(|usage| (capped, usage))
    });
    let answer = talk(input, &mut output);
    // stdout closes when the process exits.
    let drained = io::copy(&mut output, &mut io::sink());
    let time = start.elapsed();
    drop(done);

    let (capped, usage) = watchdog.join().expect("the watchdog does not panic")?;
    if capped {
        return Ok(None);
    }
    let answer = answer.with_context(|| format!("{command:?} failed"))?;
    drained?;
    ensure!(usage.status.success(), "{command:?} ended with {}", usage.status);
    Ok(Some((Cost { time, peak_bytes: usage.rusage.maxrss }, answer)))
}
