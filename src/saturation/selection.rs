//! Which literals of a clause take part in inferences.
//!
//! The paper uses the maximal literals. Selecting a negative literal of the body instead keeps
//! Theorem 31, whose proof needs only that each S_I be saturated for a complete superposition
//! calculus. It makes a Horn clause wait for its premises, so that transitivity, for one, ends.

use super::clause::Literal;
use super::term::{Term, Terms};

pub struct Eligible {
    pub positions: Vec<usize>,
    pub is_selected: bool,
    /// The variable that makes the clause variable-eligible (Echenim and Peltier, Definition 3), if any.
    pub variable: Option<Term>,
}

pub fn eligible(terms: &Terms, body: &[Literal]) -> Eligible {
    let maximal: Vec<usize> = (0..body.len()).filter(|&k| terms.is_maximal(body, k)).collect();
    // An axiom such as `p(x) → p(f(x))` ends when it is read from its conclusion, and only then.
    let reads_backwards = matches!(maximal[..], [only] if body[only].positive && !body[only].is_ground(terms)
        && body.iter().all(|other| other.positive || terms.heft(other.left) < terms.heft(body[only].left)));
    let negative = |k: &usize| !body[*k].positive;
    // A premise with the predicate of a conclusion would be met by the clause's own results, again and again.
    let is_recursive = |k: usize| {
        let has_its_predicate = |other: &Literal| other.positive && terms.head(other.left) == terms.head(body[k].left);
        body[k].right == Term::TRUE && !body[k].is_ground(terms) && body.iter().any(has_its_predicate)
    };
    match (0..body.len()).filter(negative).min_by_key(|k| (maximal.binary_search(k).is_err(), is_recursive(*k))) {
        Some(selected) if !reads_backwards => Eligible { positions: vec![selected], is_selected: true, variable: None },
        _ => Eligible { variable: eligible_variable(terms, body, &maximal), positions: maximal, is_selected: false },
    }
}

fn eligible_variable(terms: &Terms, body: &[Literal], maximal: &[usize]) -> Option<Term> {
    let positive = maximal.iter().map(|&k| body[k]).filter(|literal| literal.positive);
    positive
        .flat_map(|literal| literal.orientations(terms))
        .map(|literal| literal.left)
        .find(|&side| terms.as_variable(side).is_some())
}
