//! Fuzzes text encodings and line ends.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| moonshell::fuzzing::decoding(input));
