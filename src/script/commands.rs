//! The names of commands.

/// Those that whysat runs.
pub const COMMANDS: &[&str] = &[
    "assert",
    "check-sat",
    "check-sat-assuming",
    "declare-const",
    "declare-datatype",
    "declare-datatypes",
    "declare-fun",
    "declare-sort",
    "declare-sort-parameter",
    "define-const",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
    "define-sort",
    "echo",
    "exit",
    "get-abduct",
    "get-abduct-next",
    "get-assertions",
    "get-assignment",
    "get-explanation",
    "get-info",
    "get-model",
    "get-option",
    "get-suggestions",
    "get-unsat-assumptions",
    "get-unsat-core",
    "get-value",
    "labels",
    "pop",
    "push",
    "reset",
    "reset-assertions",
    "set-info",
    "set-logic",
    "set-option",
];

/// Queries that get `unsupported`. Skipping one leaves the formula as it is.
pub const UNSUPPORTED_QUERIES: &[&str] = &[
    "apply",
    "check-sat-using",
    "display",
    "eval",
    "get-consequences",
    "get-difficulty",
    "get-interpolant",
    "get-interpolant-next",
    "get-learned-literals",
    "get-objectives",
    "get-proof",
    "get-qe",
    "get-qe-disjunct",
    "get-timeout-core",
    "help",
    "simplify",
];

/// A query changes no assertion, so a file goes on after one that fails.
pub fn is_query(name: &str) -> bool {
    name.starts_with("get-") || name == "labels"
}

/// Whether the command may set an engine to work.
pub fn may_take_long(name: &str) -> bool {
    is_query(name) || name.starts_with("check-sat")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn each_listed_command_is_known_and_in_the_reference() {
        let reference = include_str!("../../docs/reference.md").replace("`(", "`");
        for name in COMMANDS {
            let mut output = Vec::new();
            crate::run(format!("({name})").as_bytes(), &mut output, std::io::sink(), &Options::default()).unwrap();
            let output = String::from_utf8(output).unwrap();
            assert!(!output.contains("unknown command") && !output.contains("unsupported"), "{name}: {output}");
            assert!([" ", ")", "`"].iter().any(|end| reference.contains(&format!("`{name}{end}"))), "{name}");
        }
    }
}
