//! Random dialogues over a small box, against trying every point of it.

use crate::{DECLARATIONS, run};
use fastrand::Rng;
use std::rc::Rc;

const REACH: i64 = 3;

/// `x`, `y` and `z`.
type Point = [i64; 3];

/// Its text, and its value at a point. A formula has 1 or 0.
struct Term(String, Rc<dyn Fn(Point) -> i64>);

fn apply<const N: usize>(name: &str, arguments: [Term; N], meaning: fn([i64; N]) -> i64) -> Term {
    let text = format!("({name}{})", String::from_iter(arguments.iter().map(|argument| format!(" {}", argument.0))));
    Term(text, Rc::new(move |point| meaning(arguments.each_ref().map(|argument| argument.1(point)))))
}

fn numeral(random: &mut Rng) -> Term {
    let value = random.i64(1..8) * if random.bool() { 1 } else { -1 };
    Term(value.to_string(), Rc::new(move |_| value))
}

fn number(random: &mut Rng, depth: u32) -> Term {
    let Some(below) = depth.checked_sub(1) else {
        let position = random.usize(..3);
        return Term(["x", "y", "z"][position].to_owned(), Rc::new(move |point| point[position]));
    };
    let first = number(random, below);
    match random.u8(..12) {
        0..=2 => apply("+", [first, number(random, below)], |[a, b]| a + b),
        3 => apply("-", [first, numeral(random)], |[a, b]| a - b),
        4 | 5 => apply("*", [numeral(random), first], |[a, b]| a * b),
        6 => apply("div", [first, numeral(random)], |[a, b]| a.div_euclid(b)),
        7 => apply("mod", [first, numeral(random)], |[a, b]| a.rem_euclid(b)),
        8 => apply("abs", [first], |[a]| a.abs()),
        9 => {
            apply("to_int", [apply("/", [first, Term("3".into(), Rc::new(|_| 3))], |[a, b]| a.div_euclid(b))], |[a]| a)
        }
        10 => apply("*", [number(random, 0), number(random, 0)], |[a, b]| a * b),
        _ => {
            let then = if random.bool() { first } else { numeral(random) };
            apply("ite", [formula(random, below), then, numeral(random)], |[c, a, b]| if c == 1 { a } else { b })
        }
    }
}

fn formula(random: &mut Rng, depth: u32) -> Term {
    let sides = [number(random, depth), if random.bool() { numeral(random) } else { number(random, depth / 2) }];
    let atom = match random.u8(..4) {
        0 => apply("<", sides, |[a, b]| (a < b).into()),
        1 => apply(">=", sides, |[a, b]| (a >= b).into()),
        2 => apply("=", sides, |[a, b]| (a == b).into()),
        _ => apply("distinct", sides, |[a, b]| (a != b).into()),
    };
    if random.u8(..4) == 0 { apply("or", [atom, formula(random, depth)], |[a, b]| a | b) } else { atom }
}

#[test]
fn verdicts_and_models_agree_with_brute_force() {
    let (mut random, mut counts) = (Rng::with_seed(1), [0; 2]);
    let range = || -REACH..=REACH;
    let points = Vec::from_iter(range().flat_map(|x| range().flat_map(move |y| range().map(move |z| [x, y, z]))));
    for _ in 0..300 {
        let bounds = String::from_iter(["x", "y", "z"].map(|name| format!("(assert (<= -{REACH} {name} {REACH}))")));
        let (mut script, mut levels, mut solutions) =
            (format!("{DECLARATIONS} {bounds}"), vec![points.clone()], vec![]);
        for _ in 0..8 {
            let depth = random.u32(1..4);
            let Term(text, value) = formula(&mut random, depth);
            script += &format!("(push) (assert {text}) (check-sat)");
            let left = Vec::from_iter(levels[levels.len() - 1].iter().copied().filter(|&point| value(point) == 1));
            script += if left.is_empty() { "(pop)" } else { "(get-value (x y z))" };
            levels.extend((!left.is_empty()).then(|| left.clone()));
            solutions.push(left);
        }
        let responses = run(&script);
        let mut lines = responses.lines();
        for solutions in solutions {
            assert_eq!(lines.next(), Some(if solutions.is_empty() { "unsat" } else { "sat" }), "{script}");
            counts[usize::from(solutions.is_empty())] += 1;
            if !solutions.is_empty() {
                let model = lines.next().unwrap().replace("(- ", "-");
                let point = Vec::from_iter(model.split(['(', ')', ' ']).filter_map(|word| word.parse::<i64>().ok()));
                assert!(solutions.iter().any(|solution| solution[..] == point), "{script}: {model}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}
