//! Commands written in Rust.

use serde::Serialize;

use super::call::Call;
use super::column::Column;
use super::function::HostFunction;
use super::param::{Opt, Param};
use super::spec::{Field, Spec};
use crate::command::{Effect, Location};
use crate::script::value::Failure;

/// A command written in Rust. It gets the same checks, help and completion as one declared with `command{}`.
///
/// ```
/// use moonshell::{Command, Opt, Param, Shell, Type};
///
/// let double = Command::new("double")
///     .description("Doubles a number")
///     .param(Param::new("n").kind(Type::Integer))
///     .option(Opt::long("twice").short('t'))
///     .run(|call| Ok(call.arg::<i64>("n")? * if call.opt("twice")? { 4 } else { 2 }));
/// let mut shell = Shell::builder().command(double).build()?;
/// assert_eq!(shell.eval("double 3 -t").output(), "12\n");
/// assert_eq!(shell.eval("double three").status(), 2);
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Command {
    pub(super) spec: Spec,
    pub(super) module: Option<String>,
    pub(super) place: Location,
}

impl Command {
    /// A global command. A mistake in its declaration is reported by [`Builder::build`](crate::Builder::build).
    #[track_caller]
    pub fn new(name: &str) -> Self {
        Self { spec: Spec::default(), module: None, place: Location::of_caller() }.set("name", Field::data(name))
    }

    fn set(mut self, key: &'static str, field: Field) -> Self {
        self.spec.set(key, field);
        self
    }

    fn add(mut self, key: &'static str, item: Field) -> Self {
        self.spec.add(key, item);
        self
    }

    /// Puts it in a module, which scripts may open again. This has no effect on a subcommand.
    pub fn module(self, name: &str) -> Self {
        Self { module: Some(name.to_owned()), ..self }
    }

    /// What help and completion say about it.
    pub fn description(self, description: &str) -> Self {
        self.set("description", Field::data(description))
    }

    /// Adds another name.
    pub fn alias(self, alias: &str) -> Self {
        self.add("aliases", Field::data(alias))
    }

    /// Adds a parameter after the earlier ones.
    pub fn param(self, param: Param) -> Self {
        self.add("params", Field::Table(param.0))
    }

    /// Adds an option, which subcommands inherit.
    pub fn option(self, option: Opt) -> Self {
        self.add("options", Field::Table(option.0))
    }

    /// Adds a subcommand.
    pub fn subcommand(self, command: Self) -> Self {
        self.add("commands", Field::Table(command.spec))
    }

    /// Replaces the generated usage.
    pub fn usage(self, usage: &str) -> Self {
        self.set("usage", Field::data(usage))
    }

    /// Adds an example to its help page.
    pub fn example(self, example: &str) -> Self {
        self.add("examples", Field::data(example))
    }

    /// Leaves it out of help and completion.
    pub fn hidden(self) -> Self {
        self.set("hidden", Field::data(true))
    }

    /// Makes it warn when it is run, and leaves it out of completion. `advice` says what to use instead, or is empty.
    pub fn deprecated(self, advice: &str) -> Self {
        self.set("deprecated", Field::data(advice))
    }

    /// With `false`, `>` and `>>` are ordinary words for it.
    pub fn redirect(self, redirects: bool) -> Self {
        self.set("redirect", Field::data(redirects))
    }

    /// With `false`, `moonshell mcp` offers neither it nor its subcommands to an agent.
    pub fn mcp(self, is_tool: bool) -> Self {
        self.set("mcp", Field::data(is_tool))
    }

    /// The heading that help lists it under.
    pub fn category(self, heading: &str) -> Self {
        self.set("category", Field::data(heading))
    }

    /// What running it does, which help shows and MCP clients are told.
    ///
    /// ```
    /// # use moonshell::{Command, Effect, Shell};
    /// let purge = Command::new("purge").category("Storage").effect(Effect::Destroys).run(|_| Ok(()));
    /// let help = Shell::builder().command(purge).build()?.eval("help --short");
    /// assert!(help.output().contains("Storage:\n  purge  (destroys)"));
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn effect(self, effect: Effect) -> Self {
        self.set("effect", Field::data(effect))
    }

    /// Exactly one of these options must be given.
    ///
    /// ```
    /// # use moonshell::{Command, Opt, Shell};
    /// let power = Command::new("power").option(Opt::long("on")).option(Opt::long("off")).one_of(["on", "off"]);
    /// let mut shell = Shell::builder().command(power.run(|call| call.opt::<bool>("on"))).build()?;
    /// assert_eq!(shell.eval("power --on").output(), "true\n");
    /// assert_eq!(shell.eval("power").status(), 2);
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn one_of<'a>(self, options: impl IntoIterator<Item = &'a str>) -> Self {
        self.set("one_of", Field::data(options.into_iter().collect::<Vec<_>>()))
    }

    /// The order of the columns, when it returns a list of records.
    pub fn columns<'a>(self, columns: impl IntoIterator<Item = &'a str>) -> Self {
        self.set("columns", Field::List(columns.into_iter().map(Field::data).collect()))
    }

    /// Adds a column after the earlier ones, with how it is shown. See [`Column`] for an example.
    pub fn column(self, column: Column) -> Self {
        self.add("columns", Field::Table(column.0))
    }

    /// While `check` fails, the command is left out of completion and refused with that message.
    pub fn available(self, check: impl Fn(&mut Call) -> Result<(), Failure> + 'static) -> Self {
        self.set("available", Field::Function(HostFunction::check(check)))
    }

    /// Sets the handler. What it returns is shown as a value from Lua would be, and `()` shows nothing.
    pub fn run<R: Serialize>(self, handler: impl Fn(&mut Call) -> Result<R, Failure> + 'static) -> Self {
        self.set("run", Field::Function(HostFunction::handler(handler)))
    }

    /// Sets a handler that reads its arguments and returns a future. Other sessions run while that is awaited, and a
    /// cancel drops it.
    ///
    /// ```
    /// # use moonshell::{Command, Param, Shell};
    /// let greet = Command::new("greet").param(Param::new("name")).run_async(|call| {
    ///     let name: String = call.arg("name")?;
    ///     Ok(async move { Ok(format!("hello {name}")) })
    /// });
    /// assert_eq!(Shell::builder().command(greet).build()?.eval("greet Ann").output(), "hello Ann\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn run_async<R, F>(self, handler: impl Fn(&mut Call) -> Result<F, Failure> + 'static) -> Self
    where
        R: Serialize + Send + 'static,
        F: Future<Output = Result<R, Failure>> + Send + 'static,
    {
        self.set("run", Field::Function(HostFunction::async_handler(handler)))
    }
}
