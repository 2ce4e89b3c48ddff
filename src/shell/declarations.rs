//! What a host declares beside single commands and functions: settings, modules, a clap CLI, and types for editors.

use super::Builder;
#[cfg(feature = "clap")]
use crate::script::host::clap::{Bridge, For, Handler, KindOf};
use crate::script::host::{Module, Settings, definitions};

impl Builder {
    /// Declares the app, in place of a script's `app{}`. See [`Settings`] for an example.
    pub fn settings(mut self, settings: Settings) -> Self {
        self.extensions.settings = Some(settings);
        self
    }

    /// Declares a module. The first is where sessions start, unless a script declares one. See [`Module`] for an example.
    pub fn module(mut self, module: Module) -> Self {
        self.extensions.modules.push(module);
        self
    }

    /// Makes a command of each subcommand of `T`, which derives clap's `Parser` or `Subcommand`. They get the shell's help,
    /// completion and highlighting, while clap decides what a line means. A `Parser` without subcommands is one command.
    ///
    /// `handler` is a `Fn(&mut Call, T) -> Result<R, Failure>`, whose `R` is shown as that of
    /// [`Command::run`](crate::Command::run) is.
    ///
    /// ```
    /// #[derive(clap::Subcommand)]
    /// enum Admin {
    ///     /// Sets the number of workers
    ///     Scale { count: u8 },
    /// }
    ///
    /// let builder = moonshell::Shell::builder().clap::<Admin>(|_, Admin::Scale { count }| Ok(format!("{count} workers")));
    /// let mut shell = builder.build()?;
    /// assert_eq!(shell.eval("scale 3").output(), "3 workers\n");
    /// assert_eq!(shell.eval("scale many").status(), 2);
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    #[cfg(feature = "clap")]
    #[track_caller]
    pub fn clap<T>(mut self, handler: For<T, impl KindOf<T>, impl Handler<T>>) -> Self {
        self.extensions.bridges.push(Bridge::new(handler));
        self
    }

    /// Gives a host function its type in LuaCATS and a description, for [`definitions`](Self::definitions).
    pub fn signature(mut self, name: &str, signature: &str, description: &str) -> Self {
        self.extensions.signatures.add(name, signature, description);
        self
    }

    /// The text of a LuaCATS file for `host`, with which script authors' editors complete and check its functions.
    ///
    /// ```
    /// let builder = moonshell::Shell::builder()
    ///     .function("db.get", |key: String| Ok(key.len()))
    ///     .signature("db.get", "fun(key: string): integer", "Reads one value.");
    /// assert!(builder.definitions().contains("---Reads one value.\n---@field get fun(key: string): integer\n"));
    /// ```
    pub fn definitions(&self) -> String {
        definitions(&self.extensions.functions, &self.extensions.signatures)
    }
}
