//! The checker of answers names each kind of flaw, on a script whose answer is known.

use crate::answer::{Answer, Literal};
use crate::meaning::{Flaw, Meaning, Request};
use crate::script::{Atom, Formula, Goal, Script, Term};
use crate::vocabulary::FUNCTIONS;

const AB: usize = 0;
const AC: usize = 1;
const AD: usize = 2;
const BC: usize = 3;
const BD: usize = 4;
const CD: usize = 5;

const A_NOT_B: &[Literal] = &[(AB, false)];
const C_IS_D: &[Literal] = &[(CD, true)];
const PAIRED: &[Literal] = &[(AC, true), (BD, true)];
const CROSSED: &[Literal] = &[(AD, true), (BC, true)];

const BASIS: Request = Request { all: false, limit: None };
const ALL: Request = Request { all: true, limit: None };
const ONE: Request = Request { all: false, limit: Some(1) };

/// Judges an answer for `a = b` and, last, `c ≠ d`.
fn check(goal: Goal, request: Request, status: &str, hypotheses: &[&[Literal]]) -> Result<(), Flaw> {
    let script = Script {
        terms: FUNCTIONS.constants.iter().map(Term::constant).collect(),
        assumptions: vec![Formula::Atom(Atom::Equal(0, 1))],
        last: Formula::Not(Box::new(Formula::Atom(Atom::Equal(2, 3)))),
        goal,
        abducibles: vec![0, 1, 2, 3],
    };
    let answer = Answer { status: status.into(), hypotheses: hypotheses.iter().map(|h| h.to_vec()).collect() };
    Meaning::of(&script).check(request, &answer)
}

#[test]
fn a_tampered_basis_is_rejected() {
    let basis = |hypotheses| check(Goal::None, BASIS, "complete", hypotheses);
    assert_eq!(basis(&[A_NOT_B, C_IS_D]), Ok(()));
    assert_eq!(basis(&[A_NOT_B]), Err(Flaw::Incomplete));
    assert_eq!(basis(&[A_NOT_B, &[(CD, false)]]), Err(Flaw::Unsound));
    assert_eq!(basis(&[A_NOT_B, &[(AC, true), (CD, true)]]), Err(Flaw::NeedlessLiteral));
    assert_eq!(basis(&[A_NOT_B, &[(AC, true), (AD, true)]]), Err(Flaw::NotWeakest));
    assert_eq!(basis(&[A_NOT_B, C_IS_D, PAIRED]), Err(Flaw::Redundant));
    assert_eq!(basis(&[PAIRED, A_NOT_B, C_IS_D]), Err(Flaw::Order));
}

#[test]
fn a_tampered_list_of_all_primes_is_rejected() {
    let all = |hypotheses| check(Goal::None, ALL, "complete", hypotheses);
    assert_eq!(all(&[A_NOT_B, C_IS_D, PAIRED, CROSSED]), Ok(()));
    assert_eq!(all(&[A_NOT_B, C_IS_D, PAIRED]), Err(Flaw::Incomplete));
    assert_eq!(all(&[A_NOT_B, C_IS_D, PAIRED, PAIRED, CROSSED]), Err(Flaw::Redundant));
}

#[test]
fn the_opposite_of_an_assumption_is_rejected() {
    assert_eq!(check(Goal::Formula, BASIS, "complete", &[C_IS_D]), Ok(()));
    assert_eq!(check(Goal::Formula, BASIS, "complete", &[A_NOT_B, C_IS_D]), Err(Flaw::ContradictsBackground));
}

#[test]
fn a_tampered_status_is_rejected() {
    assert_eq!(check(Goal::None, ONE, "partial :reason limit", &[C_IS_D]), Ok(()));
    assert_eq!(check(Goal::None, ONE, "complete", &[C_IS_D]), Err(Flaw::Incomplete));
    assert_eq!(check(Goal::None, ONE, "complete", &[A_NOT_B, C_IS_D]), Err(Flaw::Count));
    assert_eq!(check(Goal::None, BASIS, "partial :reason limit", &[C_IS_D]), Err(Flaw::Status));
    assert_eq!(check(Goal::None, BASIS, "unsat", &[&[]]), Err(Flaw::Status));
}
