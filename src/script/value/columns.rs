//! The columns of records: reading a `columns` list, giving it back to Lua, and marking a list of records with one.

use std::rc::Rc;

use mlua::{Function, Lua, Table, Value};

use super::shapes::{self, Shape};
use super::{Object, convert};
use crate::data::{Column, Data, Format};
use crate::text::Align;

const KEYS: [&str; 5] = ["name", "label", "format", "align", "hidden"];

/// Cheap to clone, and to make where there are none.
#[derive(Clone, Default)]
pub(crate) struct Columns(Option<Rc<Declared>>);

#[derive(Default)]
struct Declared {
    columns: Vec<Column>,
    /// The formats that are functions, by the name of their column.
    functions: Vec<(String, Function)>,
}

/// Why a table has columns. Each is the key, in Lua's registry, of a table with weak keys.
#[derive(Clone, Copy)]
pub(in crate::script) enum Mark {
    /// By `shell.table`.
    Chosen,
    /// By the command that gave it to `shell.run`. Another command may return the same table with columns of its own.
    Inherited,
}

impl Mark {
    fn key(self) -> &'static str {
        match self {
            Self::Chosen => "moonshell.chosen_columns",
            Self::Inherited => "moonshell.inherited_columns",
        }
    }
}

impl Columns {
    pub fn named(names: &[String]) -> Self {
        let columns = names.iter().map(|name| Column { name: name.clone(), ..Column::default() }).collect();
        Self((!names.is_empty()).then(|| Rc::new(Declared { columns, functions: Vec::new() })))
    }

    /// These and then the other `names`, if there are any.
    pub(in crate::script) fn followed_by(&self, names: &[&str]) -> Option<Self> {
        let new = names.iter().filter(|name| self.list().iter().all(|column| column.name != **name));
        let new: Vec<_> = new.map(|name| Column { name: (*name).to_owned(), ..Column::default() }).collect();
        let longer = || Declared { columns: [self.list(), &new].concat(), functions: self.functions().to_vec() };
        (!new.is_empty()).then(|| Self(Some(Rc::new(longer()))))
    }

    pub fn list(&self) -> &[Column] {
        self.0.as_ref().map_or(&[], |declared| &declared.columns)
    }

    fn functions(&self) -> &[(String, Function)] {
        self.0.as_ref().map_or(&[], |declared| &declared.functions)
    }

    pub(in crate::script) fn read(lua: &Lua, list: &Value) -> Shape<Self> {
        let mut functions = Vec::new();
        let columns = shapes::list(lua, list, |item| {
            let (column, function) = read_column(&item)?;
            functions.extend(function.map(|function| (column.name.clone(), function)));
            Ok(column)
        })?;
        Ok(Self(Some(Rc::new(Declared { columns, functions }))))
    }

    /// A new list that reads back as the same, with a table for each column.
    pub(in crate::script) fn to_lua(&self, lua: &Lua) -> mlua::Result<Table> {
        let list = lua.create_table()?;
        for column in self.list() {
            let item = convert::from_serde(lua, &describe(column))?;
            if let Some(((_, function), item)) =
                self.functions().iter().find(|(name, _)| *name == column.name).zip(item.as_table())
            {
                item.raw_set("format", function)?;
            }
            list.raw_push(item)?;
        }
        Ok(list)
    }

    /// The columns as plain data, which has no functions.
    pub fn describe(&self) -> serde_json::Value {
        self.list().iter().map(describe).collect()
    }

    pub(in crate::script) fn has_functions(&self) -> bool {
        !self.functions().is_empty()
    }

    /// Whether `format` could change anything.
    pub(in crate::script) fn may_format(&self, lua: &Lua) -> bool {
        let is_used = |mark: Mark| lua.named_registry_value::<Table>(mark.key()).is_ok();
        !self.functions().is_empty() || is_used(Mark::Chosen) || is_used(Mark::Inherited)
    }

