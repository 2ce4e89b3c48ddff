//! Fuzzes settings files.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::settings(input));
