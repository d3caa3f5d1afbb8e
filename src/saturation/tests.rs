//! Abstracted terms: the paper's examples, the ordering, A-unification and the index.

use super::clause::Literal;
use super::context::Context;
use super::generalisations::Generalisations;
use super::index::{TermIndex, Wanted};
use super::term::{Head, Symbol, Term, Terms};
use super::unification::{Matcher, Unifier};
use crate::atoms::{Abducible, AtomLiteral};
use crate::logic::SortId;
use std::cmp::Ordering;

const A: Abducible = 0;
const B: Abducible = 1;
const C: Abducible = 2;

/// Reads a term in Polish notation. `a` to `c` are abducible variables and `0` is a0; `x` to `z` are
/// ordinary variables. In order of precedence, `d` and `e` are constants, `f` is binary and `g` unary.
fn term(terms: &mut Terms, text: &str) -> Term {
    let mut stack = Vec::new();
    for letter in text.bytes().rev() {
        let (head, arity) = match letter {
            b'0' => {
                stack.push(Term::A0);
                continue;
            }
            b'a'..=b'c' => (Head::Abducible((letter - b'a').into()), 0),
            b'x'..=b'z' => (Head::Variable((letter - b'x').into()), 0),
            b'f' => (Head::Symbol(Symbol::new(letter.into())), 2),
            _ => (Head::Symbol(Symbol::new(letter.into())), usize::from(letter == b'g')),
        };
        let arguments: Vec<Term> = (0..arity).map(|_| stack.pop().unwrap()).collect();
        stack.push(terms.make(head, &arguments, SortId::INT));
    }
    assert_eq!(stack.len(), 1, "{text}");
    stack[0]
}

/// Reads `s=t` or `s≠t`.
fn literal(terms: &mut Terms, text: &str) -> Literal {
    let (left, right) = text.split_once(['=', '≠']).unwrap();
    Literal { left: term(terms, left), right: term(terms, right), positive: text.contains('=') }
}

/// Every term of depth at most one, and some deeper ones on each side of `f`.
fn sample(terms: &mut Terms) -> Vec<Term> {
    let leaves = ["a", "b", "d", "x", "y"].map(String::from);
    let mut texts = Vec::from(leaves.clone());
    texts.extend(leaves.iter().map(|s| format!("g{s}")));
    texts.extend(leaves.iter().flat_map(|s| leaves.iter().map(move |t| format!("f{s}{t}"))));
    let deeper = texts[leaves.len()..].iter().flat_map(|s| [format!("g{s}"), format!("f{s}x"), format!("fa{s}")]);
    texts.iter().cloned().chain(deeper).map(|text| term(terms, &text)).collect()
}

/// The instance of `s`, and the equalities between abducibles that it takes. They share no variable.
fn unify(terms: &mut Terms, s: &str, t: &str) -> Option<(Term, Vec<AtomLiteral>)> {
    let (s, t) = (term(terms, s), term(terms, t));
    let mut unifier = Unifier::of(terms, (s, 0), (t, 1))?;
    Some((unifier.apply(terms, (s, 0)), unifier.equalities.to_vec()))
}

#[test]
fn example_12_reduces_every_abducible_to_the_least() {
    let terms = &mut Terms::default();
    let clause = ["fbc=gd", "x≠b", "fab≠fcd"].map(|text| literal(terms, text));
    let reduced = ["f00=gd", "x≠0", "f00≠f0d"].map(|text| literal(terms, text));
    let reduce = |clause: [Literal; 3]| clause.map(|literal| literal.map(|side| terms.skeleton(side)));
    assert_eq!(reduce(clause), reduced);
    assert_eq!(reduce(reduced), reduced);
}

/// Two constraints on one variable arise by unification, and are kept as an equality in the guard.
/// The example has `x ≄ a ∨ x ≄ c`, `y ≄ b ∨ y ≄ c` and `z ≄ a`, and ν picks the least of each.
#[test]
fn example_14_maps_each_variable_to_its_least_abducible() {
    let terms = &mut Terms::default();
    for (first, second, least) in [("c", "a", "ga"), ("c", "b", "gb"), ("a", "a", "ga")] {
        let (variable, equalities) = unify(terms, &format!("g{first}"), &format!("g{second}")).unwrap();
        let mut context = Context::empty(3);
        assert!(equalities.into_iter().all(|equality| context.assume(equality)));
        assert_eq!(terms.rename_abducibles(variable, &|a| context.representative(a)), term(terms, least));
    }
}

/// In one clause, the example's constraints make `a`, `b` and `c` equal. So the prover may go further
/// than ν, and write `a` for `y` too.
#[test]
fn example_14_as_one_guard_joins_all_three_abducibles() {
    let terms = &mut Terms::default();
    let (_, equalities) = unify(terms, "fafba", "fcfca").unwrap();
    assert_eq!(equalities, [AtomLiteral::equality(A, C, true), AtomLiteral::equality(B, C, true)]);
    let mut context = Context::empty(3);
    assert!(equalities.into_iter().all(|equality| context.assume(equality)));
    assert_eq!([A, B, C].map(|a| context.representative(a)), [A; 3]);
}

