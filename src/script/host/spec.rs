//! A declaration made in Rust, which becomes the table that Lua would have written.

use std::rc::Rc;

use mlua::{Table, Value};

use super::function::HostFunction;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Library, Raise};

/// Gives a value, or `nil` and why not.
type Parser = dyn Fn(&ApiCall) -> Result<(Value, Option<String>), Raise>;

#[derive(Clone, Default)]
pub(super) struct Spec(Vec<(&'static str, Field)>);

#[derive(Clone)]
pub(super) enum Field {
    Data(serde_json::Value),
    Function(HostFunction),
    Parser(Rc<Parser>),
    Table(Spec),
    List(Vec<Field>),
}

impl Field {
    pub fn data(value: impl serde::Serialize) -> Self {
        Self::Data(serde_json::to_value(value).unwrap_or_default())
    }

    /// A default or a bound, in which a `Duration` is its seconds.
    pub fn value(value: impl serde::Serialize) -> Self {
        let data = serde_json::to_value(value).unwrap_or_default();
        match data.is_object().then(|| serde_json::from_value::<std::time::Duration>(data.clone())) {
            Some(Ok(duration)) if duration.subsec_nanos() == 0 => Self::data(duration.as_secs()),
            Some(Ok(duration)) => Self::data(duration.as_secs_f64()),
            _ => Self::Data(data),
        }
    }

    fn to_lua(&self, library: &Library, key: &str) -> mlua::Result<Value> {
        match self {
            Self::Data(data) => convert::from_serde(&library.lua, data),
            Self::Function(function) => function.add_to(library, key).map(Value::Function),
            Self::Parser(parser) => {
                let parser = parser.clone();
                library.function(key, move |call| parser(call)).map(Value::Function)
            }
            Self::Table(spec) => spec.to_table(library).map(Value::Table),
            Self::List(items) => {
                library.lua.pack(items.iter().map(|item| item.to_lua(library, key)).collect::<mlua::Result<Vec<_>>>()?)
            }
        }
    }
}

impl Spec {
    pub fn set(&mut self, key: &'static str, field: Field) {
        self.0.push((key, field));
    }

    /// Adds to the list under `key`.
    pub fn add(&mut self, key: &'static str, item: Field) {
        match self.0.iter_mut().rfind(|(known, _)| *known == key) {
            Some((_, Field::List(items))) => items.push(item),
            _ => self.set(key, Field::List(vec![item])),
        }
    }

    pub fn to_table(&self, library: &Library) -> mlua::Result<Table> {
        let table = library.lua.create_table()?;
        self.0.iter().try_for_each(|(key, field)| table.raw_set(*key, field.to_lua(library, key)?))?;
        Ok(table)
    }
}
