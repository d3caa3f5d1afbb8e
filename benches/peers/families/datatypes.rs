//! Records, lists and enumerations.

use super::two_gaps;
use crate::script::{Script, numbered, spaced};
use crate::series::Question;
use fastrand::Rng;
use std::io;

/// A record is copied field by field, where the two differ. Lacks: two forgotten fields were equal already.
pub fn clone(script: &mut Script, fields: usize, rng: &mut Rng) -> io::Result<Question> {
    script.command("(declare-sort Value 0)")?;
    let selectors = spaced(numbered("field", fields).map(|field| format!("({field} Value)")));
    script.command(&format!("(declare-datatype Record ((record {selectors})))"))?;
    script.declare(["source", "copy0"], "Record")?;
    let gaps = two_gaps(fields, rng);
    let mut copied: Vec<_> = (0..fields).filter(|field| !gaps.contains(field)).collect();
    rng.shuffle(&mut copied);
    for (k, &field) in copied.iter().enumerate() {
        let copy = format!("copy{k}");
        let values = spaced((0..fields).map(|f| format!("(field{f} {})", if f == field { "source" } else { &copy })));
        let updated = format!("(ite (= (field{field} {copy}) (field{field} source)) {copy} (record {values}))");
        script.define(&format!("copy{}", k + 1), "Record", &updated)?;
    }
    Ok(Question {
        goal: format!("(= copy{} source)", copied.len()),
        abducibles: spaced(gaps.map(|field| format!("(field{field} source) (field{field} copy0)"))),
    })
}

/// A cursor moves right through a list and back, which restores it. Lacks: two of the moves had room.
pub fn zipper(script: &mut Script, moves: usize, rng: &mut Rng) -> io::Result<Question> {
    script.command("(declare-sort Item 0)")?;
    script.command("(declare-datatype Items ((empty) (link (first Item) (rest Items))))")?;
    script.declare(numbered("left", 2 * moves + 1).chain(numbered("right", 2 * moves + 1)), "Items")?;
    let gaps = two_gaps(moves, rng);
    for k in 0..2 * moves {
        let (from, to) = if k < moves { ("right", "left") } else { ("left", "right") };
        script.assume(&format!("(= {to}{} (link (first {from}{k}) {to}{k}))", k + 1))?;
        script.assume(&format!("(= {from}{} (rest {from}{k}))", k + 1))?;
        if k < moves && !gaps.contains(&k) {
            script.assume(&format!("((_ is link) right{k})"))?;
        }
    }
    Ok(Question {
        goal: format!("(and (= left{0} left0) (= right{0} right0))", 2 * moves),
        abducibles: format!("{} empty", spaced(numbered("right", moves))),
    })
}

/// A controller with a random table never ends in `fault`. Lacks: it starts well, and is not unlocked.
pub fn modes(script: &mut Script, steps: usize, rng: &mut Rng) -> io::Result<Question> {
    const SAFE: [&str; 4] = ["off", "idle", "busy", "paused"];
    script.command("(declare-datatype Mode ((off) (idle) (busy) (paused) (service) (fault)))")?;
    script.command("(declare-datatype Key ((up) (down) (menu)))")?;
    script.declare(["unlocked"], "Bool")?;
    script.declare(numbered("mode", steps + 1), "Mode")?;
    script.declare(numbered("key", steps), "Key")?;
    let table = SAFE.iter().fold("(ite (and (= mode service) (= key menu)) idle fault)".to_owned(), |others, mode| {
        let [on_up, on_down] = [(); 2].map(|()| SAFE[rng.usize(..SAFE.len())]);
        let row = format!("(ite (= key up) {on_up} (ite (= key down) {on_down} (ite unlocked service mode)))");
        format!("(ite (= mode {mode}) {row} {others})")
    });
    script.command(&format!("(define-fun next ((mode Mode) (key Key)) Mode {table})"))?;
    for k in 0..steps {
        script.assume(&format!("(= mode{} (next mode{k} key{k}))", k + 1))?;
    }
    Ok(Question {
        goal: format!("(distinct mode{steps} fault)"),
        abducibles: "mode0 off idle busy paused service fault key0 up down menu unlocked".into(),
    })
}
