//! Fuzzes syntax files.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::syntax(input));
