//! Each answer means what it should, in the models of its script.

use crate::answer::{Answer, explain};
use crate::meaning::{Meaning, Request};
use crate::script::{Script, scripts};
use crate::vocabulary::{self, Vocabulary};
use crate::{ENGINES, for_all};
use proptest::bool::weighted;
use proptest::{prop_assert_eq, prop_assume};
use std::cell::RefCell;
use whysat::Engine;

const REQUESTS: [Request; 4] = [
    Request { all: false, limit: None },
    Request { all: true, limit: None },
    Request { all: false, limit: Some(1) },
    Request { all: true, limit: Some(2) },
];

fn ask(engine: Engine, script: &Script, request: Request) -> Answer {
    let limit = request.limit.map(|limit| format!(" :limit {limit}")).unwrap_or_default();
    let atoms: Vec<String> = script.atoms().into_iter().map(|atom| script.atom_text(atom)).collect();
    explain(engine, &script.text(&format!(":all {}{limit}", request.all)), &atoms)
}

fn check_answers(vocabulary: &'static Vocabulary) {
    let seen = RefCell::new(Vec::new());
    for_all((scripts(vocabulary), weighted(0.15)), |(script, keep_if_dull)| {
        let meaning = Meaning::of(&script);
        // Many random scripts are unsatisfiable, or say nothing of their abducibles. A few are enough.
        prop_assume!(meaning.has_something_to_explain() || keep_if_dull);
        for &engine in ENGINES {
            let answers = REQUESTS.map(|request| ask(engine, &script, request));
            for (&request, answer) in REQUESTS.iter().zip(&answers) {
                prop_assert_eq!(meaning.check(request, answer), Ok(()), "{:?}, {:?}, {:?}", engine, request, answer);
            }
            seen.borrow_mut().push(answers);
        }
        Ok(())
    });
    assert_variety(&seen.into_inner());
}

/// Guards against a generator whose scripts have nothing to explain.
fn assert_variety(seen: &[[Answer; 4]]) {
    let at_least = |percent: usize, kind: &str, is_of_kind: fn(&[Answer; 4]) -> bool| {
        let count = seen.iter().filter(|answers| is_of_kind(answers)).count();
        println!("{count} of {} scripts {kind}", seen.len());
        assert!(count * 100 >= percent * seen.len(), "under {percent}% of the scripts {kind}");
    };
    at_least(60, "have a hypothesis", |[basis, ..]| basis.status == "complete" && !basis.hypotheses.is_empty());
    at_least(10, "need a conjunction", |[basis, ..]| basis.hypotheses.iter().any(|literals| literals.len() > 1));
    at_least(10, "are cut short by `:limit 1`", |[_, _, limited, _]| limited.status.starts_with("partial"));
    at_least(3, "have primes outside the basis", |[basis, all, ..]| all.hypotheses.len() > basis.hypotheses.len());
    at_least(1, "are unsatisfiable", |[basis, ..]| basis.status.starts_with("unsat"));
}

#[test]
fn functions() {
    check_answers(&vocabulary::FUNCTIONS);
}

#[test]
fn predicates() {
    check_answers(&vocabulary::PREDICATES);
}

#[test]
fn arrays() {
    check_answers(&vocabulary::ARRAYS);
}

#[test]
fn extensionality() {
    check_answers(&vocabulary::EXTENSIONALITY);
}

#[test]
fn enumerations() {
    check_answers(&vocabulary::ENUMERATIONS);
}

#[test]
fn records() {
    check_answers(&vocabulary::RECORDS);
}

#[test]
fn lists() {
    check_answers(&vocabulary::LISTS);
}

#[test]
fn offsets() {
    check_answers(&vocabulary::OFFSETS);
}
