//! An error for a person: its source line, a caret, and what may have been meant.

use super::screen::is_dumb;
use super::suggestion::suggest;
use crate::fault::Cause;
use crate::script::{Mistake, escape_controls};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::env;

/// The characters shown on each side of an error. A generated script may be one huge line.
const CONTEXT: usize = 60;

pub fn renderer() -> Renderer {
    let is_plain = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) || is_dumb();
    if is_plain { Renderer::plain() } else { Renderer::styled() }
}

pub fn render(mistake: &Mistake, renderer: &Renderer) -> String {
    let visible = |text: &str| escape_controls(text, &['\t']);
    let mut group = Group::with_title(Level::ERROR.primary_title(visible(&mistake.cause.to_string())));
    // An error in a flag is not in the line.
    if !matches!(mistake.cause, Cause::InText { .. }) {
        let (before, after) = (visible(&end_of_line(mistake.around.0)), visible(&start_of_line(mistake.around.1)));
        let caret = AnnotationKind::Primary.span(before.len()..before.len() + token_length(&after));
        group = group.element(Snippet::source(before + &after).line_start(mistake.line).annotation(caret));
    }
    if let Some(name) = suggest(mistake.cause, mistake.stack) {
        group = group.element(Level::HELP.message(format!("did you mean `{}`?", visible(&name))));
    }
    renderer.render(&[group])
}

fn start_of_line(text: &str) -> String {
    clipped(text.chars()).into_iter().collect()
}

fn end_of_line(text: &str) -> String {
    clipped(text.chars().rev()).into_iter().rev().collect()
}

fn clipped(characters: impl Iterator<Item = char>) -> Vec<char> {
    let mut kept: Vec<char> = characters.take_while(|&character| character != '\n').take(CONTEXT + 1).collect();
    if kept.len() > CONTEXT {
        kept.splice(CONTEXT.., ['.'; 3]);
    }
    kept
}

/// The bytes to underline at the start of `text`: a word, or else one character.
fn token_length(text: &str) -> usize {
    let word = text.find(|character: char| character.is_whitespace() || "();".contains(character));
    word.unwrap_or(text.len()).max(text.chars().next().map_or(0, char::len_utf8))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::AssertionStack;
    use proptest::prelude::*;

    fn rendered(before: &str, after: &str) -> String {
        let cause = Cause::Unknown { kind: "command", name: "asert".into() };
        let mistake = Mistake { cause: &cause, line: 7, around: (before, after), stack: &AssertionStack::default() };
        render(&mistake, &Renderer::plain())
    }

    #[test]
    fn the_caret_is_under_the_word() {
        let expected = "error: unknown command `asert`
  |
7 | (echo \"\\u{1b}é\") (asert p)
  |                   ^^^^^
  |
  = help: did you mean `assert`?";
        assert_eq!(rendered("(push)\n(echo \"\x1bé\") (", "asert p)\n(pop)"), expected);
    }

    proptest! {
        #[test]
        fn any_line_is_shown_briefly_and_inertly(before in "[a (\t\x1b\u{9b}é𝔹漢\u{301}\u{200b}]{0,99}", after in "[a )\t\n\0é漢\u{301}]{0,99}") {
            let text = rendered(&before, &after);
            prop_assert!(text.lines().count() == 6 && !text.contains(['\x1b', '\u{9b}', '\0']), "{text}");
        }
    }
}
