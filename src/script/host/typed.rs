//! Reads a command's converted values as the types that its handler asks for.

use std::any::{Any, type_name};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::str::FromStr;
use std::sync::Arc;

use mlua::{Table, Value};
use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error as _};
use serde_json::Value as Json;

use super::arguments::{field_names, from_lua};
use super::call::Call;
use super::typed_reader::TypedReader;
use crate::command::{Command, Opt, did_you_mean, field_name};
use crate::script::value::Failure;
use crate::session::LogLevel;

/// An argument as any type that has `FromStr`, for one that serde does not know. It may stand in an `Option`, a `Vec` or a
/// struct. See [`Param::parse`](crate::Param::parse) for an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parsed<T>(pub T);

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = match Json::deserialize(deserializer)? {
            Json::String(text) => text,
            value @ (Json::Number(_) | Json::Bool(_)) => value.to_string(),
            Json::Null => return Err(D::Error::custom("it has no value")),
            _ => return Err(D::Error::custom("it has several values")),
        };
        text.parse().map(Self).map_err(D::Error::custom)
    }
}

/// Checks `text` as a `T`. A number or a `bool` is passed on as one, and anything else as its text.
pub(super) fn checked<T: FromStr + Any>(text: &str) -> Result<Json, T::Err> {
    let parsed: &dyn Any = &text.parse::<T>()?;
    macro_rules! first_of {
        ($($type:ty),*) => { None$(.or_else(|| parsed.downcast_ref::<$type>().map(|value| Json::from(*value))))* };
    }
    let plain = first_of!(bool, i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, f32, f64);
    // Lua has no room for the largest integers, nor JSON for an infinity.
    Ok(plain.filter(|value| !value.is_null() && value.is_u64() <= value.is_i64()).unwrap_or_else(|| text.into()))
}

#[derive(Clone, Copy)]
enum Source {
    Params = 1,
    Options = 2,
}

