//! How much work a search may do. It is counted, not timed, so that answers are reproducible.

use super::cost::Cost;
use crate::oracle::Choice;

#[derive(Clone, Copy)]
pub struct Bounds {
    /// If so, a check that finds no proof may well use all of its steps, and costs far more than one that does.
    pub is_quantified: bool,
    /// The steps for a conjunct of the goal.
    pub conjunct: u64,
    /// For a candidate that the goal has led to, and for showing that a hypothesis contradicts the assumptions.
    pub likely: u64,
    /// For any other check.
    pub unlikely: u64,
    /// The steps of one pass over the candidates: in all, and once it has found a hypothesis.
    pub pass: u64,
    pub rest_of_pass: u64,
    /// The checks to find the weakest bound on one term.
    pub bisections: usize,
    /// A candidate that costs so much more than the best hypothesis is not worth a check.
    pub margin: Cost,
}

const GROUND: Bounds = Bounds {
    is_quantified: false,
    conjunct: 1_000_000,
    likely: 10_000,
    unlikely: 10_000,
    pass: 100_000,
    rest_of_pass: 20_000,
    bisections: 80,
    margin: 30,
};
/// The built-in solver keeps its instances from one check to the next.
const BUILTIN: Bounds = Bounds {
    is_quantified: true,
    conjunct: 2_000,
    likely: 1_200,
    unlikely: 450,
    pass: 9_000,
    rest_of_pass: 1_600,
    bisections: 4,
    margin: 20,
};
const EXTERNAL: Bounds =
    Bounds { conjunct: 2_000, likely: 1_500, unlikely: 600, pass: 12_000, rest_of_pass: 4_000, ..BUILTIN };

impl Bounds {
    pub fn new(choice: &Choice, is_quantified: bool) -> Self {
        match choice {
            _ if !is_quantified => GROUND,
            Choice::Builtin => BUILTIN,
            Choice::External(_) => EXTERNAL,
        }
    }

    /// For `factor` times as many hypotheses.
    pub fn widened(self, factor: usize) -> Self {
        let factor = factor.min(1_000);
        let [pass, rest_of_pass] = [self.pass, self.rest_of_pass].map(|steps| steps * factor as u64);
        Self { pass, rest_of_pass, margin: self.margin * factor as Cost, ..self }
    }
}
