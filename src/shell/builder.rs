//! Describing a shell, and loading it.

use std::any::Any;
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::console::Console;
use super::{Error, Handle, Shell};
use crate::engine::Engine;
use crate::link::SessionOptions;
use crate::script::host::{BoxedFuture, Command, Extensions, HostFunction};
use crate::script::{self, Failure, Fault, Reload, Runtime, RuntimeOptions};
use crate::session::{LogLevel, SessionKind};

/// The memory cap of a sandbox, unless another is set.
const SANDBOX_MEMORY: usize = 256 << 20;

/// Describes a [`Shell`]. By default scripts have all of Lua's own library, and the person at the prompt has only the
/// app's commands and the harmless built-ins.
#[derive(Default)]
#[must_use]
pub struct Builder {
    pub(crate) runtime: RuntimeOptions,
    pub(crate) session: SessionOptions,
    pub(crate) console: Console,
    pub(super) extensions: Extensions,
    reload: Option<Reload>,
    log_level: LogLevel,
    hard_limit: Option<Duration>,
    on_wake: Option<Box<dyn Fn() + Send + Sync>>,
}

impl Builder {
    /// The app on disk: a Lua file, or a folder of them.
    pub fn app(mut self, path: impl Into<PathBuf>) -> Self {
        self.runtime.sources.set_app(path.into());
        self
    }

    /// Adds a script that is compiled into the program, as with `include_str!`. These run in order, before the app on
    /// disk. One whose name has a folder in it, such as `lib/util.lua`, runs only when it is `require`d.
    pub fn source(mut self, name: &str, code: impl Into<Cow<'static, str>>) -> Self {
        self.runtime.sources.add(name.to_owned(), code.into());
        self
    }

