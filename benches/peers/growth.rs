//! Long scripts that are easy to solve, so that what shows is the cost of an assertion.

use crate::script::{Script, numbered};
use crate::series::{Family, Question};
use fastrand::Rng;
use std::io;
use std::time::Duration;

pub const CAP: Duration = Duration::from_secs(6);

const SIZES: &[usize] = &[20_000, 200_000];

pub const SHAPES: &[Family] = &[
    Family { name: "equations", logic: "QF_UF", unit: "assertions", sizes: SIZES, generate: equations },
    Family { name: "clauses", logic: "QF_UF", unit: "assertions", sizes: SIZES, generate: clauses },
];

/// Straight-line code: each value is computed from two earlier ones.
fn equations(script: &mut Script, assertions: usize, rng: &mut Rng) -> io::Result<Question> {
    let question = declare(script, assertions)?;
    for k in 1..=assertions {
        script.assume(&format!("(= x{k} (f x{} x{}))", rng.usize(..k), rng.usize(..k)))?;
    }
    Ok(question)
}

/// Each value is computed from earlier ones, or else is a copy of one.
fn clauses(script: &mut Script, assertions: usize, rng: &mut Rng) -> io::Result<Question> {
    let question = declare(script, assertions)?;
    for k in 1..=assertions {
        let [a, b, c] = [(); 3].map(|()| rng.usize(..k));
        script.assume(&format!("(or (= x{k} (f x{a} x{b})) (= x{k} x{c}))"))?;
    }
    Ok(question)
}

fn declare(script: &mut Script, last: usize) -> io::Result<Question> {
    script.command("(declare-sort Word 0)")?;
    script.command("(declare-fun f (Word Word) Word)")?;
    script.declare(["a", "b"], "Word")?;
    script.declare(numbered("x", last + 1), "Word")?;
    Ok(Question { goal: format!("(= (f x{last} a) (f x{last} b))"), abducibles: format!("a b x{last}") })
}
