//! Walks the keys of a declaration and gathers what is wrong with them.

use mlua::{Table, Value};

use crate::command::{Callback, Location};
use crate::script::app::{Load, Replacement};
use crate::script::context::Context;
use crate::script::raw::{self, Field};
use crate::script::value::{Failure, Shape, shapes};
use crate::script::vm::Runtime;

pub(in crate::script) struct Reader<'a> {
    pub(super) runtime: &'a Runtime,
    pub(super) context: &'a Context,
    pub(super) load: &'a Load,
    /// Finding the place takes time, and most parameters and options never need it.
    locate: &'a dyn Fn() -> Location,
    mistakes: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(runtime: &'a Runtime, context: &'a Context, load: &'a Load, locate: &'a dyn Fn() -> Location) -> Self {
        Self { runtime, context, load, locate, mistakes: Vec::new() }
    }

    pub(super) fn place(&self) -> Location {
        (self.locate)()
    }

    /// Whether what has been read may be declared: it is right, or `check` wants to go on regardless.
    pub(super) fn may_declare(&self) -> bool {
        self.mistakes.is_empty() || self.load.mistakes.is_some()
    }

    pub fn finish(self) -> Result<(), Failure> {
        match &self.load.mistakes {
            Some(all) => all.borrow_mut().extend(self.mistakes),
            None if self.mistakes.is_empty() => {}
            None => return Err(Failure::new(self.mistakes.join("\n"))),
        }
        Ok(())
    }

    pub(super) fn count(&self) -> usize {
        self.mistakes.len()
    }

    pub(super) fn mistake(&mut self, subject: &str, what: impl AsRef<str>) {
        self.mistakes.push(format!("{}: {subject}: {}", self.place(), what.as_ref()));
    }

    pub(super) fn mistake_in_full(&mut self, mistake: String) {
        self.mistakes.push(mistake);
    }

    /// Calls `visit` for each key among `keys`, and reports all others. A `kind` of `command` names it `command 'add'`.
    pub(super) fn fields(
        &mut self,
        kind: &str,
        table: &Table,
        keys: &[&'static str],
        mut visit: impl FnMut(&mut Self, &'static str, Field) -> Shape<()>,
    ) {
        let (lua, mut wrong) = (&self.runtime.lua, Vec::new());
        let mut read = |key: &'static str, value: Field| {
            if let Err(why) = visit(self, key, value) {
                wrong.push(format!("'{key}' {why}"));
            }
        };
        match raw::known_fields(lua, table, keys, &mut read) {
            Ok(true) => wrong.extend(shapes::unknown_keys(table, keys)),
            Ok(false) => {}
            Err(error) => return self.mistake(kind, error.to_string()),
        }
        // A table's keys come in a different order on each run.
        wrong.sort();
        for what in wrong {
            self.mistake(&subject(kind, table), what);
        }
    }

    pub(super) fn callback(&self, value: Field) -> Shape<Option<Callback>> {
        shapes::function(&value)?;
        Ok(Some(self.load.keep(value.into_value())?))
    }

    /// Reads a `usage` or `help` key.
    pub(super) fn replacement(&self, id: u32, value: &Value) -> Shape<()> {
        let replacement = match value {
            Value::Function(_) => Replacement::Function(self.load.keep(value.clone())?),
            _ => Replacement::Text(shapes::text(value).map_err(|_| shapes::expected("text or a function", value))?),
        };
        self.load.edits.borrow_mut().entry(id).or_default().replacement = Some(replacement);
        Ok(())
    }
}

/// How messages name a declaration, even one that is wrong.
pub(super) fn subject(kind: &str, table: &Table) -> String {
    let string = |key| table.raw_get::<Value>(key).ok()?.as_string().map(|string| string.to_string_lossy());
    match kind {
        "command" | "param" => string("name"),
        "option" => string("long").or_else(|| string("short")),
        _ => None,
    }
    .map_or(kind.to_owned(), |name| format!("{kind} '{name}'"))
}
