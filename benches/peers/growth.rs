//! Long scripts that are easy to solve, so that what shows is the cost of an assertion.

use crate::script::{Script, numbered};
use crate::series::{Family, Question};
use fastrand::Rng;
use std::io;
use std::time::Duration;

pub const CAP: Duration = Duration::from_secs(10);

const SIZES: &[usize] = &[20_000, 200_000];
const INPUTS: usize = 1000;

pub const SHAPES: &[Family] = &[
    Family { name: "equations", logic: "QF_UF", unit: "assertions", sizes: SIZES, generate: equations },
    Family { name: "clauses", logic: "QF_UF", unit: "assertions", sizes: SIZES, generate: clauses },
];

/// Each value is computed from two inputs. Terms stay shallow, since nesting slows Z3 far more than length.
fn equations(script: &mut Script, assertions: usize, rng: &mut Rng) -> io::Result<Question> {
    let question = declare(script, assertions)?;
    script.declare(numbered("input", INPUTS), "Word")?;
    for k in 1..=assertions {
        let [a, b] = [(); 2].map(|()| rng.usize(..INPUTS));
        script.assume(&format!("(= x{k} (f input{a} input{b}))"))?;
    }
    Ok(question)
}

/// Each value is computed from any two earlier ones, if a third passes a test.
fn clauses(script: &mut Script, assertions: usize, rng: &mut Rng) -> io::Result<Question> {
    let question = declare(script, assertions)?;
    for k in 1..=assertions {
        let [a, b, c] = [(); 3].map(|()| rng.usize(..k));
        script.assume(&format!("(=> (test x{c}) (= x{k} (f x{a} x{b})))"))?;
    }
    Ok(question)
}

fn declare(script: &mut Script, last: usize) -> io::Result<Question> {
    script.command("(declare-sort Word 0)")?;
    script.command("(declare-fun f (Word Word) Word)")?;
    script.command("(declare-fun test (Word) Bool)")?;
    script.declare(["a", "b"], "Word")?;
    script.declare(numbered("x", last + 1), "Word")?;
    Ok(Question { goal: format!("(= (f x{last} a) (f x{last} b))"), abducibles: format!("a b x{last}") })
}
