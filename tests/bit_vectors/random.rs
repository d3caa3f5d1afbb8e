//! Compares the circuits, the rewriting and the solving of equations with the reference.

use crate::reference::{OPERATORS, TESTS, apply, holds, literal, signed, wrapped};
use crate::{assert_valid, verdict};
use fastrand::Rng;

/// Gives a constant its value in a way that no rewriting sees through.
fn pinned(name: &str, value: i128, width: u32) -> String {
    format!("(bvule {name} {0}) (bvsle {name} {0}) (bvuge {name} {0})", literal(value, width))
}

/// Each operator on the two values, as constants, as literals and as one of each.
fn assert_operators(a: i128, b: i128, width: u32) {
    let (first, second, mut facts) = (literal(a, width), literal(b, width), String::new());
    for operands in ["x y".into(), format!("x {second}"), format!("{first} y"), format!("{first} {second}")] {
        for operator in OPERATORS {
            facts += &format!("(= ({operator} {operands}) {})", literal(apply(operator, a, b, width), width));
        }
        for test in TESTS {
            facts += &format!("(= ({test} {operands}) {})", holds(test, a, b, width));
        }
    }
    let pins = pinned("x", a, width) + &pinned("y", b, width);
    assert_valid(width, &[&format!("(=> (and {pins}) (and {facts}))")]);
    assert_eq!(verdict(width, &(pins + &facts)), "sat");
}

#[test]
fn each_operator_is_right_on_all_small_operands() {
    for width in 1..=3 {
        (0..1 << (2 * width)).for_each(|pair| assert_operators(pair >> width, wrapped(pair, width), width));
    }
}

#[test]
fn each_operator_is_right_where_its_circuit_is_delayed() {
    let mut random = Rng::with_seed(1);
    for width in [19, 33] {
        let mut values =
            || [0, 1, -1, 1 << (width - 1), random.i128(..), random.i128(2..40)].map(|v| wrapped(v, width));
        for (a, b) in values().into_iter().flat_map(|a| values().map(|b| (a, b))) {
            assert_operators(a, b, width);
        }
    }
}

/// A term, and its value for each value of `x` and `y`.
type Term = (String, Vec<i128>);

struct Author {
    random: Rng,
    width: u32,
    /// Rules need terms that occur twice.
    earlier: Vec<Term>,
}

impl Author {
    fn map(&self, text: String, value: impl Fn(usize) -> i128) -> Term {
        (text, (0..1 << (2 * self.width)).map(|row| wrapped(value(row), self.width)).collect())
    }

    fn term(&mut self, depth: u32) -> Term {
        let (width, constant) = (self.width, self.random.i128(0..1 << self.width));
        match self.random.u32(..if depth == 0 { 4 } else { 16 }) {
            0 => self.map("x".into(), |row| row as i128),
            1 => self.map("y".into(), |row| row as i128 >> width),
            2 if !self.earlier.is_empty() => self.random.choice(&self.earlier).unwrap().clone(),
            2 | 3 => self.map(literal(constant, width), |_| constant),
            _ => {
                let term = self.compound(depth - 1);
                self.earlier.extend((depth < 3).then(|| term.clone()));
                term
            }
        }
    }

    fn compound(&mut self, depth: u32) -> Term {
        let ((a, first), (b, second), width) = (self.term(depth), self.term(depth), self.width);
        let (cut, top) = (self.random.u32(1..width), width - 1);
        let (high, low) = (format!("((_ extract {top} {cut}) {a})"), format!("((_ extract {} 0) {b})", cut - 1));
        match self.random.u32(..16) {
            0 => self.map(format!("(bvnot {a})"), |row| !first[row]),
            1 => self.map(format!("(bvneg {a})"), |row| -first[row]),
            2 => self.map(format!("(concat {high} {low})"), |row| first[row] >> cut << cut | wrapped(second[row], cut)),
            3 => self.map(format!("((_ zero_extend {cut}) {high})"), |row| first[row] >> cut),
            4 => self.map(format!("((_ sign_extend {cut}) {high})"), |row| signed(first[row], width) >> cut),
            5 => {
                self.map(format!("((_ rotate_right {cut}) {a})"), |row| first[row] >> cut | first[row] << (width - cut))
            }
            6 => {
                let (condition, truths) = self.formula(depth);
                self.map(format!("(ite {condition} {a} {b})"), |row| if truths[row] { first[row] } else { second[row] })
            }
            kind => {
                let operator = OPERATORS[self.random.usize(..if kind < 13 { 7 } else { OPERATORS.len() })];
                self.map(format!("({operator} {a} {b})"), |row| apply(operator, first[row], second[row], width))
            }
        }
    }

    fn formula(&mut self, depth: u32) -> (String, Vec<bool>) {
        let ((a, first), (b, second)) = (self.term(depth), self.term(depth));
        let test = if self.random.bool() { "=" } else { self.random.choice(TESTS).unwrap() };
        let sign = self.random.u8(..3) > 0;
        let truths = first.iter().zip(second).map(|(&a, b)| holds(test, a, b, self.width) == sign);
        (format!("(= {sign} ({test} {a} {b}))"), truths.collect())
    }
}

#[test]
fn random_formulas_get_the_verdicts_of_brute_force() {
    let mut counts = [0; 2];
    for seed in 0..2_000 {
        let mut author = Author { random: Rng::with_seed(seed), width: 2 + seed as u32 % 3, earlier: Vec::new() };
        let formulas = Vec::from_iter((1..=3).map(|depth| author.formula(depth)));
        let has_model = (0..formulas[0].1.len()).any(|row| formulas.iter().all(|formula| formula.1[row]));
        let text = String::from_iter(formulas.into_iter().map(|formula| formula.0));
        assert_eq!(verdict(author.width, &text), if has_model { "sat" } else { "unsat" }, "{text}");
        counts[usize::from(has_model)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}
