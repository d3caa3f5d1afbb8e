//! Integer offsets.

use crate::script::{Script, numbered, spaced};
use crate::series::Question;
use fastrand::Rng;
use std::io;

const BUFFER: &str = "(Array Int Int)";

/// Fields are written at a moving cursor, then a checksum, and read back. Lacks: the checksum is on no field.
pub fn packet(script: &mut Script, fields: usize, rng: &mut Rng) -> io::Result<Question> {
    script.declare(numbered("cursor", fields + 1).chain(numbered("field", fields)), "Int")?;
    script.declare(["trailer", "checksum"], "Int")?;
    script.declare(["buffer0"], BUFFER)?;
    let (mut offset, mut read_back) = (0, Vec::new());
    for k in 0..fields {
        let width = 1 << rng.usize(..4);
        script.define(&format!("buffer{}", k + 1), BUFFER, &format!("(store buffer{k} cursor{k} field{k})"))?;
        script.assume(&format!("(= cursor{} (+ cursor{k} {width}))", k + 1))?;
        read_back.push(format!("(= (select sent (+ cursor0 {offset})) field{k})"));
        offset += width;
    }
    script.define("sent", BUFFER, &format!("(store buffer{fields} trailer checksum)"))?;
    Ok(Question {
        goal: format!("(and {})", spaced(read_back)),
        abducibles: format!("trailer {}", spaced(numbered("cursor", fields + 1))),
    })
}
