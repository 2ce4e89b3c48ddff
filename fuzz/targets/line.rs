//! Fuzzes the line grammar.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::line(input));
