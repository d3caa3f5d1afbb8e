//! Uninterpreted functions and equality.

use super::two_gaps;
use crate::script::{Script, numbered, spaced};
use crate::series::Question;
use fastrand::Rng;
use std::io;

/// A compiler hoists a call out of each branch, and twice reads a cached setting. Lacks: the caches are fresh.
pub fn hoist(script: &mut Script, branches: usize, rng: &mut Rng) -> io::Result<Question> {
    script.command("(declare-sort Word 0)")?;
    script.command("(declare-fun test (Word) Bool)")?;
    for operation in numbered("op", 3) {
        script.command(&format!("(declare-fun {operation} (Word Word) Word)"))?;
    }
    script.declare(["setting", "default", "cache0", "cache1"], "Word")?;
    script.declare(numbered("x", branches + 1).chain(numbered("y", branches + 1)), "Word")?;
    script.assume("(= x0 y0)")?;
    let gaps = two_gaps(branches, rng);
    for k in 0..branches {
        let (op, next) = (format!("op{}", rng.usize(..3)), k + 1);
        let read = gaps.iter().position(|&gap| gap == k).map_or("setting".into(), |cache| format!("cache{cache}"));
        script.assume(&format!("(= x{next} (ite (test x{k}) ({op} x{k} setting) ({op} x{k} default)))"))?;
        script.assume(&format!("(= y{next} ({op} y{k} (ite (test y{k}) {read} default)))"))?;
    }
    let [first, second] = gaps;
    Ok(Question {
        goal: format!("(= x{branches} y{branches})"),
        abducibles: format!("setting default cache0 cache1 (test x{first}) (test x{second})"),
    })
}

/// Equality diamonds: a message takes one of several routes at each hop. Lacks: two routes deliver what they got.
pub fn relay(script: &mut Script, hops: usize, rng: &mut Rng) -> io::Result<Question> {
    script.command("(declare-sort Message 0)")?;
    script.declare(numbered("at", hops + 1), "Message")?;
    let gaps = two_gaps(hops, rng);
    for hop in 0..hops {
        let routes = rng.usize(2..=3);
        script.declare(numbered(&format!("via{hop}_"), routes), "Message")?;
        let routes = (0..routes).map(|route| {
            let received = format!("(= at{hop} via{hop}_{route})");
            let delivered = format!("(= via{hop}_{route} at{})", hop + 1);
            if route == 0 && gaps.contains(&hop) { received } else { format!("(and {received} {delivered})") }
        });
        script.assume(&format!("(or {})", spaced(routes)))?;
    }
    Ok(Question {
        goal: format!("(= at0 at{hops})"),
        abducibles: spaced(gaps.map(|hop| format!("at{hop} via{hop}_0 at{}", hop + 1))),
    })
}
