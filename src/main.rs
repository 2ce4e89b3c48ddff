//! The `moonshell` binary.

fn main() {}
