//! The text of responses.

use crate::explain::{Explanation, HypothesisLiteral, Reason, Report, Status, Verdict};

/// What one command has to say.
#[derive(Default)]
pub struct Response {
    /// Whole lines.
    pub text: String,
    pub statistics: Vec<(&'static str, String)>,
    pub gap: Option<String>,
}

impl Response {
    pub fn line(text: &str) -> Self {
        Self { text: format!("{text}\n"), ..Self::default() }
    }

    pub fn unsupported() -> Self {
        Self::line("unsupported")
    }

    pub fn error(message: &str) -> Self {
        Self::line(&format!("(error \"{}\")", on_one_line(message).replace('"', "\"\"")))
    }

    pub fn verdict(report: Report<Verdict>) -> Self {
        let word = match report.answer {
            Verdict::Sat => "sat",
            Verdict::Unsat => "unsat",
            Verdict::Unknown(_) => "unknown",
        };
        Self::reported(word, report)
    }

    /// `abducibles` holds their texts.
    pub fn explanation(report: Report<Explanation>, abducibles: &[String]) -> Self {
        Self::reported(&explanation_text(&report.answer, abducibles), report)
    }

    fn reported<Answer>(answer: &str, report: Report<Answer>) -> Self {
        let comments: String = report.emitted.iter().map(|line| comment(&format!("{line}\n"))).collect();
        Self { text: format!("{comments}{answer}\n"), statistics: report.statistics, gap: report.gap }
    }
}

/// Makes each line of `text` a comment.
pub fn comment(text: &str) -> String {
    text.lines().map(|line| if line.is_empty() { ";\n".into() } else { format!("; {}\n", on_one_line(line)) }).collect()
}

/// Escapes control characters as SMT-LIB's strings do: clients read a line, and terminals obey them.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() { line.extend(character.escape_unicode()) } else { line.push(character) }
    }
    line
}

fn explanation_text(explanation: &Explanation, abducibles: &[String]) -> String {
    let status = match explanation.status {
        Status::Complete => "complete",
        Status::Unsat { inconsistent_assumptions: false } => "unsat",
        Status::Unsat { inconsistent_assumptions: true } => "unsat\n  :reason inconsistent-assumptions",
        Status::Partial(Reason::Timeout) => "partial\n  :reason timeout",
        Status::Partial(Reason::Memory) => "partial\n  :reason memory",
        Status::Partial(Reason::Interrupted) => "partial\n  :reason interrupted",
        Status::Partial(Reason::Limit) => "partial\n  :reason limit",
        Status::Partial(Reason::IncompleteTheory) => "partial\n  :reason incomplete-theory",
    };
    let entries = |negated| -> String {
        explanation
            .hypotheses
            .iter()
            .map(|literals| format!("\n    {}", entry(literals, negated, abducibles)))
            .collect()
    };
    format!("(explanation\n  :status {status}\n  :implicates ({})\n  :hypotheses ({}))", entries(true), entries(false))
}

/// A hypothesis or, if `negated`, its implicate.
fn entry(literals: &[HypothesisLiteral], negated: bool, abducibles: &[String]) -> String {
    let show = |literal: &HypothesisLiteral| {
        let left = &abducibles[literal.left];
        let atom = literal.right.map_or_else(|| left.clone(), |right| format!("(= {left} {})", abducibles[right]));
        if literal.positive == negated { format!("(not {atom})") } else { atom }
    };
    let (connective, neutral) = if negated { ("or", "false") } else { ("and", "true") };
    match literals {
        [] => neutral.to_owned(),
        [only] => show(only),
        _ => format!("({connective} {})", literals.iter().map(show).collect::<Vec<_>>().join(" ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(status: Status, hypotheses: Vec<Vec<HypothesisLiteral>>) -> String {
        explanation_text(&Explanation { status, hypotheses }, &["a".into(), "(f b)".into(), "p".into()])
    }

    #[test]
    fn each_implicate_negates_its_hypothesis() {
        let equal = HypothesisLiteral { positive: true, left: 0, right: Some(1) };
        let not_p = HypothesisLiteral { positive: false, left: 2, right: None };
        let expected = "(explanation
  :status complete
  :implicates (
    p
    (or (not (= a (f b))) p))
  :hypotheses (
    (not p)
    (and (= a (f b)) (not p))))";
        assert_eq!(text(Status::Complete, vec![vec![not_p], vec![equal, not_p]]), expected);
    }

    #[test]
    fn empty_lists_and_empty_entries_differ() {
        let partial = "(explanation\n  :status partial\n  :reason timeout\n  :implicates ()\n  :hypotheses ())";
        assert_eq!(text(Status::Partial(Reason::Timeout), vec![]), partial);
        let unsat = "(explanation\n  :status unsat\n  :implicates (\n    false)\n  :hypotheses (\n    true))";
        assert_eq!(text(Status::Unsat { inconsistent_assumptions: false }, vec![vec![]]), unsat);
    }

    #[test]
    fn emitted_lines_stay_comments() {
        let emitted = vec!["(= |a\nb| c)".into(), String::new(), "|\r|".into()];
        let report =
            Report { answer: Verdict::Sat, emitted, statistics: Vec::new(), gap: None, disagreements: Vec::new() };
        assert_eq!(Response::verdict(report).text, "; (= |a\n; b| c)\n;\n; |\\u{d}|\nsat\n");
    }
}