impl Call<'_> {
    /// The converted value of a parameter. Ask for an `Option` if it is optional, and a `Vec` if it is a list. A
    /// [`Type::Duration`](crate::Type::Duration) can be had as a `Duration`, and a path as a `PathBuf`.
    ///
    /// # Errors
    /// If the value does not fit `T`, or if there is no such parameter. Only an `Option` is then `None`, so that commands
    /// can share a handler.
    pub fn arg<T: DeserializeOwned>(&self, name: &str) -> Result<T, Failure> {
        self.field(Source::Params, name)
    }

    /// The value of an option, by its first long name or else its short one. A flag is a `bool`, or a count. A
    /// repeatable option that is left out is an empty `Vec` or map, or else `None`.
    ///
    /// # Errors
    /// As for [`arg`](Self::arg).
    pub fn opt<T: DeserializeOwned>(&self, name: &str) -> Result<T, Failure> {
        self.field(Source::Options, name)
    }

    /// The parameters and options as one struct, each in the field of its name.
    ///
    /// ```
    /// # use moonshell::{Command, Opt, Param, Shell, Type};
    /// #[derive(serde::Deserialize)]
    /// struct Drain { node: String, max_wait: Option<std::time::Duration>, force: bool }
    ///
    /// let drain = Command::new("drain")
    ///     .param(Param::new("node"))
    ///     .option(Opt::long("max-wait").kind(Type::Duration))
    ///     .option(Opt::long("force"))
    ///     .run(|call| call.args().map(|Drain { node, max_wait, force }| format!("{node} {max_wait:?} {force}")));
    /// let mut shell = Shell::builder().command(drain).build()?;
    /// assert_eq!(shell.eval("drain a --max-wait 1m").output(), "a Some(60s) false\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a value does not fit its field, or if the command declares nothing of a field's name.
    pub fn args<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        let declared = self.declared(Source::Params).zip(self.declared(Source::Options));
        let declared = declared.map(|(params, options)| [params, options].concat());
        let wanted = field_names::<T>().map(|names| names.iter().map(ToString::to_string).collect());
        let (lua, all) = (self.call.lua(), self.call.lua().create_table()?);
        for name in wanted.or(declared.clone()).unwrap_or_default() {
            if let Some(why) = declared.as_ref().and_then(|known| undeclared("parameter or option", &name, known)) {
                return Err(Failure::new(why));
            }
            let param = Some(self.value(Source::Params, &name)).filter(|value| !value.is_nil());
            all.raw_set(name.as_str(), param.unwrap_or_else(|| self.value(Source::Options, &name)))?;
        }
        // Only a field that can take no other value gets an empty list, so an `Option` stays `None` and a default counts.
        let mut omitted = self.omitted_lists();
        loop {
            let error = match T::deserialize(TypedReader::new(lua, Value::Table(all.clone()))) {
                Ok(arguments) => return Ok(arguments),
                Err(error) => error.to_string(),
            };
            let missing = error.rsplit_once("missing field `").map(|(_, name)| name.trim_end_matches('`'));
            let Some(name) = missing.filter(|name| omitted.remove(&field_name(name))) else {
                return Err(Failure::new(format!("cannot read the arguments as {}: {error}", type_name::<T>())));
            };
            all.raw_set(name, lua.create_table()?)?;
        }
    }

    /// The repeatable options that have been given no value.
    fn omitted_lists(&self) -> BTreeSet<String> {
        let is_omitted = |option: &Arc<Opt>| option.repeatable && self.value(Source::Options, &option.field).is_nil();
        self.options().into_iter().flatten().filter(is_omitted).map(|option| option.field.clone()).collect()
    }

    fn value(&self, source: Source, name: &str) -> Value {
        let get = |table: &Table| table.raw_get(field_name(name)).ok();
        self.call.arg(source as usize).as_table().and_then(get).unwrap_or_default()
    }

    fn field<T: DeserializeOwned>(&self, source: Source, name: &str) -> Result<T, Failure> {
        let (lua, value) = (self.call.lua(), self.value(source, name));
        let noun = if matches!(source, Source::Params) { "parameter" } else { "option" };
        let undeclared = value.is_nil().then(|| undeclared(noun, name, &self.declared(source)?)).flatten();
        let read = from_lua(lua, value.clone()).or_else(|error| {
            let is_empty_list = matches!(source, Source::Options) && self.omitted_lists().contains(&field_name(name));
            let value = if is_empty_list { Value::Table(lua.create_table()?) } else { value };
            T::deserialize(TypedReader::new(lua, value)).map_err(|_| error)
        });
        match (read, undeclared) {
            (Ok(value), undeclared) => {
                undeclared.into_iter().for_each(|why| self.log(LogLevel::Debug, why));
                Ok(value)
            }
            (Err(_), Some(why)) => Err(Failure::new(why)),
            (Err(error), None) => Err(Failure::new(format!("cannot read '{name}' as {}: {error}", type_name::<T>()))),
        }
    }

    /// The running command after its parents. They are known to a handler, but not to a completer or a check.
    fn path(&self) -> Option<&[Arc<Command>]> {
        self.call.context().path.as_deref().filter(|_| &*self.call.name == "run")
    }

    fn options(&self) -> Option<Vec<Arc<Opt>>> {
        let (context, registry) = (self.call.context(), self.call.load().registry());
        let of_module = context.module.iter().flat_map(|module| &module.options);
        let of_path = self.path()?.iter().flat_map(|command| &command.options);
        Some(of_path.chain(of_module).chain(&registry.options).cloned().collect())
    }

    /// The names in `args` or `opts`.
    fn declared(&self, source: Source) -> Option<Vec<String>> {
        Some(match source {
            Source::Params => self.path()?.last()?.params.iter().map(|param| param.field.clone()).collect(),
            Source::Options => self.options()?.iter().map(|option| option.field.clone()).collect(),
        })
    }
}

fn undeclared(noun: &str, name: &str, known: &[String]) -> Option<String> {
    let hint = || did_you_mean(name, known.iter().map(String::as_str));
    (!known.contains(&field_name(name))).then(|| format!("the command declares no {noun} '{name}'{}", hint()))
}
