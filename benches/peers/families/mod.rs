//! Verification conditions that lack a hypothesis.

mod arrays;
mod datatypes;
mod functions;
mod offsets;

use crate::series::Family;
use fastrand::Rng;
use std::time::Duration;

pub const CAP: Duration = Duration::from_secs(2);

pub const ALL: &[Family] = &[
    Family { name: "hoist", logic: "QF_UF", unit: "branches", sizes: &[4, 8, 16, 32], generate: functions::hoist },
    Family { name: "relay", logic: "QF_UF", unit: "hops", sizes: &[8, 16, 32, 64], generate: functions::relay },
    Family { name: "frame", logic: "QF_AUFLIA", unit: "pointers", sizes: &[8, 15, 30, 60], generate: arrays::frame },
    Family { name: "rollback", logic: "QF_AX", unit: "swaps", sizes: &[2, 4, 6, 8], generate: arrays::rollback },
    Family { name: "replicas", logic: "QF_AX", unit: "patches", sizes: &[4, 8, 16, 32], generate: arrays::replicas },
    Family { name: "clone", logic: "QF_UFDT", unit: "fields", sizes: &[4, 8, 16, 32], generate: datatypes::clone },
    Family { name: "zipper", logic: "QF_UFDT", unit: "moves", sizes: &[4, 8, 16, 32], generate: datatypes::zipper },
    Family { name: "modes", logic: "QF_DT", unit: "steps", sizes: &[4, 8, 16, 32], generate: datatypes::modes },
    Family { name: "packet", logic: "QF_ALIA", unit: "fields", sizes: &[5, 10, 20, 40], generate: offsets::packet },
];

/// The two places, out of `count`, where a family leaves a fact out.
fn two_gaps(count: usize, rng: &mut Rng) -> [usize; 2] {
    [rng.usize(..count / 2), rng.usize(count / 2..count)]
}
