//! An embeddable command shell whose modules and commands are declared in Lua.
//!
//! Scripts declare commands with `module()`, `command{}` and `option{}`. The shell gives them a line editor, completion,
//! help, history, pipes, jobs and hot reload. The host adds functions and commands in Rust, and then either hands over
//! its terminal with [`Shell::run`], runs lines with [`Shell::eval`], or calls [`Shell::poll`] from its own loop.
//!
//! ```
//! use moonshell::Shell;
//!
//! let app = r#"
//!     command {
//!       name = "players",
//!       description = "Lists who is online",
//!       run = function() return host.players() end,
//!     }
//! "#;
//! let mut shell = Shell::builder()
//!     .source("console.lua", app)
//!     .function("players", |()| Ok(["ann", "bo"]))
//!     .build()?;
//! assert_eq!(shell.eval("players | count").output(), "2\n");
//! # Ok::<(), moonshell::Error>(())
//! ```
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `vendored` | yes | Lua 5.4 built from source; without it, the system's is linked |
//! | `terminal` | yes | the line editor, menus, pager and progress bars |
//! | `watch` | yes | automatic reload, and the `watch` built-in |
//! | `remote` | yes | `Shell::listen` |
//! | `toml` | yes | the settings file, and `shell.toml` |
//! | `glob` | yes | `shell.fs.glob` |
//! | `http` | yes | `shell.http`, with ureq and rustls |
//! | `cli` | yes | the `moonshell` binary |
//! | `clap` | no | `Builder::clap` |
//! | `tokio` | no | `Builder::tokio` |
//! | `log`, `tracing` | no | [`Handle`] as a logger and as a layer |
//!
//! # Signals
//!
//! Building a shell installs a handler for SIGURG, with which it interrupts a busy script; see
//! [`Builder::allow_signals`]. A console at a terminal also handles the terminal's signals while it is open, and puts
//! the host's handlers back afterwards. The library never exits the process.

// `link` and the pure layers are one piece whichever fronts are built. The full build checks them for dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each module imports only from those before it; docs/architecture.md draws the layers.
mod os;
mod store;
mod text;

mod line;

mod command;
mod data;
mod help;
mod history;
#[cfg(feature = "http")]
mod http;
mod task;
#[cfg(feature = "watch")]
mod watch;

mod link;

mod session;

mod script;

mod engine;

mod front;

mod shell;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;

pub use command::{Candidate, Completions, Effect, Exists, Type};
pub use engine::{Outcome, Output, OutputStream, Pending};
pub use history::{Entry as HistoryEntry, History};
pub use script::host::{
    AsyncContext, BoxedFuture, Call, Column, Command, InputStream, Module, Opt, Param, Parsed, Progress, Settings,
};
pub use script::{Failure, Reload};
pub use session::LogLevel;
pub use shell::{Builder, Error, Handle, Line, Session, Shell, ShellThread, Tick};
pub use shell::{Choice, ConsoleEvent, HostConsole, ProgressBar, Question, QuestionKind};
pub use text::{Color, ColorDepth, MarkupError, Style, Text};
pub use {mlua, serde_json};

/// Runs the manual's Rust snippets as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/host-console.md")]
struct HostConsolePage;

#[cfg(doctest)]
#[doc = include_str!("../docs/host-commands.md")]
struct HostCommandsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/host-pipes.md")]
struct HostPipesPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/host-servers.md")]
struct HostServersPage;
