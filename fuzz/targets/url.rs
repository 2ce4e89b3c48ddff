//! Fuzzes URLs and redirects.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::url(input));
