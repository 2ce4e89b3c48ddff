//! What a script wants run, and how that ended.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use mlua::{IntoLua, Table, Value};

use super::feed::Input;
use super::lines::Lines;
use crate::command::Type;
use crate::os::process::{Exit, is_same_variable};
use crate::os::{bytes, paths};
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Raise};
use crate::task::Child;

/// How much of a program's errors a failure quotes.
pub(super) const QUOTED_BYTES: usize = 2000;
const QUOTED_LINES: usize = 10;

/// A program, and the surroundings that it is to have.
#[derive(Clone, Default)]
pub(super) struct Invocation {
    /// Never empty.
    pub argv: Vec<String>,
    pub folder: Option<PathBuf>,
    /// Changes to the environment, where `None` removes a name.
    pub variables: Vec<(OsString, Option<OsString>)>,
    pub timeout: Option<Duration>,
}

#[derive(Default)]
pub(super) enum Destination {
    #[default]
    Shown,
    Captured,
    Lines(Rc<Lines>),
}

#[derive(Default)]
pub(super) struct Order {
    pub invocation: Invocation,
    pub input: Option<Input>,
    pub output: Destination,
    pub check: Option<bool>,
    /// As the script gave them.
    pub options: Option<Table>,
    /// What a test's fake has answered, in the place of the program.
    pub faked: Option<Result<Child, Fault>>,
}

pub(super) struct Finished {
    pub exit: Exit,
    pub captured: Option<[Vec<u8>; 2]>,
}

impl Invocation {
    pub fn of(argv: Vec<String>) -> Self {
        Self { argv, ..Self::default() }
    }

    /// Sets `PWD`, unless the script has: `make` and others believe it, and would work in this process's folder.
    fn name_folder(&mut self) {
        let Some(Ok(folder)) = self.folder.as_deref().map(paths::canonical) else { return };
        if self.variables.iter().all(|(name, _)| name != "PWD") {
            self.variables.push(("PWD".into(), Some(folder.into())));
        }
    }

    /// This process's, with the changes.
    pub fn environment(&self) -> Vec<(OsString, OsString)> {
        let is_changed = |name: &OsString| self.variables.iter().any(|(changed, _)| is_same_variable(changed, name));
        let kept = env::vars_os().filter(|(name, _)| !is_changed(name));
        kept.chain(self.variables.iter().filter_map(|(name, value)| Some((name.clone(), value.clone()?)))).collect()
    }
}

impl Order {
    pub fn of(argv: Vec<String>) -> Self {
        Self { invocation: Invocation::of(argv), ..Self::default() }
    }

    /// From a call's two arguments: the words, and options among `keys`.
    pub fn read(call: &ApiCall, keys: &[&str]) -> Result<Self, Raise> {
        let (argv, options) = (call.words(1)?, call.options(2, keys)?);
        if argv.is_empty() {
            return Err(call.bad(1, "list that starts with a program"));
        }
        let input = match options.get::<Value>("input")? {
            None => None,
            Some(Value::String(text)) => Some(Input::Bytes(text.as_bytes().to_vec())),
            Some(Value::Function(none)) if none == call.runtime().no_input => None,
            Some(Value::Function(items)) => Some(Input::Items(items)),
            Some(_) => return Err(format!("{}: 'input' must be a string or an iterator", call.name).into()),
        };
        let mut invocation = Invocation {
            argv,
            folder: options.get("cwd")?.map(|folder| os_string(&folder).into()),
            variables: options.get("env")?.map(|table| variables(call, &table)).transpose()?.unwrap_or_default(),
            timeout: options.get("timeout")?.map(|time| timeout(call, &time)).transpose()?,
        };
        invocation.name_folder();
        let output = if options.flag("capture")? { Destination::Captured } else { Destination::Shown };
        let (check, options) = (options.get("check")?, call.optional(2, ApiCall::table)?);
        Ok(Self { invocation, input, output, check, options, faked: None })
    }
}

fn os_string(string: &mlua::LuaString) -> OsString {
    bytes::os_string(&bytes::escape(&string.as_bytes()))
}

fn variables(call: &ApiCall, table: &Table) -> Result<Vec<(OsString, Option<OsString>)>, Raise> {
    let is_name = |name: &[u8]| !name.is_empty() && !name.contains(&b'=') && !name.contains(&0);
    let variable = |pair: mlua::Result<(Value, Value)>| {
        let (name, value) = pair?;
        let Some(name) = name.as_string().filter(|name| is_name(&name.as_bytes())) else {
            return Err(format!("{}: the keys of 'env' must be names, with no '=' in them", call.name).into());
        };
        let text = call.lua().coerce_string(value.clone())?.filter(|text| !text.as_bytes().contains(&0));
        if text.is_none() && value != Value::Boolean(false) {
            let name = name.to_string_lossy();
            return Err(format!("{}: env.{name} must be a string with no zero byte, or false", call.name).into());
        }
        Ok((os_string(name), text.as_ref().map(os_string)))
    };
    table.pairs().map(variable).collect()
}

fn timeout(call: &ApiCall, time: &Value) -> Result<Duration, Raise> {
    let time = match call.lua().coerce_number(time.clone())?.filter(|seconds| !seconds.is_nan()) {
        Some(seconds) => Some(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)),
        None => time.as_string().and_then(|text| Type::duration(&text.to_string_lossy()).ok()),
    };
    time.ok_or_else(|| format!("{}: 'timeout' must be seconds, or a time such as \"250ms\"", call.name).into())
}

/// Makes a failure of any status but 0, which quotes the end of `errors`.
pub(super) fn check(program: &str, exit: Exit, errors: &[u8]) -> Result<(), Fault> {
    let mut message = match exit {
        Exit::Status(0) => return Ok(()),
        Exit::Status(status) => format!("{program} failed with status {status}"),
        Exit::Signal(signal) => format!("{program} was ended by signal {signal}"),
    };
    let errors = errors.trim_ascii();
    let end = String::from_utf8_lossy(&errors[errors.len().saturating_sub(QUOTED_BYTES)..]);
    let lines: Vec<_> = end.lines().collect();
    if !lines.is_empty() {
        message += if lines.len() == 1 { ": " } else { ":\n" };
        message += &lines[lines.len().saturating_sub(QUOTED_LINES)..].join("\n");
    }
    Err(Fault::new(exit.status(), message))
}

impl IntoLua for Finished {
    fn into_lua(self, lua: &mlua::Lua) -> mlua::Result<Value> {
        let table = lua.create_table_from([("status", self.exit.status())])?;
        for (name, bytes) in ["stdout", "stderr"].into_iter().zip(self.captured.into_iter().flatten()) {
            table.raw_set(name, lua.create_string(bytes)?)?;
        }
        Ok(Value::Table(table))
    }
}
