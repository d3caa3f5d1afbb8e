//! Checks over numbers, bit vectors and axioms.

use crate::script::{Script, numbered, spaced};
use crate::series::{Family, Question};
use fastrand::Rng;
use std::io;
use std::time::Duration;

pub const CAP: Duration = Duration::from_secs(5);

pub const ALL: &[Family] = &[
    Family { name: "schedule", logic: "QF_LIA", unit: "jobs", sizes: &[4, 6, 8], generate: schedule },
    Family { name: "tank", logic: "QF_LRA", unit: "steps", sizes: &[10, 20, 40], generate: tank },
    Family { name: "midpoint", logic: "QF_BV", unit: "bits", sizes: &[16, 32, 64], generate: midpoint },
    Family { name: "swaps", logic: "AUFLIA", unit: "swaps", sizes: &[4, 8, 16], generate: swaps },
];

const MACHINES: usize = 4;

/// Each job visits every machine, in an order of its own. No schedule ends as early as the busiest machine could.
fn schedule(script: &mut Script, jobs: usize, rng: &mut Rng) -> io::Result<Question> {
    let mut tasks = vec![Vec::new(); MACHINES];
    script.declare(["end"], "Int")?;
    for job in 0..jobs {
        let (mut route, mut ready) = (Vec::from_iter(0..MACHINES), "0".to_owned());
        rng.shuffle(&mut route);
        for machine in route {
            let (start, length) = (format!("start{job}_{machine}"), rng.usize(1..20));
            script.declare([&start], "Int")?;
            script.assume(&format!("(<= {ready} {start})"))?;
            for (other, other_length) in &tasks[machine] {
                script.assume(&format!(
                    "(or (<= (+ {start} {length}) {other}) (<= (+ {other} {other_length}) {start}))"
                ))?;
            }
            ready = format!("(+ {start} {length})");
            tasks[machine].push((start, length));
        }
        script.assume(&format!("(<= {ready} end)"))?;
    }
    let load = tasks.iter().map(|tasks| tasks.iter().map(|task| task.1).sum::<usize>()).max().unwrap_or(0);
    Ok(Question::check(format!("(< {load} end)")))
}

/// A pump runs while the level is low, and the outflow varies. The tank never runs dry or over.
fn tank(script: &mut Script, steps: usize, _: &mut Rng) -> io::Result<Question> {
    script.declare(numbered("level", steps + 1).chain(numbered("outflow", steps)), "Real")?;
    script.assume("(<= 4.0 level0 6.0)")?;
    for k in 0..steps {
        script.assume(&format!("(<= 0.25 outflow{k} 1.0)"))?;
        script.assume(&format!("(= level{} (+ (- level{k} outflow{k}) (ite (< level{k} 5.0) 1.5 0.0)))", k + 1))?;
    }
    Ok(Question::check(format!("(and {})", spaced((1..=steps).map(|k| format!("(< 3.0 level{k} 7.0)"))))))
}

/// Two ways to take the mean of two words without an overflow agree.
fn midpoint(script: &mut Script, bits: usize, _: &mut Rng) -> io::Result<Question> {
    script.declare(["low", "high"], &format!("(_ BitVec {bits})"))?;
    script.assume("(bvule low high)")?;
    let half = |word| format!("(bvlshr {word} (_ bv1 {bits}))");
    let [by_distance, by_bits] = [half("(bvsub high low)"), half("(bvxor low high)")];
    Ok(Question::check(format!("(= (bvadd low {by_distance}) (bvadd (bvand low high) {by_bits}))")))
}

/// Swaps within bounds keep every cell of an array positive.
fn swaps(script: &mut Script, swaps: usize, _: &mut Rng) -> io::Result<Question> {
    script.declare(numbered("a", swaps + 1), "(Array Int Int)")?;
    script.declare(numbered("i", swaps + 1).chain(["n".into()]), "Int")?;
    let is_positive = |k| format!("(forall ((j Int)) (=> (and (<= 0 j) (< j n)) (< 0 (select a{k} j))))");
    script.assume(&is_positive(0))?;
    (0..=swaps).try_for_each(|k| script.assume(&format!("(and (<= 0 i{k}) (< i{k} n))")))?;
    for (k, next) in (0..swaps).zip(1..) {
        let swapped = format!("(store (store a{k} i{k} (select a{k} i{next})) i{next} (select a{k} i{k}))");
        script.assume(&format!("(= a{next} {swapped})"))?;
    }
    Ok(Question::check(is_positive(swaps)))
}
