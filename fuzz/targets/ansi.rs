//! Fuzzes ANSI escape codes.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::ansi(input));
