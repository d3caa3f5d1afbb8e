//! Stores, swaps and extensionality.

use super::two_gaps;
use crate::script::{Script, numbered, spaced};
use crate::series::Question;
use fastrand::Rng;
use std::io;

const MEMORY: &str = "(Array Address Value)";

fn declare_sorts(script: &mut Script) -> io::Result<()> {
    script.command("(declare-sort Address 0)")?;
    script.command("(declare-sort Value 0)")
}

/// Writes to other regions leave `*p0` alone. Lacks: two pointers, of unknown region, are not `p0`.
pub fn frame(script: &mut Script, pointers: usize, rng: &mut Rng) -> io::Result<Question> {
    declare_sorts(script)?;
    script.command("(declare-sort Region 0)")?;
    script.command("(declare-fun region (Address) Region)")?;
    script.declare(numbered("r", 4), "Region")?;
    script.declare(numbered("p", pointers), "Address")?;
    script.declare(numbered("v", pointers), "Value")?;
    script.declare(["heap0"], MEMORY)?;
    script.assume("(distinct r0 r1 r2 r3)")?;
    script.assume("(= (region p0) r0)")?;
    let gaps = two_gaps(pointers - 1, rng);
    for (before, k) in (1..pointers).enumerate() {
        if !gaps.contains(&before) {
            script.assume(&format!("(= (region p{k}) r{})", rng.usize(1..4)))?;
        }
        script.define(&format!("heap{k}"), MEMORY, &format!("(store heap{before} p{k} v{k})"))?;
    }
    Ok(Question {
        goal: format!("(= (select heap{} p0) (select heap0 p0))", pointers - 1),
        abducibles: spaced(numbered("p", pointers)),
    })
}

/// Swaps are undone in reverse order, one of them from a journal. Lacks: the journal has the right address.
pub fn rollback(script: &mut Script, swaps: usize, rng: &mut Rng) -> io::Result<Question> {
    declare_sorts(script)?;
    script.declare(numbered("i", swaps + 1).chain(["journal".into()]), "Address")?;
    script.declare(["a0"], MEMORY)?;
    let done: Vec<_> = (1..=swaps).map(|k| (format!("i{k}"), format!("i{}", rng.usize(..k)))).collect();
    let mut undone = done.clone();
    let gap = rng.usize(..swaps);
    undone[gap].1 = "journal".into();
    for (k, (i, j)) in done.iter().chain(undone.iter().rev()).enumerate() {
        let swapped = format!("(store (store a{k} {i} (select a{k} {j})) {j} (select a{k} {i}))");
        script.define(&format!("a{}", k + 1), MEMORY, &swapped)?;
    }
    let (i, j) = &done[gap];
    Ok(Question { goal: format!("(= a{} a0)", 2 * swaps), abducibles: format!("{i} {j} journal") })
}

/// Two replicas agree after the same patches, so they agreed before. Lacks: two overwritten cells were equal.
pub fn replicas(script: &mut Script, patches: usize, rng: &mut Rng) -> io::Result<Question> {
    declare_sorts(script)?;
    script.declare(numbered("i", patches), "Address")?;
    script.declare(numbered("v", patches), "Value")?;
    script.declare(["a0", "b0"], MEMORY)?;
    let gaps = two_gaps(patches, rng);
    for k in 0..patches {
        for replica in ["a", "b"] {
            script.define(&format!("{replica}{}", k + 1), MEMORY, &format!("(store {replica}{k} i{k} v{k})"))?;
        }
        if !gaps.contains(&k) {
            script.assume(&format!("(= (select a0 i{k}) (select b0 i{k}))"))?;
        }
    }
    script.assume(&format!("(= a{patches} b{patches})"))?;
    Ok(Question {
        goal: "(= a0 b0)".into(),
        abducibles: spaced(gaps.map(|k| format!("i{k} (select a0 i{k}) (select b0 i{k})"))),
    })
}
