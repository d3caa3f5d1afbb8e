//! Long scripts that are easy to solve, so that what shows is the cost of an assertion.

use crate::script::{Script, numbered};
use crate::series::{Family, Question};
use fastrand::Rng;
use std::io;
use std::time::Duration;

pub const CAP: Duration = Duration::from_secs(10);

const SIZES: &[usize] = &[20_000, 200_000];
const CHAIN_SIZES: &[usize] = &[2_000, 20_000];
const INPUTS: usize = 1000;

pub const SHAPES: &[Family] = &[
    Family { name: "equations", logic: "QF_UF", unit: "assertions", sizes: SIZES, generate: equations },
    Family { name: "clauses", logic: "QF_UF", unit: "assertions", sizes: SIZES, generate: clauses },
    Family { name: "branches", logic: "QF_UF", unit: "assertions", sizes: CHAIN_SIZES, generate: branches },
    Family { name: "bounds", logic: "QF_LIA", unit: "assertions", sizes: CHAIN_SIZES, generate: bounds },
    Family { name: "additions", logic: "QF_BV", unit: "assertions", sizes: CHAIN_SIZES, generate: additions },
    Family { name: "idle-axioms", logic: "UFLIA", unit: "assertions", sizes: CHAIN_SIZES, generate: idle_axioms },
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

/// Each `if` keeps the value or resets it.
fn branches(script: &mut Script, steps: usize, _: &mut Rng) -> io::Result<Question> {
    declare(script, steps)?;
    (1..=steps).try_for_each(|k| script.assume(&format!("(or (= x{k} x{}) (= x{k} b))", k - 1)))?;
    Ok(Question::check(format!("(= x{steps} x0)")))
}

/// A counter grows by a little at each step, so it ends above its start.
fn bounds(script: &mut Script, steps: usize, rng: &mut Rng) -> io::Result<Question> {
    script.declare(numbered("x", steps + 1), "Int")?;
    for k in 1..=steps {
        script.assume(&format!("(<= (+ x{0} 1) x{k} (+ x{0} {1}))", k - 1, rng.u8(2..9)))?;
    }
    Ok(Question::check(format!("(<= (+ x0 {steps}) x{steps})")))
}

/// A checksum of words, which need not be 0.
fn additions(script: &mut Script, steps: usize, _: &mut Rng) -> io::Result<Question> {
    script.declare(numbered("sum", steps + 1).chain(numbered("word", steps)), "(_ BitVec 32)")?;
    (0..steps).try_for_each(|k| script.assume(&format!("(= sum{} (bvadd sum{k} word{k}))", k + 1)))?;
    Ok(Question::check(format!("(= sum{steps} #x00000000)")))
}

/// A prelude of which the proof needs two axioms.
fn idle_axioms(script: &mut Script, axioms: usize, _: &mut Rng) -> io::Result<Question> {
    script.declare(["a"], "Int")?;
    for k in 0..axioms {
        script.command(&format!("(declare-fun f{k} (Int) Int)"))?;
        script.assume(&format!("(forall ((x Int)) (! (< x (f{k} x)) :pattern ((f{k} x))))"))?;
    }
    Ok(Question::check("(< a (f0 (f1 a)))".into()))
}

fn declare(script: &mut Script, last: usize) -> io::Result<Question> {
    script.command("(declare-sort Word 0)")?;
    script.command("(declare-fun f (Word Word) Word)")?;
    script.command("(declare-fun test (Word) Bool)")?;
    script.declare(["a", "b"], "Word")?;
    script.declare(numbered("x", last + 1), "Word")?;
    Ok(Question { goal: format!("(= (f x{last} a) (f x{last} b))"), abducibles: format!("a b x{last}") })
}
