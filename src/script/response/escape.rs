//! Control characters, written as SMT-LIB's strings write them: clients read a line, and terminals obey them.

/// Escapes each control character that is not in `kept`.
pub fn escape_controls(text: &str, kept: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && !kept.contains(&character) {
            escaped.extend(character.escape_unicode());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

pub fn on_one_line(text: &str) -> String {
    escape_controls(text, &[])
}