    /// Readies the `data` of a record, or of a list, to be shown. What the format functions make takes the place of the
    /// values, and a nested table gets the columns that it is marked with.
    pub(in crate::script) fn format(&self, lua: &Lua, value: &Value, data: &mut Data) -> mlua::Result<()> {
        let Some(table) = value.as_table() else { return Ok(()) };
        match data {
            Data::List(items) => {
                let mut records = items.iter_mut().zip(1..).filter(|(item, _)| matches!(item, Data::Record(_)));
                records.try_for_each(|(item, index)| self.format(lua, &table.raw_get(index)?, item))
            }
            Data::Record(fields) => fields.iter_mut().try_for_each(|(key, shown)| {
                let function = self.functions().iter().find(|(name, _)| name == key);
                if let Some((_, function)) = function.filter(|_| *shown != Data::Null) {
                    let formatted: Value = function.call((table.raw_get::<Value>(key.as_str())?, table))?;
                    *shown = convert::data(lua, &formatted, true)?;
                } else if matches!(shown, Data::List(_) | Data::Record(_)) {
                    let nested = Object(table.raw_get(key.as_str())?);
                    let own = Self::of(lua, &nested).unwrap_or_default();
                    own.format(lua, &nested.0, shown)?;
                    if !own.list().is_empty() {
                        *shown = Data::WithColumns(Box::new((std::mem::take(shown), own.list().to_vec())));
                    }
                }
                Ok(())
            }),
            _ => Ok(()),
        }
    }

    /// Those that a value is marked with, in either way.
    pub(in crate::script) fn of(lua: &Lua, value: &Object) -> Option<Self> {
        Self::marked(lua, value, Mark::Chosen).or_else(|| Self::marked(lua, value, Mark::Inherited))
    }

    /// The mark holds Lua values only, so that a format function which refers to the table does not keep it alive.
    pub(in crate::script) fn mark(&self, lua: &Lua, table: &Table, mark: Mark) -> mlua::Result<()> {
        let marks = match lua.named_registry_value::<Option<Table>>(mark.key())? {
            Some(marks) => marks,
            None => {
                let marks = lua.create_table()?;
                marks.set_metatable(Some(lua.create_table_from([("__mode", "k")])?))?;
                lua.set_named_registry_value(mark.key(), &marks)?;
                marks
            }
        };
        marks.raw_set(table, self.to_lua(lua)?)
    }

    pub(in crate::script) fn marked(lua: &Lua, Object(value): &Object, mark: Mark) -> Option<Self> {
        let table = value.as_table()?;
        let marks = lua.named_registry_value::<Option<Table>>(mark.key()).ok()??;
        Self::read(lua, &marks.raw_get::<Option<Value>>(table).ok()??).ok()
    }
}

fn describe(column: &Column) -> serde_json::Value {
    let format = Format::NAMES.iter().find(|(_, format)| Some(*format) == column.format).map(|(name, _)| name);
    let align = column.align.map(|align| if align == Align::Left { "left" } else { "right" });
    let mut described = serde_json::json!({
        "name": column.name, "label": column.label, "format": format, "align": align, "hidden": column.hidden.then_some(true),
    });
    described.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
    described
}

fn read_column(item: &Value) -> Shape<(Column, Option<Function>)> {
    let Some(table) = item.as_table() else {
        let name = shapes::string(item).map_err(|_| shapes::expected("a name or a table", item))?;
        return Ok((Column { name, ..Column::default() }, None));
    };
    if let Some(unknown) = shapes::unknown_keys(table, &KEYS).into_iter().min() {
        return Err(format!("is wrong: {unknown}"));
    }
    let (mut column, mut function) = (Column::default(), None);
    for key in KEYS {
        let value = table.raw_get::<Value>(key).unwrap_or_default();
        let mut read = || {
            match key {
                "name" => column.name = shapes::string(&value)?,
                _ if value.is_nil() => {}
                "label" => column.label = Some(shapes::string(&value)?),
                "format" if value.is_function() => function = value.as_function().cloned(),
                "format" => {
                    let name = shapes::one_of(&value, &Format::NAMES.map(|(name, _)| name))?;
                    column.format =
                        Format::NAMES.into_iter().find(|(known, _)| *known == name).map(|(_, format)| format);
                }
                "align" if shapes::one_of(&value, &["left", "right"])? == "left" => column.align = Some(Align::Left),
                "align" => column.align = Some(Align::Right),
                _ => column.hidden = shapes::boolean(&value)?,
            }
            Ok(())
        };
        read().map_err(|why: String| format!("has a '{key}' that {why}"))?;
    }
    Ok((column, function))
}
