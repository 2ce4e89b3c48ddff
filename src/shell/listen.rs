//! Serving sessions on a socket.

use std::path::Path;
use std::time::Duration;

use super::{Error, Shell};
use crate::front::remote::{Idle, Server};
use crate::link::{SessionOptions, Stop};
use crate::script::Reload;

impl Shell {
    /// Lets `moonshell attach`, and any other JSON-RPC client, open sessions on a socket at `path`.
    ///
    /// It returns at once. Clients are served while the shell runs: in [`run`](Self::run), [`serve`](Self::serve) or
    /// [`poll`](Self::poll). The socket has mode 0600, takes only the process's own user, and is removed when the shell
    /// ends. A client can do what the person at the prompt can, so it can stop the shell only with
    /// [`allow_powers`](crate::Builder::allow_powers).
    ///
    /// On Windows the socket is a named pipe, and no file is made. A `path` such as `\\.\pipe\depot` is the pipe's name.
    /// Any other is made into one, as `docs/protocol.md` describes.
    ///
    /// ```
    /// use std::io::{BufRead, BufReader, Write};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("console.sock");
    /// # #[cfg(windows)]
    /// # let path = format!(r"\\.\pipe\console-{}", std::process::id());
    /// let socket = path.clone();
    /// let _shell = moonshell::Shell::spawn(move || {
    ///     let mut shell = moonshell::Shell::builder().build()?;
    ///     shell.listen(socket)?;
    ///     Ok(shell)
    /// })?;
    ///
    /// #[cfg(unix)]
    /// let mut client = std::os::unix::net::UnixStream::connect(path)?;
    /// #[cfg(windows)]
    /// let mut client = std::fs::File::options().read(true).write(true).open(path)?;
    /// writeln!(client, r#"{{"jsonrpc": "2.0", "id": 1, "method": "run", "params": {{"line": "exit 7"}}}}"#)?;
    /// let reply = BufReader::new(client).lines().next().unwrap()?;
    /// assert!(reply.contains(r#""status":7"#));
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the socket cannot be made. One that a dead server left behind is replaced; a live one, or a file that is no
    /// socket, is not.
    pub fn listen(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.listen_until_idle(path.as_ref(), None)
    }

    /// The shell stops once it has had no client for `idle_timeout`.
    pub(crate) fn listen_until_idle(&mut self, path: &Path, idle_timeout: Option<Duration>) -> Result<(), Error> {
        let (timeout, theme) = (self.options.timeout, self.options.theme.clone());
        let defaults = SessionOptions { timeout, theme, ..SessionOptions::default() };
        let handle = self.handle();
        let stop = Box::new(move || {
            // This also tells the console if a client has left a script stuck, which would otherwise run for ever.
            handle.console.get().inspect(|console| console.cancel(Stop::Terminate));
            handle.stop();
        });
        let server = Server::start(&self.engine, path, defaults, idle_timeout.map(|timeout| Idle { timeout, stop }))
            .map_err(|error| crate::store::failed_to("listen on", path, error))?;
        self.engine.serving.set(true);
        self.engine.watch_by_default(Reload::Warn);
        self.engine.runtime.history.preload();
        // Whoever is told that the engine is stuck may well end the process, and must not leave the socket behind.
        if let Some(report) = self.console.on_stuck.take() {
            let close = server.closer();
            self.console.on_stuck = Some(Box::new(move |status| {
                close();
                report(status);
            }));
        }
        self.servers.push(server);
        Ok(())
    }
}
