//! Fuzzes history files, history expansion and the alias file.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| moonshell::fuzzing::history(input));
