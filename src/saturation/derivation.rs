//! The record of how each clause was derived. It is kept only when it is to be printed.

use super::clause::Literal;
use crate::atoms::{AtomLiteral, Cube};
use crate::util::id_type;

id_type!(
    /// A line of the derivation.
    Step
);

pub struct Line {
    pub literals: Vec<Literal>,
    pub guard: Cube,
    pub rule: &'static str,
    pub premises: Vec<Step>,
}

pub struct Derivation(Option<Vec<Line>>);

impl Derivation {
    pub fn new(is_kept: bool) -> Self {
        Self(is_kept.then(Vec::new))
    }

    pub fn record(
        &mut self,
        literals: &[Literal],
        guard: &[AtomLiteral],
        rule: &'static str,
        premises: &[Step],
    ) -> Step {
        let Some(lines) = &mut self.0 else { return Step::new(0) };
        lines.push(Line { literals: literals.into(), guard: guard.into(), rule, premises: premises.into() });
        Step::new(lines.len() - 1)
    }

    pub fn is_kept(&self) -> bool {
        self.0.is_some()
    }

    pub fn lines(&self) -> &[Line] {
        self.0.as_deref().unwrap_or_default()
    }

    /// The steps that `conclusions` rest on, themselves included, in order.
    pub fn ancestors(&self, conclusions: impl IntoIterator<Item = Step>) -> Vec<Step> {
        let mut needed = vec![false; self.lines().len()];
        let mut pending = Vec::from_iter(conclusions);
        while let Some(step) = pending.pop() {
            if !std::mem::replace(&mut needed[step.index()], true) {
                pending.extend(&self.lines()[step.index()].premises);
            }
        }
        (0..needed.len()).filter(|&k| needed[k]).map(Step::new).collect()
    }
}
