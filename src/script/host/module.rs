//! Modules declared in Rust.

use super::call::Call;
use super::callbacks;
use super::function::HostFunction;
use super::param::Opt;
use super::spec::{Field, Spec};
use crate::command::Location;
use crate::script::value::Failure;

/// A module, as `module()` declares one. Commands join it with [`Command::module`](crate::Command::module), and scripts may
/// open it again.
///
/// ```
/// use moonshell::{Command, Module, Opt, Param, Shell};
///
/// let db = Module::new("db")
///     .description("The database")
///     .alias("d")
///     .help("Type SQL.")
///     .option(Opt::long("explain"))
///     .fallback("sql")
///     .available(|_| Ok(()))
///     .on_enter(|call, _from| call.print("connected"))
///     .on_leave(|_, to| Err(format!("commit before you go to {to}").into()));
/// let sql = Command::new("sql").module("db").param(Param::new("query").raw()).run(|call| call.arg::<String>("query"));
/// let mut shell = Shell::builder().module(Module::new("main")).module(db).command(sql).build()?;
/// assert_eq!(shell.eval("d").output(), "connected\n");
/// assert_eq!(shell.eval("select 1").output(), "select 1\n");
/// assert!(shell.eval("main").errors().contains("commit before you go to main"));
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Module {
    pub(super) name: String,
    pub(super) spec: Spec,
    pub(super) place: Location,
}

impl Module {
    /// A mistake in its declaration is reported by [`Builder::build`](crate::Builder::build).
    #[track_caller]
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), spec: Spec::default(), place: Location::of_caller() }
    }

    fn set(mut self, key: &'static str, field: Field) -> Self {
        self.spec.set(key, field);
        self
    }

    /// What help and completion say about it.
    pub fn description(self, description: &str) -> Self {
        self.set("description", Field::data(description))
    }

    /// Adds another name.
    pub fn alias(mut self, alias: &str) -> Self {
        self.spec.add("aliases", Field::data(alias));
        self
    }

    /// Replaces its help page.
    pub fn help(self, page: &str) -> Self {
        self.set("help", Field::data(page))
    }

    /// Adds an option, which its commands inherit.
    pub fn option(mut self, option: Opt) -> Self {
        self.spec.add("options", Field::Table(option.0));
        self
    }

    /// Names the command that gets a line whose first word names nothing.
    pub fn fallback(self, command: &str) -> Self {
        self.set("fallback", Field::data(command))
    }

    /// With `false`, `moonshell mcp` offers none of its commands to an agent.
    pub fn mcp(self, has_tools: bool) -> Self {
        self.set("mcp", Field::data(has_tools))
    }

    /// While `check` fails, the module and its commands are refused with that message.
    pub fn available(self, check: impl Fn(&mut Call) -> Result<(), Failure> + 'static) -> Self {
        self.set("available", Field::Function(HostFunction::check(check)))
    }

    /// Calls `hook`, with the name of the module that a session comes from. A failure refuses the switch.
    pub fn on_enter(self, hook: impl Fn(&mut Call, Option<&str>) -> Result<(), Failure> + 'static) -> Self {
        self.set("on_enter", callbacks::with_text(move |call, from| hook(call, from).map(|()| true)))
    }

    /// Calls `hook`, with the name of the module that a session goes to. A failure refuses the switch.
    pub fn on_leave(self, hook: impl Fn(&mut Call, &str) -> Result<(), Failure> + 'static) -> Self {
        self.set("on_leave", callbacks::with_text(move |call, to| hook(call, to.unwrap_or_default()).map(|()| true)))
    }
}
