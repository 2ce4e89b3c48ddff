//! Fuzzes the decoding of a terminal's keys.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| moonshell::fuzzing::keys(input));
