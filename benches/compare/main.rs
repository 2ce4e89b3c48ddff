//! Compares moonshell with its peers on a real pseudo-terminal, and measures its other targets. It prints Markdown.
//!
//! `cargo bench` runs all of it; `cargo bench -- peers`, `counts`, `records`, `http`, `targets` or `growth` runs one part.

#[cfg(unix)]
mod contender;
#[cfg(unix)]
mod counts;
#[cfg(unix)]
mod growth;
#[cfg(unix)]
mod http;
#[cfg(unix)]
mod measure;
#[cfg(unix)]
mod peers;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod records;
#[cfg(unix)]
mod targets;

#[cfg(windows)]
fn main() -> Result<(), &'static str> {
    Err("the benchmarks need Linux, whose /proc and pseudo-terminals they measure with")
}

#[cfg(unix)]
fn main() {
    // What `cargo bench` has built also has the features that the tests ask of its libraries, and so another layout.
    let mut as_users_build_it = std::process::Command::new(env!("CARGO"));
    assert!(as_users_build_it.args(["build", "--quiet", "--release"]).status().unwrap().success());
    // Cargo's search path would add the same failed lookups to every start, and so bring all ratios nearer to 1.
    // SAFETY: no other thread has been started.
    unsafe { std::env::remove_var("LD_LIBRARY_PATH") };
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(_, fn()); _] = [
        ("peers", peers::run),
        ("counts", counts::run),
        ("records", records::run),
        ("http", http::run),
        ("targets", targets::run),
        ("growth", growth::run),
    ];
    for (name, run) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            run();
            println!();
        }
    }
}
