//! What a server needs of a session, so that each request can have its own.

use super::{Error, Handle, Line, Session};
use crate::command::Completions;
use crate::engine::OutputStream;
use crate::link::{SessionOptions, Stop};
use crate::session::SessionKind;

impl Handle {
    /// Opens a session from any thread, with its own current module, aliases and `shell.session.data`. Its lines run
    /// beside those of other sessions. Dropping it cancels its work and closes it.
    ///
    /// ```
    /// let app = r#"command { name = "whoami", run = function() return shell.session.id end }"#;
    /// let shell = moonshell::Shell::spawn(move || moonshell::Shell::builder().source("app.lua", app).build())?;
    /// let session = shell.handle().session()?;
    /// assert_eq!(session.submit("whoami").wait().value(), session.id());
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    ///
    /// # Errors
    /// If 256 are open already.
    pub fn session(&self) -> Result<Session, Error> {
        let options = SessionOptions::clone(&self.options);
        self.sender.open_extra(SessionKind::Host, options).map(Session::new).map_err(Error::Limit)
    }
}

impl Session {
    /// Its id, as in `shell.session.id` and [`Call::session_id`](crate::Call::session_id). No other gets the same.
    pub fn id(&self) -> u64 {
        self.control.id
    }

    /// Cancels the line that it is running, as Ctrl-C would. A second call cuts the cleanup short.
    ///
    /// ```
    /// let mut shell = moonshell::Shell::builder().build()?;
    /// let session = shell.session()?;
    /// let pending = session.submit("help");
    /// session.cancel();
    /// assert_eq!(shell.eval_in(&session, "help").status(), 0);
    /// assert_eq!(pending.wait().status(), 130);
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn cancel(&self) {
        self.control.cancel(Stop::Interrupt);
    }

    /// Like [`submit`](Self::submit), but gives the output as it comes, and holds little of it.
    ///
    /// ```
    /// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), moonshell::Error> {
    /// let shell = moonshell::Shell::spawn(|| moonshell::Shell::builder().build())?;
    /// let session = shell.handle().session()?;
    /// let (mut output, mut errors) = (session.stream("nothing"), String::new());
    /// while let Some(piece) = output.next().await {
    ///     assert!(piece.is_error);
    ///     errors += piece.text.plain();
    /// }
    /// assert!(errors.contains("unknown command"));
    /// assert_eq!(output.finish().await.status(), 127);
    /// # Ok(()) }
    /// ```
    pub fn stream(&self, line: impl Into<Line>) -> OutputStream {
        self.control.stream(line.into().0)
    }

    /// What Tab would offer with the cursor at this byte offset of `line`. It does not wait for a running line.
    ///
    /// ```
    /// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), moonshell::Error> {
    /// let shell = moonshell::Shell::spawn(|| moonshell::Shell::builder().build())?;
    /// assert_eq!(shell.handle().session()?.complete("hel", 3).await.candidates[0].value, "help");
    /// # Ok(()) }
    /// ```
    pub fn complete(&self, line: &str, cursor: usize) -> impl Future<Output = Completions> + Send + use<> {
        self.control.complete(line.to_owned(), cursor)
    }
}
