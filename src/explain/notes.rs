//! What the engines have to say beside the answer.

use super::{Report, Shortfall};
use std::time::Instant;

/// The name of each engine, and of its time.
pub const SATURATION: [&str; 2] = ["saturation", "saturation-ms"];
pub const SEARCH: [&str; 2] = ["search", "search-ms"];
pub const INSTANTIATION: [&str; 2] = ["instantiation", "instantiation-ms"];
pub const SOLVER: [&str; 2] = ["solver", "solver-ms"];

#[derive(Default)]
pub struct Notes {
    pub emitted: Vec<String>,
    statistics: Vec<(&'static str, String)>,
}

impl Notes {
    /// Names an engine, and times its work.
    pub fn engine<R>(&mut self, [engine, time]: [&'static str; 2], work: impl FnOnce(&mut Self) -> R) -> R {
        self.statistics.push(("engine", engine.into()));
        self.timed(time, work)
    }

    pub fn count<const N: usize>(&mut self, names: [&'static str; N], counts: [u64; N]) {
        self.statistics.extend(names.into_iter().zip(counts.map(|count| count.to_string())));
    }

    /// Names axioms, each with its number of instances.
    pub fn busiest(&mut self, axioms: Vec<(String, usize)>) {
        let entries = Vec::from_iter(axioms.iter().map(|(name, count)| format!("({count} {name})")));
        self.statistics.extend((!entries.is_empty()).then(|| ("busiest-axioms", format!("({})", entries.join(" ")))));
    }

    pub fn timed<R>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> R) -> R {
        let start = Instant::now();
        let result = work(self);
        let micros = start.elapsed().as_micros();
        self.statistics.push((name, format!("{}.{:03}", micros / 1000, micros % 1000)));
        result
    }

    pub(super) fn report<Answer>(self, answer: Answer, shortfall: Option<Shortfall>) -> Report<Answer> {
        let gap = match shortfall {
            Some(Shortfall::Gap(gap) | Shortfall::Paused(gap)) => Some(gap.to_string()),
            _ => None,
        };
        Report { answer, emitted: self.emitted, statistics: self.statistics, gap, disagreements: Vec::new() }
    }
}
