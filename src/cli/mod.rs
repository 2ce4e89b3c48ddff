//! The `moonshell` binary's options and subcommands. It is public only so that `main.rs` can call it.

mod attach;
mod bundle;
mod bundled;
mod launch;
mod options;
mod report;
mod run;
mod serve;
mod surroundings;
mod tools;

use options::Invocation;
use report::{complain, print};

use crate::os::ctrl_c;

/// Runs the command line, and returns the status to exit with.
pub fn main() -> i32 {
    crate::os::startup::prepare();
    let words = std::env::args_os().skip(1).map(crate::os::bytes::word).collect();
    let result = bundle::open().and_then(|archive| match archive {
        Some(archive) => bundled::main(&archive.program, words),
        None => plain(words),
    });
    result.unwrap_or_else(|fault| complain(&fault))
}

fn plain(words: Vec<String>) -> Result<i32, crate::script::Fault> {
    options::parse(words).and_then(|invocation| match invocation {
        Invocation::Print(text) => print(&text),
        Invocation::Run(arguments) => match arguments.app.as_deref() {
            Some("serve") => serve::serve(arguments),
            Some("attach") => attach::attach(arguments).map(ctrl_c::pass_on),
            name => match name.and_then(tools::find) {
                Some(tool) => tool(arguments),
                None => run::run(arguments).map(ctrl_c::pass_on),
            },
        },
    })
}
