//! Reaching a shell from other threads.

use std::sync::{Arc, OnceLock};

use super::Line;
use crate::engine::{EngineSender, Pending, SessionControl};
use crate::link::{SessionOptions, Stop};
use crate::session::LogLevel;
use crate::text::Text;

/// A [`Shell`](crate::Shell)'s remote control: `Send`, `Sync` and cheap to clone. No method blocks, and all do nothing
/// once the shell is gone.
///
/// ```
/// let mut shell = moonshell::Shell::builder()
///     .source("app.lua", r#"command { name = "ping", run = function() return "pong" end }"#)
///     .build()?;
/// let handle = shell.handle();
/// let asker = std::thread::spawn(move || {
///     let outcome = handle.submit("ping").wait();
///     handle.stop();
///     outcome
/// });
/// shell.serve();
/// assert_eq!(asker.join().unwrap().output(), "pong\n");
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone)]
pub struct Handle {
    pub(super) sender: EngineSender,
    /// The host's first session, which `eval` uses too.
    pub(crate) session: Arc<SessionControl>,
    pub(super) console: Arc<OnceLock<Arc<SessionControl>>>,
    /// What each session that it opens starts with.
    pub(super) options: Arc<SessionOptions>,
}

impl Handle {
    /// Shows a line above every prompt, and leaves the half-typed line intact. If lines come faster than they can be
    /// shown for long, some are dropped and their number is reported.
    pub fn print(&self, line: impl Into<Text>) {
        self.sender.tell(None, line.into());
    }

    /// Like [`print`](Self::print), for the sessions whose log level lets the message through.
    pub fn log(&self, level: LogLevel, message: impl Into<Text>) {
        self.sender.tell(Some(level), message.into());
    }

    /// Queues a line behind those submitted before.
    pub fn submit(&self, line: impl Into<Line>) -> Pending {
        self.session.submit(line.into().0)
    }

    /// Cancels what the console and [`eval`](crate::Shell::eval) or [`submit`](Self::submit) are running, as Ctrl-C
    /// would. A second call cuts the cleanup short.
    pub fn cancel(&self) {
        self.console.get().into_iter().chain([&self.session]).for_each(|control| control.cancel(Stop::Interrupt));
    }

    /// Ends the shell: cancels everything, calls the `exit` hooks, restores the terminal, and lets
    /// [`run`](crate::Shell::run) return 0.
    pub fn stop(&self) {
        self.sender.stop(0);
    }
}

/// A further session of a shell, made by [`Shell::session`](crate::Shell::session). Dropping it cancels its work.
///
/// ```
/// let app = r#"module("a") module("b") command { name = "where", run = function() return "in b" end }"#;
/// let mut shell = moonshell::Shell::builder().source("app.lua", app).build()?;
/// let session = shell.session()?;
/// assert_eq!(shell.eval_in(&session, "b; where").output(), "in b\n");
/// assert_eq!(shell.eval("where").status(), 127);
/// # Ok::<(), moonshell::Error>(())
/// ```
pub struct Session {
    pub(super) control: Arc<SessionControl>,
}

impl Session {
    pub(super) fn new(control: Arc<SessionControl>) -> Self {
        Self { control }
    }

    /// Queues a line behind those submitted to this session before. Any thread may call it.
    pub fn submit(&self, line: impl Into<Line>) -> Pending {
        self.control.submit(line.into().0)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.control.cancel(Stop::Terminate);
        self.control.close();
    }
}
