//! The program and the arguments behind a value of `--solver`.

use super::Trouble;

/// Splits `text` as a shell would, but expands nothing.
pub fn solver_command(text: &str) -> Result<Vec<String>, Trouble> {
    let line = match text {
        "z3" => "z3 -in",
        "yices" => "yices-smt2 --incremental --smt2-model-format",
        // It says `sat` of a quantified script only by finding a finite model, which alone would turn triggers off.
        "cvc5" => "cvc5 --lang smt2 --incremental --arrays-exp --strings-exp --finite-model-find --e-matching",
        _ => text,
    };
    shlex::split(line).filter(|words| !words.is_empty()).ok_or_else(|| Trouble::Command(text.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stands_for_an_incremental_command_and_any_other_text_is_split() {
        assert_eq!(solver_command("cvc5").unwrap()[..4], ["cvc5", "--lang", "smt2", "--incremental"]);
        assert_eq!(solver_command("'my solver' $HOME").unwrap(), ["my solver", "$HOME"]);
        assert!(solver_command("'open").is_err() && solver_command(" ").is_err());
    }
}
