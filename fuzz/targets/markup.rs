//! Fuzzes markup.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::markup(input));
