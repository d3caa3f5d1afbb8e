//! Recognises the names of theories that whysat does not read, so that an error can say which.

use crate::fault::{Cause, Fault};
use crate::syntax::{Sexp, abridge};

fn theory_of(name: &str) -> Option<&'static str> {
    // Most of these theories give their operators a prefix that ends in a dot.
    let stem = name.find('.').filter(|_| name != "real.pi").map_or(name, |dot| &name[..=dot]);
    Some(match stem {
        "Unicode" | "char." => "characters",
        "Set" | "Relation" | "set." | "rel." => "sets",
        "Bag" | "bag." => "bags",
        "FiniteField" | "ff." => "finite fields",
        "sep" | "pto" | "wand" | "sep." => "separation logic",
        "sin" | "cos" | "tan" | "exp" | "real.pi" => "transcendental functions",
        "at-most" | "at-least" | "pble" | "pbge" | "pbeq" => "pseudo-Boolean constraints",
        "->" | "lambda" | "as-array" => "higher-order functions",
        _ => return None,
    })
}

/// The fault of a name that means nothing here.
pub fn unknown(kind: &'static str, name: &str, at: Sexp) -> Fault {
    at.fault(match theory_of(name) {
        Some(theory) => Cause::Theory { name: abridge(name), theory },
        None => Cause::Unknown { kind, name: abridge(name) },
    })
}
