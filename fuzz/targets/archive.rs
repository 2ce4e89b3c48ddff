//! Fuzzes a bundle's archive.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| moonshell::fuzzing::archive(input));
