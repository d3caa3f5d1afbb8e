//! A child process that is spoken to over pipes, and that never outlives its owner.
//!
//! A thread serves each pipe, so that a child that neither reads nor writes cannot block a command
//! past its budget.

use super::Trouble;
use super::footprint::Footprint;
use crate::budget::Budget;
use crate::syntax::{Reader, abridge};
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);
/// How long a child that has closed its output gets to end by itself.
const LAST_WORDS: Duration = Duration::from_millis(100);
/// How long the last reply of a child that has exited may take to be read.
const PATIENCE_AFTER_EXIT: Duration = Duration::from_secs(1);
const MAX_COMPLAINT_BYTES: u64 = 4096;
/// A child that talks unasked must wait, or it would fill the memory between two commands.
const MAX_UNREAD_REPLIES: usize = 64;

pub struct Process {
    program: String,
    child: Child,
    input: Sender<String>,
    /// An S-expression each, or the cause why the output is none.
    replies: Receiver<Result<String, String>>,
    complaint: Receiver<String>,
    footprint: Footprint,
    next_poll: Instant,
}

impl Process {
    pub fn start(command: &[String]) -> Result<Self, Trouble> {
        let (program, arguments) = command.split_first().ok_or_else(|| Trouble::Command(String::new()))?;
        Self::spawn(program, arguments).map_err(|cause| Trouble::Start { program: program.clone(), cause })
    }

    fn spawn(program: &str, arguments: &[String]) -> io::Result<Self> {
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // A group of its own, so that a wrapper script's children can be ended with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut stdin), Some(stdout), Some(mut stderr)) = pipes else { unreachable!("all three are piped") };
        let ((input, texts), (complain, complaint)) = (channel::<String>(), channel());
        let (reply, replies) = sync_channel(MAX_UNREAD_REPLIES);
        let (footprint, next_poll) = (Footprint::new(child.id()), Instant::now() + POLL);
        let process = Self { program: program.into(), child, input, replies, complaint, footprint, next_poll };
        thread::Builder::new().spawn(move || texts.iter().try_for_each(|text| stdin.write_all(text.as_bytes())))?;
        thread::Builder::new().spawn(move || {
            let mut reader = Reader::new(stdout);
            while let Ok(Some(sexp)) = reader.read()
                && reply.send(sexp.map(|sexp| sexp.text().into()).map_err(|fault| fault.cause.to_string())).is_ok()
            {
            }
        })?;
        thread::Builder::new().spawn(move || {
            let mut start = Vec::new();
            let _ = stderr.by_ref().take(MAX_COMPLAINT_BYTES).read_to_end(&mut start);
            let _ = complain.send(String::from_utf8_lossy(&start).into_owned());
            io::copy(&mut stderr, &mut io::sink())
        })?;
        Ok(process)
    }

    /// If the child has died, the next reply says so.
    pub fn send(&self, text: String) {
        let _ = self.input.send(text);
    }

    pub fn reply(&mut self, budget: &Budget) -> Result<String, Trouble> {
        let mut ended: Option<Instant> = None;
        loop {
            budget.check()?;
            if Instant::now() >= self.next_poll {
                self.next_poll = Instant::now() + POLL;
                budget.check_child(self.footprint.bytes())?;
            }
            match self.replies.recv_timeout(POLL) {
                Ok(Ok(reply)) => return Ok(reply),
                Ok(Err(cause)) => return Err(self.death(&format!("its output is not SMT-LIB: {cause}"))),
                Err(RecvTimeoutError::Disconnected) => return Err(self.death("it closed its output")),
                // A wrapper's other children may hold the output open.
                Err(RecvTimeoutError::Timeout) if self.has_ended() => {
                    if ended.get_or_insert_with(Instant::now).elapsed() > PATIENCE_AFTER_EXIT {
                        return Err(self.death("it exited"));
                    }
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    pub fn unexpected(&self, reply: &str) -> Trouble {
        Trouble::Reply { program: self.program.clone(), reply: reply.chars().take(300).collect() }
    }

    /// It leaves the child to be waited for, so that its id is not given away.
    #[cfg(unix)]
    fn has_ended(&mut self) -> bool {
        use rustix::process::{Pid, WaitId, WaitIdOptions, waitid};
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        matches!(waitid(WaitId::Pid(Pid::from_child(&self.child)), options), Ok(Some(_)))
    }

    #[cfg(not(unix))]
    fn has_ended(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(Some(_)))
    }

    fn death(&mut self, symptom: &str) -> Trouble {
        let complaint = self.complaint.recv_timeout(LAST_WORDS).unwrap_or_default();
        let mut detail = symptom.to_owned();
        if let Some(line) = complaint.lines().find(|line| !line.trim().is_empty()) {
            detail += &format!("; it said: {}", abridge(line));
        }
        Trouble::Died { program: self.program.clone(), detail }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // The child has not been waited for, so its id is still its own.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.child),
            rustix::process::Signal::KILL,
        );
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
