//! Responses in SMT-LIB syntax.

use super::{Answer, Culprit, on_one_line};
use std::fmt::Display;

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("({})", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" "))
}

/// A list in the layout of Z3's models.
pub fn list_of_lines(items: Vec<String>) -> String {
    format!("(\n{})", items.iter().map(|item| format!("  {item}\n")).collect::<String>())
}

pub fn error(message: &str) -> String {
    format!("(error \"{}\")", on_one_line(message).replace('"', "\"\""))
}

/// A line may hold a quoted symbol with a line end in it, which must not end the comment.
pub fn comments(lines: &[String]) -> String {
    let lines = lines.iter().flat_map(|line| line.split('\n'));
    lines.map(|line| if line.is_empty() { ";\n".into() } else { format!("; {}\n", on_one_line(line)) }).collect()
}

pub fn explanation(answer: &Answer) -> String {
    let mut text = format!("(explanation\n  :status {}", answer.status());
    text.extend(answer.reason().map(|reason| format!("\n  :reason {reason}")));
    if answer.is_auto {
        text += &entries(":abducibles", &answer.abducibles);
    }
    text += &entries(":implicates", &answer.implicates());
    text += &entries(":hypotheses", &answer.hypotheses());
    text.extend(answer.because.as_deref().map(because));
    text + ")"
}

/// An attribute of a response, with an entry a line.
pub fn entries(keyword: &str, entries: &[String]) -> String {
    format!("\n  {keyword} ({})", String::from_iter(entries.iter().map(|entry| format!("\n    {entry}"))))
}

pub fn because(lists: &[Vec<Culprit>]) -> String {
    entries(":because", &Vec::from_iter(lists.iter().map(|culprits| list(culprits.iter().map(culprit)))))
}

fn culprit(culprit: &Culprit) -> &dyn Display {
    match culprit {
        Culprit::Name(name) => name,
        Culprit::Line(line) => line,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atoms::{AtomLiteral, Cube};
    use crate::explain::{Explanation, Reason, Status};

    fn text(status: Status, hypotheses: Vec<Cube>) -> String {
        let abducibles = ["a", "(f b)", "p"].map(String::from).into();
        explanation(&Answer {
            explanation: Explanation { status, hypotheses },
            abducibles,
            is_auto: false,
            because: None,
        })
    }

    #[test]
    fn each_implicate_negates_its_hypothesis() {
        let equal = AtomLiteral::equality(0, 1, true);
        let not_p = AtomLiteral::boolean(2, false);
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
        let emitted = ["(= |a\nb| c)", "", "|\r|"].map(String::from);
        assert_eq!(comments(&emitted), "; (= |a\n; b| c)\n;\n; |\\u{d}|\n");
    }
}
