//! Runs whysat, and reads its explanation.

use std::time::Duration;
use whysat::{Engine, Options};

/// The position of an atom, and its sign.
pub type Literal = (usize, bool);

#[derive(Clone, Debug)]
pub struct Answer {
    /// With its reason, if it has one: `partial :reason limit`.
    pub status: String,
    pub hypotheses: Vec<Vec<Literal>>,
}

pub fn responses(engine: Engine, script: &str) -> String {
    let mut options = Options::default();
    options.engine = engine;
    // A run that would never end fails the test, by its status.
    options.timeout = Some(Duration::from_secs(60));
    let mut response = Vec::new();
    whysat::run(script.as_bytes(), &mut response, std::io::sink(), &options).unwrap();
    String::from_utf8(response).unwrap()
}

/// `atoms` holds the text of each atom over the abducibles. Panics if the response is malformed.
pub fn explain(engine: Engine, script: &str, atoms: &[String]) -> Answer {
    let response = responses(engine, script);
    let ["explanation", ":status", ref status @ .., ":implicates", implicates, ":hypotheses", hypotheses] =
        items(response.trim())[..]
    else {
        panic!("not an explanation: {response}");
    };
    let hypotheses = entries(hypotheses, "and", "true", atoms);
    let negate = |cube: &Vec<Literal>| Vec::from_iter(cube.iter().map(|&(atom, sign)| (atom, !sign)));
    assert_eq!(entries(implicates, "or", "false", atoms), Vec::from_iter(hypotheses.iter().map(negate)), "{response}");
    Answer { status: status.join(" "), hypotheses }
}

pub fn literal_text((atom, sign): Literal, atoms: &[String]) -> String {
    if sign { atoms[atom].clone() } else { format!("(not {})", atoms[atom]) }
}

fn entries(list: &str, connective: &str, neutral: &str, atoms: &[String]) -> Vec<Vec<Literal>> {
    let literal = |text: &str| {
        let mut literals = (0..atoms.len()).flat_map(|atom| [(atom, true), (atom, false)]);
        literals
            .find(|&l| literal_text(l, atoms) == text)
            .unwrap_or_else(|| panic!("{text} is not over the abducibles"))
    };
    let entry = |text: &str| match items(text)[..] {
        _ if text == neutral => Vec::new(),
        [head, ref parts @ ..] if head == connective => parts.iter().map(|part| literal(part)).collect(),
        _ => vec![literal(text)],
    };
    items(list).into_iter().map(entry).collect()
}

/// The items of a list. A symbol has none.
fn items(list: &str) -> Vec<&str> {
    let inside = list.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or_default();
    let mut depth = 0;
    let separates = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && character.is_whitespace()
    };
    inside.split(separates).filter(|item| !item.is_empty()).collect()
}
