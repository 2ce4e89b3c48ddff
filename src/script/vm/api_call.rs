//! One call of an API function: its arguments, checked with Lua's own style of message, and its surroundings.

use std::rc::Rc;
use std::time::Duration;

use mlua::{FromLua, Function, IntoLua, IntoLuaMulti, Lua, MultiValue, Table, UserDataRef, Value};

use super::frame::Frame;
use super::raise::Raise;
use super::runtime::Runtime;
use crate::command::{Type, Vocabulary};
use crate::os::bytes;
use crate::script::app::Load;
use crate::script::context::{Context, EngineCalls};
use crate::script::value::{Fault, StyledText, convert, shapes};
use crate::session::{Asker, Session};
use crate::task::Cancel;
use crate::text::{Text, Theme};

pub(in crate::script) struct ApiCall {
    pub runtime: Rc<Runtime>,
    pub frame: Rc<Frame>,
    pub args: MultiValue,
    pub name: Rc<str>,
}

/// A table of named settings, which may be absent.
pub(in crate::script) struct Options<'a> {
    call: &'a ApiCall,
    table: Option<Table>,
}

impl ApiCall {
    pub fn runtime(&self) -> &Rc<Runtime> {
        &self.runtime
    }

    pub fn lua(&self) -> &Lua {
        &self.runtime().lua
    }

    pub fn context(&self) -> &Context {
        self.frame.context()
    }

    pub fn session(&self) -> &Rc<Session> {
        self.context().session()
    }

    pub fn cancel(&self) -> Cancel {
        self.frame.cancel()
    }

