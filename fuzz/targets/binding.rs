//! Fuzzes binding, highlighting and the search for secrets.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::binding(input));
