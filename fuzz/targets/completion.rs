//! Fuzzes completion.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::completion(input));
