//! Explanations in plain words.

use super::{Answer, Culprit, infix, on_one_line};
use crate::atoms::{Abducible, Atom, AtomLiteral};
use crate::explain::{Reason, Status};

/// `gap` is the cause of an incomplete theory.
pub fn explanation(answer: &Answer, gap: Option<&str>) -> String {
    let terms: Vec<String> = answer.abducibles.iter().map(|spelling| infix::side(spelling)).collect();
    let hypotheses = &answer.explanation.hypotheses;
    let because = |position: usize| answer.because.as_ref().map(|lists| contradicted(&lists[position]));
    let mut lines = Vec::new();
    if let Status::Unsat { inconsistent_assumptions } = answer.explanation.status {
        lines.push(if inconsistent_assumptions { INCONSISTENT } else { PROVED }.into());
        lines.extend(because(0).map(|culprits| format!("The proof uses {culprits}.")));
    } else {
        if answer.is_auto {
            lines
                .push(format!("Terms considered: {}", if terms.is_empty() { "none".into() } else { terms.join(", ") }));
        }
        lines.push(headline(answer.explanation.status, hypotheses.len()).into());
        for (position, literals) in hypotheses.iter().enumerate() {
            let culprits = because(position).map(|culprits| format!("    (the proof then uses {culprits})"));
            lines.push(format!(
                "  {}. {}{}",
                position + 1,
                conjunction(literals, &terms),
                culprits.unwrap_or_default()
            ));
        }
        match answer.explanation.status {
            Status::Partial(reason) => lines.extend(shortfall(reason, gap, !hypotheses.is_empty())),
            _ if hypotheses.is_empty() => lines.push(TRY_OTHER_TERMS.into()),
            _ => {}
        }
    }
    lines.iter().map(|line| on_one_line(line)).collect::<Vec<_>>().join("\n")
}

pub const PROVED: &str = "The proof goes through as it is: no hypothesis is missing.";
const INCONSISTENT: &str = "The assumptions contradict each other, so they prove any goal. Mend them first.";
const TRY_OTHER_TERMS: &str =
    "Try other terms, such as fields, array reads and conditions, or look for a mistake in the goal.";

fn headline(status: Status, count: usize) -> &'static str {
    match (status, count) {
        (Status::Complete, 0) => "The proof fails, and no hypothesis about these terms closes it.",
        (Status::Complete, 1) => "The proof fails. Assuming this closes it:",
        (Status::Complete, _) => "The proof fails. Assuming any one of these closes it:",
        (_, 0) => "No hypothesis is listed, but there may be some.",
        (_, 1) => "Assuming this closes the proof:",
        _ => "Assuming any one of these closes the proof:",
    }
}

fn shortfall(reason: Reason, gap: Option<&str>, has_entries: bool) -> Vec<String> {
    let (cause, remedy) = match reason {
        Reason::Limit => ("the limit was reached", "Raise the limit to see more."),
        Reason::Timeout => ("time ran out", "Try fewer terms, or a longer timeout."),
        Reason::Memory => ("memory ran out", "Try fewer terms, or more --memory."),
        Reason::Interrupted => ("the command was interrupted", "Try fewer terms, or let it run."),
        Reason::IncompleteTheory => (
            gap.unwrap_or("the script is beyond the supported theories"),
            "Try --solver with a solver that decides it.",
        ),
    };
    let mut lines = vec![format!("The answer is partial: {cause}. {remedy}")];
    if has_entries && reason != Reason::Limit {
        lines.push("An entry may be stronger than it need be, or contradict the assumptions.".into());
    }
    lines
}

fn conjunction(literals: &[AtomLiteral], terms: &[String]) -> String {
    let term = |k: Abducible| &terms[k as usize];
    let show = |literal: &AtomLiteral| match (literal.atom(), literal.is_positive()) {
        (Atom::Boolean(p), true) => term(p).clone(),
        (Atom::Boolean(p), false) => format!("not {}", term(p)),
        (Atom::Equal(a, b), true) => format!("{} = {}", term(a), term(b)),
        (Atom::Equal(a, b), false) => format!("{} ≠ {}", term(a), term(b)),
        (Atom::AtMost(a, b), true) => format!("{} ≤ {}", term(a), term(b)),
        (Atom::AtMost(a, b), false) => format!("{} < {}", term(b), term(a)),
    };
    literals.iter().map(show).collect::<Vec<_>>().join(" and ")
}

pub fn contradicted(culprits: &[Culprit]) -> String {
    let show = |culprit: &Culprit| match culprit {
        Culprit::Name(name) => name.clone(),
        Culprit::Line(line) => format!("line {line}"),
    };
    if culprits.is_empty() { "no assertion".into() } else { culprits.iter().map(show).collect::<Vec<_>>().join(", ") }
}
