//! A shell on a thread of its own.

use std::sync::mpsc;
use std::thread::{self, JoinHandle};

use super::{Error, Handle, Shell};

/// A shell that runs on its own thread, from [`Shell::spawn`]. Dropping it stops the shell and waits for it, so that the
/// terminal is restored before the program ends.
pub struct ShellThread {
    handle: Handle,
    thread: Option<JoinHandle<i32>>,
}

impl Shell {
    /// Calls `build` on a new thread and [serves](Self::serve) the shell there. For a console or a socket, `build` calls
    /// [`open_console`](Self::open_console) or `listen` before it returns.
    ///
    /// ```
    /// use moonshell::Shell;
    ///
    /// let app = r#"command { name = "ping", run = function() return "pong" end }"#;
    /// let shell = Shell::spawn(move || Shell::builder().source("app.lua", app).build())?;
    /// assert_eq!(shell.handle().submit("ping").wait().output(), "pong\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `build`, or if the thread cannot be started.
    pub fn spawn(build: impl FnOnce() -> Result<Self, Error> + Send + 'static) -> Result<ShellThread, Error> {
        let (report, built) = mpsc::channel();
        let work = move || match build() {
            Ok(mut shell) => report.send(Ok(shell.handle())).map_or(1, |()| shell.serve()),
            Err(error) => report.send(Err(error)).map_or(1, |()| 1),
        };
        let thread = thread::Builder::new().name("moonshell".into()).stack_size(16 << 20).spawn(work)?;
        match built.recv() {
            Ok(handle) => Ok(ShellThread { handle: handle?, thread: Some(thread) }),
            Err(_) => Err(Error::Load("the function that builds the shell panicked".into())),
        }
    }
}

impl ShellThread {
    /// The shell's handle.
    pub fn handle(&self) -> Handle {
        self.handle.clone()
    }

    /// Blocks until the shell ends by itself or is stopped, and returns the status to exit with.
    pub fn join(mut self) -> i32 {
        self.thread.take().and_then(|thread| thread.join().ok()).unwrap_or(1)
    }
}

impl Drop for ShellThread {
    fn drop(&mut self) {
        if let Some(thread) = self.thread.take() {
            self.handle.stop();
            _ = thread.join();
        }
    }
}
