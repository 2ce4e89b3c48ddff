//! Fuzzes the words of the filters.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::filters(input));
