//! The command line of a bundle, where there is no APP and every first word is the app's.

use super::options::{Arguments, own_option};
use super::run;
use super::tools::{completions, mcp};
use crate::os::ctrl_c;
use crate::script::Fault;

pub(super) fn main(program: &str, mut words: Vec<String>) -> Result<i32, Fault> {
    put_mcp_first(&mut words);
    match words.split_first() {
        Some((first, rest)) if first == completions::BUNDLE_CALLBACK => completions::answer_for_bundle(rest),
        Some((first, rest)) if first == "--completions" => completions::run_for_bundle(program, rest.to_vec()),
        Some((first, rest)) if let Some(shell) = first.strip_prefix("--completions=") => {
            completions::run_for_bundle(program, [&[shell.to_owned()], rest].concat())
        }
        Some((first, rest)) if first == "--mcp" => mcp::serve_bundled(rest.to_vec(), program),
        _ => run::run(Arguments { before: Vec::new(), app: None, after: words }).map(ctrl_c::pass_on),
    }
}

/// Our options may stand before `--mcp` too, as in `FILE --sandbox --mcp`.
fn put_mcp_first(words: &mut [String]) {
    let Some(mcp) = words.iter().position(|word| word == "--mcp") else { return };
    let mut at = 0;
    while at < mcp {
        let Some(length) = own_option(&words[at..]) else { return };
        at += length;
    }
    // Otherwise it is an option's value.
    if at == mcp {
        words[..=mcp].rotate_right(1);
    }
}
