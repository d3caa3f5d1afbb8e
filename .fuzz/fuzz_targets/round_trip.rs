//! The reader and the sort checker take any bytes, and each term that they accept prints as itself.

#![no_main]

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    whysat::check_round_trips(script);
});
