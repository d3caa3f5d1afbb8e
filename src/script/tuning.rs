//! Z3's options, which verifiers set before every proof.
//!
//! Z3 reads their names in any letter case, with `-` for `_`. Most only tune its search, so whysat accepts them in
//! silence. A few bound whysat's own work, and a fixed list of harmless ones is passed on to `--solver z3`.

use super::embedded;
use crate::explain::Settings;
use crate::fault::Checked;
use crate::syntax::{Kind, Sexp, number_kind};
use std::time::Duration;

/// An option belongs to Z3 if its name starts with one of these and a dot.
const MODULES: &str = "ackermannization algebraic combined_solver fixedpoint fp lp model model_evaluator nlsat nnf opt \
    parallel parser pi pp rcf rewriter sat sls smt solver tactic";
const GLOBAL_OPTIONS: &str = "auto_config ctrl_c debug_ref_count elim_and encoding mbqi memory_high_watermark \
    memory_high_watermark_mb memory_max_alloc_count memory_max_size model model_compress model_partial model_v2 \
    model_validate proof rlimit smtlib2_compliant soft_timeout stats timeout type_check unicode unsat_core verbose \
    warning well_sorted_check";
/// Boogie 2 reads whysat's version as that of an early Z3, which had no modules, and so sends these names.
const EARLY_OPTIONS: &str = "arith_random_initial_value async_commands bv_reflect case_split delay_units \
    delay_units_threshold model_hide_unused_partitions model_on_timeout nnf_sk_hack phase_selection pp_bv_literals \
    qi_cost qi_eager_threshold restart_factor restart_strategy";
/// These ask for a file, which a script never makes whysat write.
const FILE_ENDINGS: [&str; 5] = [".file", "_file", "_log", ".log", ".dump"];

/// The values that an option may be passed on with. Z3 answers any other with an error.
#[derive(Clone, Copy)]
enum Range {
    Truth,
    UpTo(u32),
    Among(&'static [&'static str]),
    Decimal,
}

/// None of these writes a file, prints anything or changes what `sat` and `unsat` mean.
const HARMLESS: [(&str, Range); 19] = [
    ("auto_config", Range::Truth),
    ("nnf.sk_hack", Range::Truth),
    ("sat.random_seed", Range::UpTo(u32::MAX)),
    ("smt.arith.nl", Range::Truth),
    ("smt.arith.random_initial_value", Range::Truth),
    ("smt.arith.solver", Range::Among(&["2", "6"])),
    ("smt.bv.reflect", Range::Truth),
    ("smt.case_split", Range::UpTo(5)),
    ("smt.delay_units", Range::Truth),
    ("smt.ematching", Range::Truth),
    ("smt.mbqi", Range::Truth),
    ("smt.phase_selection", Range::UpTo(6)),
    ("smt.qi.eager_threshold", Range::Decimal),
    ("smt.qi.lazy_threshold", Range::Decimal),
    ("smt.qi.max_multi_patterns", Range::UpTo(u32::MAX)),
    ("smt.random_seed", Range::UpTo(u32::MAX)),
    ("smt.relevancy", Range::UpTo(2)),
    ("smt.restart_factor", Range::Decimal),
    ("smt.restart_strategy", Range::UpTo(4)),
];

impl Range {
    fn holds(self, value: &str) -> bool {
        match self {
            Self::Truth => matches!(value, "true" | "false"),
            Self::UpTo(most) => number_kind(value).is_some() && value.parse().is_ok_and(|count: u32| count <= most),
            Self::Among(values) => values.contains(&value),
            Self::Decimal => value.len() < 10 && matches!(number_kind(value), Some(Kind::Numeral | Kind::Decimal)),
        }
    }
}

/// The name in Z3's own spelling, if `keyword` is one of its options that whysat accepts.
pub fn z3_option(keyword: &str) -> Option<String> {
    let name = keyword.trim_start_matches(':').to_ascii_lowercase().replace('-', "_");
    let is_listed = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let is_known = match name.split_once('.') {
        Some((module, _)) => is_listed(MODULES, module),
        None => is_listed(GLOBAL_OPTIONS, &name) || is_listed(EARLY_OPTIONS, &name),
    };
    (is_known && !FILE_ENDINGS.iter().any(|ending| name.ends_with(ending))).then_some(name)
}

/// Sets the option `name`, as [`z3_option`] spells it. A script can tighten the `caller`'s bounds, but not lift them.
pub fn tune(settings: &mut Settings, caller: &Settings, name: &str, value: Sexp) -> Checked<()> {
    match name {
        "timeout" | "soft_timeout" => {
            settings.timeout = limit(value)?.map(Duration::from_millis).into_iter().chain(caller.timeout).min();
        }
        "rlimit" => settings.resource_limit = limit(value)?.into_iter().chain(caller.resource_limit).min(),
        "smt.mbqi" | "mbqi" => settings.is_bounded = !value.expect_bool()? || caller.is_bounded,
        _ => {}
    }
    // Boogie writes a decimal between bars.
    let text = value.symbol().unwrap_or(value.text());
    if let Some(&(name, _)) = HARMLESS.iter().find(|(harmless, range)| *harmless == name && range.holds(text)) {
        settings.solver_options.insert(name, text.to_owned());
    }
    Ok(())
}

/// Sets the option that an argument `KEY=VALUE` gives, or says what is wrong with it.
pub fn tune_by_argument(settings: &mut Settings, key: &str, value: &str) -> Result<(), String> {
    let name = z3_option(key)
        .ok_or_else(|| format!("`{key}={value}` is no file, and no option of Z3's that whysat accepts"))?;
    let caller = settings.clone();
    let outcome = embedded::read(value, |value| tune(settings, &caller, &name, value));
    outcome.map_err(|fault| format!("in `{key}={value}`: {}", fault.cause))
}

/// For Z3, both 0 and the largest count of 32 bits mean that there is no limit.
fn limit(value: Sexp) -> Checked<Option<u64>> {
    let count = value.expect_kind(Kind::Numeral, "a numeral")?.parse().unwrap_or(u32::MAX);
    Ok((count != 0 && count != u32::MAX).then_some(count.into()))
}
