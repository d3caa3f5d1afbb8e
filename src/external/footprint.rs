//! The memory that a process group holds, where there is a `/proc` to tell.

use std::fs;
use std::time::{Duration, Instant};

/// Finding the members reads a file for each process of the machine.
const CENSUS_INTERVAL: Duration = Duration::from_millis(100);

pub struct Footprint {
    leader: u32,
    members: Vec<u32>,
    next_census: Instant,
}

impl Footprint {
    pub fn new(leader: u32) -> Self {
        Self { leader, members: vec![leader], next_census: Instant::now() + CENSUS_INTERVAL }
    }

    pub fn bytes(&mut self) -> usize {
        if Instant::now() >= self.next_census {
            let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
            let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
            self.members = processes.filter(|&process| group(process) == Some(self.leader)).collect();
            self.next_census = Instant::now() + CENSUS_INTERVAL;
        }
        self.members.iter().filter_map(|&member| resident_bytes(member)).fold(0, usize::saturating_add)
    }
}

fn group(process: u32) -> Option<u32> {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    // After the name, which may hold anything, come the state, the parent and the group.
    stat.rsplit_once(')')?.1.split_whitespace().nth(2)?.parse().ok()
}

fn resident_bytes(process: u32) -> Option<usize> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    line.split_whitespace().next()?.parse::<usize>().ok()?.checked_mul(1024)
}
