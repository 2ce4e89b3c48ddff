//! The `moonshell` binary.

fn main() {
    std::process::exit(moonshell::cli::main());
}
