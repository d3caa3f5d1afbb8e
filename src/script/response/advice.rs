//! Suggestions in the user's own words, and in each format.

use super::text::{PROVED, contradicted};
use super::{Culprit, answer, infix, json, on_one_line, smt2};
use crate::explain::Reason;
use serde_json::{Value, json};

/// Its formulas are SMT-LIB texts.
pub struct Advice {
    pub is_proved: bool,
    pub reason: Option<Reason>,
    /// The script's `:boogie-vc-id`.
    pub name: Option<String>,
    /// Names and sorts.
    pub variables: Vec<(String, String)>,
    pub unproved: Vec<String>,
    pub hypotheses: Vec<String>,
    /// A list for each hypothesis.
    pub because: Option<Vec<Vec<Culprit>>>,
}

impl Advice {
    fn status(&self) -> &'static str {
        match (self.is_proved, self.hypotheses.is_empty()) {
            (true, _) => "unsat",
            (false, true) => "none",
            (false, false) => "found",
        }
    }

    fn declarations(&self) -> Vec<String> {
        self.variables.iter().map(|(name, sort)| format!("({name} {sort})")).collect()
    }

    pub(super) fn smt2(&self) -> String {
        let mut text = format!("(suggestions\n  :status {}", self.status());
        text.extend(self.reason.map(|reason| format!("\n  :reason {}", answer::reason(reason))));
        text.extend(self.name.iter().map(|name| format!("\n  :name {name}")));
        if !self.variables.is_empty() {
            text += &format!("\n  :variables {}", smt2::list(self.declarations()));
        }
        text += &smt2::entries(":unproved", &self.unproved);
        text += &smt2::entries(":hypotheses", &self.hypotheses);
        text.extend(self.because.as_deref().map(smt2::because));
        text + ")"
    }

    pub(super) fn json(&self) -> Value {
        let mut object = json!({ "status": self.status() });
        if let Some(reason) = self.reason {
            object["reason"] = answer::reason(reason).into();
        }
        if let Some(name) = &self.name {
            object["name"] = json!(name);
        }
        if !self.variables.is_empty() {
            object["variables"] = json!(self.variables);
        }
        object["unproved"] = json!(self.unproved);
        object["hypotheses"] = json!(self.hypotheses);
        if let Some(because) = &self.because {
            object["because"] = json::because(because);
        }
        object
    }

    /// `gap` is what the solver could not see the meaning of.
    pub(super) fn text(&self, gap: Option<&str>) -> String {
        if self.is_proved {
            return PROVED.into();
        }
        let mut lines = Vec::new();
        if !self.unproved.is_empty() {
            let place = self.name.as_ref().map(|name| format!(" in {name}")).unwrap_or_default();
            let names = Vec::from_iter(self.variables.iter().map(|(name, _)| &**name)).join(", ");
            let scope = if names.is_empty() { names } else { format!(", for all {names}") };
            lines.push(format!("Not proved{place}{scope}:"));
            lines.extend(self.unproved.iter().map(|conjunct| format!("  {}", infix::formula(conjunct))));
        }
        lines.push(String::from(match self.hypotheses.len() {
            0 => "No hypothesis was found.",
            1 => "Assuming this closes the proof:",
            _ => "Assuming any one of these closes the proof, likeliest first:",
        }));
        for (position, hypothesis) in self.hypotheses.iter().enumerate() {
            let uses = |lists: &Vec<Vec<_>>| format!("    (the proof then uses {})", contradicted(&lists[position]));
            let because = self.because.as_ref().map(uses).unwrap_or_default();
            lines.push(format!("  {}. {}{because}", position + 1, infix::formula(hypothesis)));
        }
        lines.extend(self.remedy(gap));
        lines.iter().map(|line| on_one_line(line)).collect::<Vec<_>>().join("\n")
    }

    fn remedy(&self, gap: Option<&str>) -> Option<String> {
        Some(match (self.reason, gap) {
            (Some(Reason::Memory), _) => "The search was cut short: memory ran out. Try more --memory.".into(),
            (Some(Reason::Interrupted), _) => "The search was interrupted.".into(),
            (Some(_), _) => "The search was cut short: time ran out. Try a longer timeout.".into(),
            (None, Some(gap)) => format!("There may be better ones: {gap}. Try --solver z3."),
            (None, None) if self.hypotheses.is_empty() => "Look for a mistake in the goal, or in the program.".into(),
            (None, None) => return None,
        })
    }
}
