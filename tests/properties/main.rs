//! Compares whysat's answers on random scripts with two oracles that share no code with it, and with each other.
//!
//! The seed is fixed. Set `PROPTEST_CASES` to try more scripts than the default 256 for each test.

mod against_models;
mod against_resolution;
mod agreement;
mod answer;
mod meaning;
mod models;
mod script;
mod tampering;
mod vocabulary;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};
use whysat::Engine;

/// Every property holds of each of these.
const ENGINES: &[Engine] = &[Engine::Saturation, Engine::Search, Engine::Auto];

/// Panics with a shrunk counterexample, if there is one.
fn for_all<S: Strategy>(strategy: S, property: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_global_rejects: u32::MAX,
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(&strategy, property) {
        panic!("{failure}");
    }
}
