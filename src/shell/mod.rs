//! The library's public face: [`Shell`], its [`Builder`], and the [`Handle`] that other threads hold.

mod builder;
mod console;
mod declarations;
mod drawn;
mod error;
mod handle;
mod line;
#[cfg(feature = "remote")]
mod listen;
#[cfg(any(feature = "log", feature = "tracing"))]
mod logging;
mod poll;
#[cfg(feature = "cli")]
mod process;
mod request;
mod thread;
mod unwind_safe;

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

pub use builder::Builder;
#[cfg(feature = "cli")]
pub(crate) use console::ConsoleOptions;
pub use drawn::{Choice, ConsoleEvent, HostConsole, ProgressBar, Question, QuestionKind};
pub use error::Error;
pub use handle::{Handle, Session};
pub use line::Line;
pub use poll::Tick;
pub use thread::ShellThread;

use crate::command::Completions;
use crate::engine::{Engine, Outcome, Pending, SessionControl};
use crate::history::History;
use crate::link::SessionOptions;
use crate::script;
use crate::session::SessionKind;
use crate::text::Text;

/// An app that is loaded and ready for lines.
///
/// It lives on the thread that built it, so the host's closures need not be `Send`. Scripts run only while one of its
/// methods does: [`eval`](Self::eval), [`poll`](Self::poll), [`run`](Self::run) and their kin. Other threads use a
/// [`Handle`]. Dropping it cancels what is still running and calls the app's `exit` hooks.
///
/// ```
/// use moonshell::Shell;
///
/// let app = r#"command { name = "greet", params = { "name" }, run = function(args) return host.greeting(args.name) end }"#;
/// let mut shell = Shell::builder()
///     .source("app.lua", app)
///     .function("greeting", |name: String| Ok(format!("Hello, {name}!")))
///     .build()?;
/// assert_eq!(shell.eval("greet Ann").output(), "Hello, Ann!\n");
/// assert_eq!(shell.eval(["greet", "Ann; exit"]).output(), "Hello, Ann; exit!\n");
/// # Ok::<(), moonshell::Error>(())
/// ```
pub struct Shell {
    pub(crate) engine: Rc<Engine>,
    handle: Handle,
    /// What each new session starts with.
    options: SessionOptions,
    console: console::Console,
    hard_limit: std::time::Duration,
    #[cfg(feature = "remote")]
    servers: Vec<crate::front::remote::Server>,
}

impl Shell {
    /// Starts describing a shell.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Runs a line, or one command given as words, and captures what it prints. No terminal is needed.
    ///
    /// Jobs and timers that it starts go on during later calls.
    pub fn eval(&mut self, line: impl Into<Line>) -> Outcome {
        self.finish(self.submit(line))
    }

    /// Like [`eval`](Self::eval), in one of the shell's extra sessions.
    ///
    /// # Panics
    /// If the session is another shell's, whose line would never run.
    pub fn eval_in(&mut self, session: &Session, line: impl Into<Line>) -> Outcome {
        assert!(self.engine.owns(&session.control), "the session belongs to another shell");
        self.finish(session.submit(line))
    }

    /// Like [`eval`](Self::eval), lending `state` to [`Call::state`](crate::Call::state) and to
    /// [`Builder::state_function`]s meanwhile.
    pub fn eval_with<S: Any>(&mut self, state: &mut S, line: impl Into<Line>) -> Outcome {
        script::lend_state(&self.engine.runtime.clone(), state, || self.eval(line))
    }

    fn finish(&self, mut pending: Pending) -> Outcome {
        self.engine.run_until(|| pending.try_take())
    }

    /// Queues a line without running it, for a host that calls [`poll`](Self::poll).
    pub fn submit(&self, line: impl Into<Line>) -> Pending {
        self.handle.submit(line)
    }

    /// Opens a further session, with its own current module, aliases and `shell.session.data`.
    ///
    /// # Errors
    /// If 256 are open already.
    pub fn session(&self) -> Result<Session, Error> {
        self.engine.sender.open_extra(SessionKind::Host, self.options.clone()).map(Session::new).map_err(Error::Limit)
    }

    /// What Tab would offer with the cursor at this byte offset of `line`.
    ///
    /// ```
    /// let mut shell = moonshell::Shell::builder().build()?;
    /// assert_eq!(shell.complete("ex", 2).candidates[0].value, "exit");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn complete(&mut self, line: &str, cursor: usize) -> Completions {
        self.complete_for(&self.handle.session.clone(), line, cursor)
    }

    /// Like [`complete`](Self::complete), in one of the shell's extra sessions.
    pub fn complete_in(&mut self, session: &Session, line: &str, cursor: usize) -> Completions {
        self.complete_for(&session.control, line, cursor)
    }

    fn complete_for(&self, control: &Arc<SessionControl>, line: &str, cursor: usize) -> Completions {
        self.engine.consult(control, async |engine, session| engine.complete(session, line, cursor).await)
    }

    /// The page that `help` shows for these names; with none, the current module's.
    ///
    /// # Errors
    /// If nothing has that name, or a script's help function fails.
    pub fn help(&mut self, names: &[&str]) -> Result<Text, crate::Failure> {
        let names: Vec<_> = names.iter().map(|name| (*name).to_owned()).collect();
        let page =
            self.engine.consult(&self.handle.session, async |engine, session| engine.help_for(session, &names).await);
        page.map_err(|fault| crate::Failure::new(fault.message()).with_status(fault.status()))
    }

    /// The prompt that a console would show now.
    pub fn prompt(&mut self) -> Text {
        self.engine.consult(&self.handle.session, async |engine, session| engine.prompt_for(session).await)
    }

    /// Like [`prompt`](Self::prompt), for one of the shell's extra sessions.
    pub fn prompt_in(&mut self, session: &Session) -> Text {
        self.engine.consult(&session.control, async |engine, session| engine.prompt_for(session).await)
    }

    /// Takes the output that belongs to no line and that no console has shown: from loading, timers, reloads and
    /// [`Handle::print`]. The newest 4 MiB are kept.
    pub fn take_output(&mut self) -> Text {
        self.engine.runtime.sessions.take_unshown()
    }

    /// Loads the app's scripts again.
    ///
    /// # Errors
    /// If they do not load. The old ones then stay in force.
    pub fn reload(&mut self) -> Result<(), Error> {
        let reload = async |engine: Rc<Engine>, session| engine.reload_app(&engine.background_context(&session)).await;
        self.engine.with_session(&self.handle.session, reload).map_err(|fault| Error::Load(fault.message().to_owned()))
    }

    /// A handle for other threads.
    pub fn handle(&self) -> Handle {
        self.handle.clone()
    }

    /// The history of the lines typed at a prompt. A host that draws its own prompt adds its lines here.
    pub fn history(&self) -> History {
        self.engine.runtime.history.clone()
    }

    /// The Lua state. Its globals are those of the current load. Code that is run on it directly cannot wait or be
    /// cancelled.
    pub fn lua(&self) -> &mlua::Lua {
        self.engine.runtime.lua()
    }
}

impl Drop for Shell {
    fn drop(&mut self) {
        if self.engine.has_started() && self.engine.ended().is_none() && !std::thread::panicking() {
            self.engine.stop(0);
            self.engine.run_until(|| self.engine.ended());
        }
        self.engine.shut_down();
        self.console.join();
    }
}
