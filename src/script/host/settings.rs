//! The app's settings, declared in Rust.

use serde::Serialize;

use super::call::Call;
use super::callbacks;
use super::param::Opt;
use super::spec::{Field, Spec};
use crate::command::Location;
use crate::script::value::Failure;

/// What `app{}` declares, for a host whose scripts do not call that.
///
/// ```
/// use moonshell::serde_json::json;
/// use moonshell::{Command, Opt, Settings, Shell};
///
/// let settings = Settings::new("fleet")
///     .option(Opt::long("region").default("eu"))
///     .prompt(|_, module| Ok(format!("{}$ ", module.unwrap_or("fleet"))))
///     .set("version", "1.2")
///     .set("builtins", json!({ "alias": false }));
/// let region = Command::new("region").run(|call| call.opt::<String>("region"));
/// let mut shell = Shell::builder().settings(settings).command(region).build()?;
/// assert_eq!(shell.eval("region; --region us region").output(), "eu\nus\n");
/// assert_eq!(shell.eval("alias").status(), 127);
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Settings {
    pub(super) spec: Spec,
    pub(super) place: Location,
}

impl Settings {
    /// The settings of the app with this name.
    #[track_caller]
    pub fn new(name: &str) -> Self {
        Self { spec: Spec::default(), place: Location::of_caller() }.set("name", name)
    }

    /// Sets any key of `app{}` to plain data: `version`, `fallback`, `config`, `banner`, `history`, `theme` and the others.
    /// [`Builder::build`](crate::Builder::build) reports a wrong key or value, as it would a script's.
    pub fn set(mut self, key: &'static str, value: impl Serialize) -> Self {
        self.spec.set(key, Field::data(value));
        self
    }

    /// Adds an option, which every command inherits.
    pub fn option(mut self, option: Opt) -> Self {
        self.spec.add("options", Field::Table(option.0));
        self
    }

    /// Makes each prompt, given the session's module. The text may hold ANSI styles.
    pub fn prompt(mut self, prompt: impl Fn(&mut Call, Option<&str>) -> Result<String, Failure> + 'static) -> Self {
        self.spec.set("prompt", callbacks::prompt(prompt));
        self
    }
}
