//! What the binary itself prints, outside any session.

use std::io::Write;

use crate::script::{Failure, Fault, status};
use crate::session::LogLevel;
use crate::text::{ColorChoice, ColorDepth, Theme};

/// Writes to standard output. A reader that has left is no error.
pub(super) fn print(text: &str) -> Result<i32, Fault> {
    let mut stdout = std::io::stdout();
    match stdout.write_all(&crate::os::bytes::unescape(text)).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(0),
    }
}

/// Reports what went wrong before any session could, and returns its status.
pub(super) fn complain(fault: &Fault) -> i32 {
    if let Fault::Failed(failure @ Failure { reported: false, .. }) = fault {
        let colors = ColorDepth::detect(ColorChoice::Auto, crate::os::stream::STDERR.is_terminal());
        let line = LogLevel::Error.line(&failure.message().into(), &Theme::builtin("dark").unwrap_or_default());
        _ = std::io::stderr().write_all(line.ansi(colors).as_bytes());
    }
    fault.status()
}

pub(super) fn usage_error(message: impl Into<String>) -> Fault {
    Fault::new(status::USAGE, message)
}
