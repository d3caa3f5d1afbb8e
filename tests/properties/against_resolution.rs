//! `:all` agrees with the last step of EXPLAIN (Echenim and Peltier, Figure 3): the closure of a set of
//! flat clauses under resolution with the equality axioms.

use crate::answer::{Literal, explain, literal_text};
use crate::{ENGINES, for_all};
use proptest::collection::vec;
use proptest::prelude::*;
use std::cell::Cell;

const CONSTANTS: [&str; 4] = ["a", "b", "c", "d"];
/// An atom is an unordered pair of distinct constants, which builds in symmetry and reflexivity.
const ATOMS: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/// Sets of atoms, a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Clause {
    positive: u8,
    negative: u8,
}

impl Clause {
    fn of(literals: impl IntoIterator<Item = Literal>) -> Self {
        let mut clause = Self::default();
        for (atom, sign) in literals {
            *(if sign { &mut clause.positive } else { &mut clause.negative }) |= 1 << atom;
        }
        clause
    }

    fn subsumes(self, other: Self) -> bool {
        self.positive & !other.positive == 0 && self.negative & !other.negative == 0
    }

    /// With two clashing atoms, every resolvent is a tautology.
    fn resolve(self, other: Self) -> Option<Self> {
        let clash = self.positive & other.negative | self.negative & other.positive;
        (clash.count_ones() == 1).then_some(Self {
            positive: (self.positive | other.positive) & !clash,
            negative: (self.negative | other.negative) & !clash,
        })
    }
}

fn transitivity() -> Vec<Clause> {
    let atom = |a: usize, b: usize| ATOMS.iter().position(|&pair| pair == [a.min(b), a.max(b)]);
    let instances = ATOMS.iter().flat_map(|&[a, c]| (0..CONSTANTS.len()).map(move |b| (a, b, c)));
    instances
        .filter_map(|(a, b, c)| Some(Clause::of([(atom(a, b)?, false), (atom(b, c)?, false), (atom(a, c)?, true)])))
        .collect()
}

/// Without tautologies and subsumed clauses.
fn closure(clauses: &[Clause]) -> Vec<Clause> {
    let mut pending = [clauses, &transitivity()].concat();
    let mut closed: Vec<Clause> = Vec::new();
    while let Some(clause) = pending.pop() {
        if clause.positive & clause.negative == 0 && !closed.iter().any(|other| other.subsumes(clause)) {
            closed.retain(|&other| !clause.subsumes(other));
            pending.extend(closed.iter().filter_map(|other| other.resolve(clause)));
            closed.push(clause);
        }
    }
    closed
}

fn entails(premises: &[Clause], conclusion: Clause) -> bool {
    closure(premises).iter().any(|clause| clause.subsumes(conclusion))
}

/// Whether `listed` has the strongest clauses of the closure, one of each equivalence class, and no other.
fn lists_the_primes(clauses: &[Clause], listed: &[Clause]) -> bool {
    let mut implicates = closure(clauses);
    implicates.retain(|&clause| !entails(&[], clause));
    let entailing = |clause: Clause| listed.iter().filter(|&&prime| entails(&[prime], clause)).count();
    listed.iter().all(|&prime| implicates.contains(&prime) && entailing(prime) == 1)
        && implicates.iter().all(|&clause| entailing(clause) > 0)
}

fn script(clauses: &[Vec<Literal>], atoms: &[String]) -> String {
    let mut text = String::from("(declare-sort U 0)");
    text.extend(CONSTANTS.map(|name| format!("(declare-const {name} U)")));
    for clause in clauses {
        let literals: Vec<String> = clause.iter().map(|&literal| literal_text(literal, atoms)).collect();
        text += &format!("(assert (or false {}))", literals.join(" "));
    }
    text + &format!("(get-explanation ({}) :all true)", CONSTANTS.join(" "))
}

#[test]
fn all_lists_the_primes_of_the_closure() {
    let atoms = ATOMS.map(|[a, b]| format!("(= {} {})", CONSTANTS[a], CONSTANTS[b]));
    let (answers, with_derived_primes) = (Cell::new(0), Cell::new(0));
    for_all(vec(vec((0..ATOMS.len(), any::<bool>()), 1..=3), 2..=6), |literals| {
        let clauses: Vec<Clause> = literals.iter().map(|clause| Clause::of(clause.iter().copied())).collect();
        let script = script(&literals, &atoms);
        for &engine in ENGINES {
            let answer = explain(engine, &script, &atoms);
            let negate = |hypothesis: &Vec<Literal>| Clause::of(hypothesis.iter().map(|&(atom, sign)| (atom, !sign)));
            let listed: Vec<Clause> = answer.hypotheses.iter().map(negate).collect();
            let status = if entails(&clauses, Clause::default()) { "unsat" } else { "complete" };
            prop_assert_eq!(&answer.status, status, "{:?} on {}", engine, script);
            prop_assert!(lists_the_primes(&clauses, &listed), "{:?} on {}: {:?}", engine, script, answer);
            answers.update(|count| count + 1);
            with_derived_primes
                .update(|count| count + usize::from(listed.iter().any(|prime| !clauses.contains(prime))));
        }
        Ok(())
    });
    assert!(with_derived_primes.get() * 2 > answers.get(), "most answers only repeat their input");
}

#[test]
fn a_tampered_list_is_rejected() {
    let [ab, ac, ad, bc, bd, cd] = [0, 1, 2, 3, 4, 5];
    let clauses = [Clause::of([(ab, true)]), Clause::of([(cd, false)])];
    let derived = [Clause::of([(ac, false), (bd, false)]), Clause::of([(ad, false), (bc, false)])];
    let primes = [clauses, derived].concat();
    assert!(lists_the_primes(&clauses, &primes));

    let with = |clause| [&primes[..], &[clause]].concat();
    assert!(!lists_the_primes(&clauses, &primes[..3]), "a prime is missing");
    assert!(!lists_the_primes(&clauses, &with(Clause::of([(ac, true)]))), "it does not follow");
    assert!(!lists_the_primes(&clauses, &with(Clause::of([(ac, false), (ad, false)]))), "c ≠ d entails it");
    assert!(!lists_the_primes(&clauses, &with(primes[0])), "it is listed twice");
}
