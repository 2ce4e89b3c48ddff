//! The `moonshell` binary's options and subcommands. It is public only so that `main.rs` can call it.

mod attach;
mod launch;
mod options;
mod run;
mod serve;
mod surroundings;
mod tools;

use std::io::Write;

use options::Invocation;

use crate::os::ctrl_c;
use crate::script::{Failure, Fault, status};
use crate::session::LogLevel;
use crate::text::{ColorChoice, ColorDepth, Theme};

/// Runs the command line, and returns the status to exit with.
pub fn main() -> i32 {
    crate::os::memory::share_one_arena();
    crate::os::process::note_inherited();
    let words = std::env::args_os().skip(1).map(crate::os::bytes::word);
    let result = options::parse(words.collect()).and_then(|invocation| match invocation {
        Invocation::Print(text) => print(&text),
        Invocation::Run(arguments) => match arguments.app.as_deref() {
            Some("serve") => serve::serve(arguments),
            Some("attach") => attach::attach(arguments).map(ctrl_c::pass_on),
            name => match name.and_then(tools::find) {
                Some(tool) => tool(arguments),
                None => run::run(arguments).map(ctrl_c::pass_on),
            },
        },
    });
    result.unwrap_or_else(|fault| complain(&fault))
}

/// Writes to standard output. A reader that has left is no error.
fn print(text: &str) -> Result<i32, Fault> {
    let mut stdout = std::io::stdout();
    match stdout.write_all(&crate::os::bytes::unescape(text)).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(0),
    }
}

/// Reports what went wrong before any session could, and returns its status.
fn complain(fault: &Fault) -> i32 {
    if let Fault::Failed(failure @ Failure { reported: false, .. }) = fault {
        let colors = ColorDepth::detect(ColorChoice::Auto, crate::os::stream::STDERR.is_terminal());
        let line = LogLevel::Error.line(&failure.message().into(), &Theme::builtin("dark").unwrap_or_default());
        _ = std::io::stderr().write_all(line.ansi(colors).as_bytes());
    }
    fault.status()
}

fn usage_error(message: impl Into<String>) -> Fault {
    Fault::new(status::USAGE, message)
}
