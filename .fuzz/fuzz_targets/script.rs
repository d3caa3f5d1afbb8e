//! No script makes a command or an engine panic, or outlive its timeout for long.

#![no_main]

use std::io::sink;
use std::time::Duration;

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let mut options = whysat::Options::default();
    options.timeout = Some(Duration::from_millis(20));
    options.engine = [whysat::Engine::Auto, whysat::Engine::Search, whysat::Engine::Saturation][script.len() % 3];
    whysat::run(script, sink(), sink(), &options).expect("reading and writing memory cannot fail");
});
