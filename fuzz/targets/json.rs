//! Fuzzes the splitting of a JSON stream.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| moonshell::fuzzing::json(input));
