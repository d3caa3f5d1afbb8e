//! How each solver is told to bound its work.

use crate::oracle::Effort;
use std::path::Path;

/// Each solver counts in a unit of its own. So many of them take about as long as a step of the built-in solver.
const Z3_UNITS_PER_STEP: u64 = 100;
const CVC5_UNITS_PER_STEP: u64 = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Z3,
    Cvc5,
    /// It counts no steps, so only the clock bounds it.
    Other,
}

impl Dialect {
    /// By the program's name, such as `z3` or `/opt/z3-4.12.1.exe`.
    pub fn of(program: &str) -> Self {
        let name = Path::new(program).file_name().and_then(|name| name.to_str()).unwrap_or_default();
        match name.split(['-', '.', '_']).next() {
            Some("z3") => Self::Z3,
            Some("cvc5") => Self::Cvc5,
            _ => Self::Other,
        }
    }

    /// The commands to send before a check, and after it.
    pub fn around_check(self, effort: Effort) -> [String; 2] {
        let Effort::Steps(steps) = effort else { return Default::default() };
        // A limit of 0 is none, and Z3 reads 32 bits.
        let units = |per_step: u64| steps.max(1).saturating_mul(per_step).min(u32::MAX.into());
        let limit = |units: u64| match self {
            Self::Z3 => format!("(set-option :rlimit {units})\n"),
            _ => format!("(set-option :reproducible-resource-limit {units})\n"),
        };
        match self {
            // A limit that stayed would cancel a later `push` too.
            Self::Z3 => [limit(units(Z3_UNITS_PER_STEP)), limit(0)],
            Self::Cvc5 => [limit(units(CVC5_UNITS_PER_STEP)), limit(0)],
            Self::Other => Default::default(),
        }
    }

    /// The command that makes it instantiate by triggers alone, or lets it search for models again.
    pub fn by_triggers(self, is_on: bool) -> String {
        if self == Self::Z3 { format!("(set-option :smt.mbqi {})\n", !is_on) } else { String::new() }
    }
}