#[test]
fn terms_that_differ_only_in_abducibles_tie() {
    let terms = &mut Terms::default();
    let mut compare = |s, t| {
        let (s, t) = (term(terms, s), term(terms, t));
        terms.compare(s, t)
    };
    assert_eq!(compare("a", "b"), None);
    assert_eq!(compare("fab", "fba"), None);
    assert_eq!(compare("fab", "fab"), Some(Ordering::Equal));
    assert_eq!(compare("fae", "fbd"), Some(Ordering::Greater));
    assert_eq!(compare("c", "d"), Some(Ordering::Less));
    assert_eq!(compare("ga", "e"), Some(Ordering::Greater));
    assert_eq!(compare("gx", "x"), Some(Ordering::Greater));
    assert_eq!(compare("fxx", "gy"), None);
}

#[test]
fn a_tie_is_inferred_from_both_ways() {
    let terms = &mut Terms::default();
    assert_eq!(literal(terms, "ga=gb").orientations(terms).count(), 2);
    assert_eq!(literal(terms, "ga=d").orientations(terms).count(), 1);
    let mut maximal = |texts: [&str; 3]| {
        let clause = texts.map(|text| literal(terms, text));
        [0, 1, 2].map(|position| terms.is_maximal(&clause, position))
    };
    assert_eq!(maximal(["ga=d", "gb=e", "d=e"]), [true, true, false]);
    assert_eq!(maximal(["ga=d", "ga=e", "ga≠d"]), [false, false, true]);
}

#[test]
fn the_ordering_is_strict_and_puts_terms_above_their_parts() {
    let terms = &mut Terms::default();
    let sample = sample(terms);
    for &s in &sample {
        assert!(terms.arguments(s).iter().all(|&part| terms.greater(s, part)));
        for &t in &sample {
            assert_eq!(terms.compare(s, t), terms.compare(t, s).map(Ordering::reverse));
            if terms.greater(s, t) {
                assert!(sample.iter().all(|&u| !terms.greater(t, u) || terms.greater(s, u)));
            }
        }
    }
}

#[test]
fn an_abducible_variable_unifies_only_with_variables() {
    let terms = &mut Terms::default();
    assert_eq!(unify(terms, "ga", "gd"), None);
    assert_eq!(unify(terms, "ga", "ggx"), None);
    assert_eq!(unify(terms, "fxx", "fad"), None);
    assert_eq!(unify(terms, "gx", "ga"), Some((term(terms, "ga"), vec![])));
    assert_eq!(unify(terms, "fxx", "fab"), Some((term(terms, "faa"), vec![AtomLiteral::equality(A, B, true)])));
}

#[test]
fn unification_keeps_the_premises_apart_and_checks_occurrences() {
    let terms = &mut Terms::default();
    assert_eq!(unify(terms, "x", "gx"), Some((term(terms, "gx"), vec![])));
    assert_eq!(unify(terms, "fxx", "fygy"), None);
}

#[test]
fn the_index_finds_what_a_linear_scan_finds() {
    let terms = &mut Terms::default();
    let sample = sample(terms);
    let (mut index, mut tree) = (TermIndex::default(), Generalisations::default());
    for (step, present) in [(1, true), (7, false)] {
        for &term in sample.iter().step_by(step) {
            index.set(terms, term, term, present);
            tree.set(terms, term, term, present);
        }
    }
    let stored: Vec<Term> = sample.iter().enumerate().filter(|(k, _)| k % 7 != 0).map(|(_, &term)| term).collect();

    // The index must offer a term if it fits in any context.
    let mut context = Context::empty(2);
    assert!(context.assume(AtomLiteral::equality(A, B, true)));
    let matches = |pattern, term| Matcher::new(&context).matches(terms, pattern, term);
    for wanted in [Some(Wanted::Unifiable), Some(Wanted::Instances), None] {
        let (mut offered, mut fitting) = (0, 0);
        for &query in &sample {
            let fits = |&term: &Term| match wanted {
                Some(Wanted::Unifiable) => Unifier::of(terms, (query, 0), (term, 1)).is_some(),
                None => matches(term, query),
                Some(Wanted::Instances) => matches(query, term),
            };
            let mut found = Vec::new();
            match wanted {
                Some(wanted) => found = index.find(terms, query, wanted),
                None => _ = tree.for_each(terms, query, 0, |term| found.push(term)),
            }
            assert!(found.iter().all(|term| stored.contains(term)));
            offered += found.len();
            found.retain(fits);
            found.sort();
            let mut scanned: Vec<Term> = stored.iter().copied().filter(fits).collect();
            scanned.sort();
            assert_eq!(found, scanned);
            fitting += scanned.len();
        }
        assert!(offered < 3 * fitting, "{offered} candidates for {fitting} hits");
    }
}