    /// Adds an app's folder that is compiled into the program, as by `include_dir` or `rust-embed`: each file's path
    /// inside the folder, and its content. It loads as that folder would on disk, with its modules, resources, theme,
    /// syntaxes and settings file. Its scripts run after those of [`source`](Self::source) and before the app on disk.
    ///
    /// ```
    /// let files = [
    ///     ("init.lua", r#"command { name = "motd", run = function() return shell.resource("data/motd.txt") end }"#),
    ///     ("data/motd.txt", "Welcome"),
    /// ];
    /// let mut shell = moonshell::Shell::builder().sources(files).build()?;
    /// assert_eq!(shell.eval("motd").output(), "Welcome\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn sources(mut self, files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>) -> Self {
        self.runtime.sources.pack(files);
        self
    }

    /// Adds `host.NAME(…)` for scripts. The closure takes `()`, one value, or a tuple for several, and both ways the
    /// values pass through serde. A failure or a panic is raised in the script, and fails only that command.
    ///
    /// A name such as `db.get` nests. One that is given twice fails [`build`](Self::build).
    pub fn function<A, R>(self, name: &str, function: impl Fn(A) -> Result<R, Failure> + 'static) -> Self
    where
        A: DeserializeOwned,
        R: Serialize,
    {
        self.add_function(name, HostFunction::plain(function))
    }

    /// Like [`function`](Self::function), with the state that [`Shell::poll_with`] or [`Shell::eval_with`] lends.
    ///
    /// ```
    /// let mut shell = moonshell::Shell::builder()
    ///     .source("app.lua", r#"command { name = "heal", run = function() host.heal(5) end }"#)
    ///     .state_function("heal", |health: &mut u32, amount: u32| Ok(*health += amount))
    ///     .build()?;
    /// let mut health = 10_u32;
    /// shell.eval_with(&mut health, "heal");
    /// assert_eq!(health, 15);
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn state_function<S, A, R>(
        self,
        name: &str,
        function: impl Fn(&mut S, A) -> Result<R, Failure> + 'static,
    ) -> Self
    where
        S: Any,
        A: DeserializeOwned,
        R: Serialize,
    {
        self.add_function(name, HostFunction::with_state(function))
    }

    /// Like [`function`](Self::function), for work that waits. Other sessions and jobs run meanwhile, and a cancel drops
    /// the future. It is polled on the shell's thread, unless there is a [`spawner`](Self::spawner).
    pub fn async_function<A, R, F>(self, name: &str, function: impl Fn(A) -> F + 'static) -> Self
    where
        A: DeserializeOwned,
        R: Serialize + Send + 'static,
        F: Future<Output = Result<R, Failure>> + Send + 'static,
    {
        self.add_function(name, HostFunction::asynchronous(function))
    }

    fn add_function(mut self, name: &str, function: HostFunction) -> Self {
        self.extensions.functions.push((name.to_owned(), function));
        self
    }

    /// Has the futures of async functions and commands run on the host's executor.
    pub fn spawner(mut self, spawn: impl Fn(BoxedFuture) + 'static) -> Self {
        self.extensions.spawner = Some(Box::new(spawn));
        self
    }

    /// A [`spawner`](Self::spawner) for a tokio runtime. Handlers and host functions also run inside that runtime.
    #[cfg(feature = "tokio")]
    pub fn tokio(mut self, runtime: tokio::runtime::Handle) -> Self {
        self.extensions.tokio = Some(runtime.clone());
        self.spawner(move |future| drop(runtime.spawn(future)))
    }

    /// Adds a command that is written in Rust.
    pub fn command(mut self, command: Command) -> Self {
        self.extensions.commands.push(command);
        self
    }

    /// Calls `setup` with the raw Lua state, once, before any script. The globals that it sets are in every load.
    pub fn setup(mut self, setup: impl FnOnce(&mlua::Lua) -> mlua::Result<()> + 'static) -> Self {
        self.extensions.setups.get_mut().push(Box::new(setup));
        self
    }

    /// What a change to the app's files does, whatever the app says. Without this it is the app's choice, or else
    /// `Auto` at a terminal, `Warn` when listening, and `Off` otherwise.
    pub fn reload(self, mode: Reload) -> Self {
        Self { reload: Some(mode), ..self }
    }

    /// Gives the person at the prompt the powers of the process: `sh`, `lua`, `source`, `watch`, `shutdown`, `>`, `>>`
    /// and the built-ins' uses of files.
    pub fn allow_powers(mut self, allow: bool) -> Self {
        self.runtime.powers = allow;
        self
    }

    /// Lets `require` load installed rocks, and gives scripts the whole `debug` library. Either can crash the process.
    /// C rocks also need the program to be linked with `-Wl,--export-dynamic`.
    pub fn allow_rocks(mut self, allow: bool) -> Self {
        self.runtime.rocks = allow;
        self
    }

    /// With `false`, a busy script is stopped by a hook that is always on, which makes Lua about half as fast, instead
    /// of by a SIGURG sent to the shell's thread.
    pub fn allow_signals(mut self, allow: bool) -> Self {
        self.runtime.permanent_hook = !allow;
        self
    }

    /// Leaves scripts no files, programs, environment, bytecode or `debug`, and caps their memory at 256 MiB. This
    /// guards against accidents, not against hostile code.
    pub fn sandbox(mut self, sandbox: bool) -> Self {
        self.runtime.sandbox = sandbox;
        self
    }

    /// Caps the memory of scripts, in bytes, with or without the sandbox. The command that hits the cap fails.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.runtime.memory_limit = Some(bytes);
        self
    }

    /// Cancels each command that takes longer than this, with status 124.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.session.timeout = Some(limit);
        self
    }

    /// How far past its budget [`Shell::poll`] lets a script run without waiting, before it cancels that command. The
    /// default is one second.
    pub fn hard_limit(self, limit: Duration) -> Self {
        Self { hard_limit: Some(limit), ..self }
    }

    /// The lowest level of log message that a session shows at first. The default is `Info`.
    pub fn log_level(self, log_level: LogLevel) -> Self {
        Self { log_level, ..self }
    }

    /// Calls `wake`, from any thread, when work arrives for [`Shell::poll`]. For event loops that sleep.
    pub fn on_wake(self, wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self { on_wake: Some(Box::new(wake)), ..self }
    }

    /// Calls `report` from the console's thread when the user has given up on a command that is stuck inside one C
    /// call, where no cancel can reach it. The terminal has been restored; the shell's thread is still stuck.
    pub fn on_stuck(mut self, report: impl FnOnce() + Send + 'static) -> Self {
        self.console.on_stuck = Some(Box::new(|_| report()));
        self
    }

    /// Runs the scripts.
    ///
    /// # Errors
    /// [`Error::Load`] if a script cannot be read, fails, or declares something wrong.
    pub fn build(self) -> Result<Shell, Error> {
        let failed = |fault: Fault| Error::Load(fault.message().to_owned());
        let shell = self.unloaded().map_err(failed)?;
        shell.engine.load(false).map_err(failed)?;
        Ok(shell)
    }

    /// The shell before its first load, for a caller that wants what a failed load printed.
    pub(crate) fn unloaded(mut self) -> Result<Shell, Fault> {
        self.runtime.memory_limit = self.runtime.memory_limit.or(self.runtime.sandbox.then_some(SANDBOX_MEMORY));
        let runtime: Rc<Runtime> = script::new_runtime(self.runtime, self.extensions)?;
        runtime.sessions.log_level.set(self.log_level);
        runtime.background.log_level.set(self.log_level);
        self.on_wake.into_iter().for_each(|wake| runtime.executor.notify_with(wake));
        let engine = Engine::new(runtime);
        engine.choose_reload(self.reload);
        let session = engine.sender.open(SessionKind::Host, self.session.clone());
        let options = self.session.clone().into();
        let handle = Handle { sender: engine.sender.clone(), session, console: Default::default(), options };
        let hard_limit = self.hard_limit.unwrap_or(Duration::from_secs(1));
        Ok(Shell {
            engine,
            handle,
            options: self.session,
            console: self.console,
            hard_limit,
            #[cfg(feature = "remote")]
            servers: Vec::new(),
        })
    }
}
