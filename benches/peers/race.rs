//! Runs the contenders in turn on one case, keeps each one's best run, and checks that they agree.

use crate::contender::Contender;
use crate::process::Cost;
use anyhow::{Result, ensure};
use std::collections::BTreeMap;
use std::time::Duration;

const MOST_RUNS: usize = 7;
/// Noise matters less to a long run, so a contender that has used this much is not run again.
const ENOUGH_TIME: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Sat,
    Unsat,
}

impl Verdict {
    pub fn parse(response: &str) -> Option<Self> {
        match response.trim() {
            "sat" => Some(Self::Sat),
            "unsat" => Some(Self::Unsat),
            _ => None,
        }
    }
}

pub struct Race {
    pub cap: Duration,
    /// For each contender that took part: `None` if it did not finish.
    pub best: BTreeMap<Contender, Option<Cost>>,
}

impl Race {
    /// `attempt` gives a run's cost and its verdicts, or `None` if it did not finish.
    pub fn run<Verdicts: PartialEq>(
        contenders: &[Contender],
        cap: Duration,
        attempt: impl Fn(Contender) -> Result<Option<(Cost, Verdicts)>>,
    ) -> Result<Self> {
        let mut best: BTreeMap<_, Option<Cost>> = contenders.iter().map(|&contender| (contender, None)).collect();
        let mut spent = vec![Duration::ZERO; contenders.len()];
        let mut first_answer = None;
        for _ in 0..MOST_RUNS {
            for (&contender, spent) in contenders.iter().zip(&mut spent).filter(|(_, spent)| **spent < ENOUGH_TIME) {
                let Some((cost, verdicts)) = attempt(contender)? else {
                    *spent = ENOUGH_TIME;
                    continue;
                };
                match &first_answer {
                    None => first_answer = Some((contender, verdicts)),
                    Some((first, expected)) => {
                        ensure!(verdicts == *expected, "{} and {} disagree", first.name(), contender.name());
                    }
                }
                *spent += cost.time;
                if best[&contender].is_none_or(|best| cost.time < best.time) {
                    best.insert(contender, Some(cost));
                }
            }
        }
        Ok(Self { cap, best })
    }

    pub fn cost(&self, contender: Contender) -> Option<Cost> {
        *self.best.get(&contender)?
    }

    /// Not finishing never helps whysat: its run counts as twice the cap, while a peer's gives no ratio.
    pub fn ratio(&self, ours: Contender, peer: Contender) -> Option<f64> {
        let time = self.cost(ours).map_or(2 * self.cap, |cost| cost.time);
        Some(time.div_duration_f64(self.cost(peer)?.time))
    }
}