    pub fn asker(&self) -> Asker<'_> {
        self.context().asker()
    }

    pub fn engine(&self) -> Result<Rc<dyn EngineCalls>, Raise> {
        self.runtime()
            .engine
            .get()
            .and_then(|engine| engine.upgrade())
            .ok_or_else(|| "the shell is not running".to_owned().into())
    }

    /// The load that declarations go to: the one being carried out, or else the live one.
    pub fn load(&self) -> Rc<Load> {
        self.context().activity.loading.clone().unwrap_or_else(|| self.runtime().live())
    }

    /// Tells prompts of a changed declaration. A load tells them once, when it is done.
    pub fn announce_change(&self) {
        if self.context().activity.loading.is_none() {
            self.engine().into_iter().for_each(|engine| engine.changed());
        }
    }

    /// While loading, the theme that the app has declared so far.
    pub fn theme(&self) -> std::sync::Arc<Theme> {
        let declared = self.context().activity.loading.as_ref().and_then(|load| load.settings().loaded_theme.clone());
        declared.map_or_else(|| self.session().theme(), |loaded_theme| loaded_theme.theme)
    }

    /// The names as the caller sees them, without the user's aliases.
    pub fn vocabulary(&self) -> Vocabulary {
        let registry = self.load().registry();
        let name = (self.frame.declaring.borrow().clone())
            .or_else(|| Some(self.context().module.as_ref()?.name.clone()))
            .or_else(|| self.session().module.borrow().clone());
        Vocabulary {
            module: name.and_then(|name| registry.modules.get(&name).cloned()),
            registry,
            ..Vocabulary::default()
        }
    }

    pub fn deny_in_sandbox(&self) -> Result<(), Raise> {
        if self.runtime().options.sandbox {
            Err(format!("{} is blocked by the sandbox", self.name).into())
        } else {
            Ok(())
        }
    }

    /// Lua's way to report a failure that the caller may want to handle: `nil, message, status`. A cancel is raised.
    pub fn or_nil(&self, result: Result<impl IntoLua, Fault>) -> Result<MultiValue, Raise> {
        Ok(match result {
            Ok(value) => value.into_lua_multi(self.lua())?,
            Err(Fault::Failed(failure)) => (Value::Nil, failure.message, failure.status).into_lua_multi(self.lua())?,
            Err(Fault::Cancelled(reason)) => return Err(reason.into()),
        })
    }

    /// Positions count from 1, as in Lua.
    pub fn arg(&self, position: usize) -> &Value {
        self.args.get(position - 1).unwrap_or(&Value::Nil)
    }

    pub fn bad(&self, position: usize, expected: &str) -> Raise {
        let value = self.arg(position);
        let got = match value {
            Value::Integer(_) => "number",
            Value::Number(float) if float.is_nan() => "NaN",
            other => other.type_name(),
        };
        let name = &self.name;
        match position - usize::from(name.contains(':')) {
            0 => format!("'{name}' must be called with a colon, on {expected}"),
            shown => format!("bad argument #{shown} to '{name}' ({expected} expected, got {got})"),
        }
        .into()
    }

    pub fn optional<T>(&self, position: usize, read: fn(&Self, usize) -> Result<T, Raise>) -> Result<Option<T>, Raise> {
        (!self.arg(position).is_nil()).then(|| read(self, position)).transpose()
    }

    /// A string, a number or a styled text.
    pub fn text(&self, position: usize) -> Result<Text, Raise> {
        match self.arg(position) {
            value @ (Value::String(_) | Value::Integer(_) | Value::Number(_)) => Ok(convert::text(self.lua(), value)?),
            other => StyledText::of(other).ok_or_else(|| self.bad(position, "string")),
        }
    }

    pub fn string(&self, position: usize) -> Result<String, Raise> {
        Ok(self.text(position)?.plain().to_owned())
    }

    /// A line, a word or a file's name, with any bytes that are not UTF-8 [escaped](bytes).
    pub fn word(&self, position: usize) -> Result<String, Raise> {
        match self.arg(position) {
            Value::String(word) => Ok(bytes::escape(&word.as_bytes()).into_owned()),
            _ => self.string(position),
        }
    }

    /// All the arguments, as words.
    pub fn strings(&self) -> Result<Vec<String>, Raise> {
        (1..=self.args.len()).map(|position| self.word(position)).collect()
    }

    pub fn number(&self, position: usize) -> Result<f64, Raise> {
        let number = self.lua().coerce_number(self.arg(position).clone())?;
        number.filter(|number| !number.is_nan()).ok_or_else(|| self.bad(position, "number"))
    }

    pub fn integer(&self, position: usize) -> Result<i64, Raise> {
        self.lua().coerce_integer(self.arg(position).clone())?.ok_or_else(|| self.bad(position, "whole number"))
    }

    /// Seconds, or a text such as `"250ms"`. A negative time is none.
    pub fn duration(&self, position: usize) -> Result<Duration, Raise> {
        match (self.number(position), self.arg(position).as_string()) {
            (Ok(seconds), _) => Ok(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)),
            (Err(raise), text) => text.and_then(|text| Type::duration(&text.to_string_lossy()).ok()).ok_or(raise),
        }
    }

    pub fn function(&self, position: usize) -> Result<Function, Raise> {
        self.arg(position).as_function().cloned().ok_or_else(|| self.bad(position, "function"))
    }

    pub fn table(&self, position: usize) -> Result<Table, Raise> {
        self.arg(position).as_table().cloned().ok_or_else(|| self.bad(position, "table"))
    }

    /// A list of strings or numbers.
    pub fn words(&self, position: usize) -> Result<Vec<String>, Raise> {
        self.list(position, |at, item| self.word_in_list(at, item))
    }

    /// A list, each item of which `read` gets after its position.
    pub fn list<T>(&self, position: usize, read: impl Fn(usize, Value) -> Result<T, Raise>) -> Result<Vec<T>, Raise> {
        let table = self.table(position)?;
        let length =
            convert::list_length(self.lua(), &table).ok_or_else(|| self.bad(position, "list with no nil in it"))?;
        (1..=length).map(|at| read(at, table.raw_get(at)?)).collect()
    }

    pub fn word_in_list(&self, at: usize, item: Value) -> Result<String, Raise> {
        match item {
            Value::String(word) => Ok(bytes::escape(&word.as_bytes()).into_owned()),
            value @ (Value::Integer(_) | Value::Number(_) | Value::Boolean(_) | Value::UserData(_)) => {
                Ok(convert::text(self.lua(), &value)?.plain().to_owned())
            }
            other => Err(format!("word {at} given to '{}' is a {}", self.name, other.type_name()).into()),
        }
    }

    /// The object that a method was called on.
    pub fn this<T: 'static>(&self, what: &str) -> Result<UserDataRef<T>, Raise> {
        self.arg(1).as_userdata().and_then(|object| object.borrow().ok()).ok_or_else(|| self.bad(1, what))
    }

    pub fn options(&self, position: usize, keys: &[&str]) -> Result<Options<'_>, Raise> {
        self.options_in(self.optional(position, Self::table)?, keys)
    }

    pub fn options_in(&self, table: Option<Table>, keys: &[&str]) -> Result<Options<'_>, Raise> {
        if let Some(unknown) = table.as_ref().and_then(|table| shapes::unknown_keys(table, keys).into_iter().min()) {
            return Err(format!("{}: {unknown}", self.name).into());
        }
        Ok(Options { call: self, table })
    }
}

impl Options<'_> {
    pub fn get<T: FromLua>(&self, key: &str) -> Result<Option<T>, Raise> {
        let value = self.table.as_ref().map(|table| table.raw_get::<Value>(key)).transpose()?.unwrap_or_default();
        let (name, got) = (&self.call.name, value.type_name());
        FromLua::from_lua(value, self.call.lua()).map_err(|_| format!("{name}: '{key}' cannot be a {got}").into())
    }

    pub fn flag(&self, key: &str) -> Result<bool, Raise> {
        Ok(self.get(key)?.unwrap_or(false))
    }
}
