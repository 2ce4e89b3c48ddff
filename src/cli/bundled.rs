//! The command line of a bundle, where there is no APP and every first word is the app's.

use super::options::Arguments;
use super::run;
use super::tools::{completions, mcp};
use crate::os::ctrl_c;
use crate::script::Fault;

pub(super) fn main(program: &str, words: Vec<String>) -> Result<i32, Fault> {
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
