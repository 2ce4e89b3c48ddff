//! `param{}`, its short form as a string, and the order of a command's parameters.

use std::sync::{Arc, LazyLock};

use mlua::{Table, Value};

use super::reader::{Reader, subject};
use super::rule::{self, RuleDraft};
use crate::command::{ListBounds, Param, RawText, field_name};
use crate::script::raw::Field;
use crate::script::value::{Shape, shapes};
use crate::session::LogLevel;
use crate::text::{self, Syntax};

static KEYS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    [&["name", "description", "optional", "list", "rest", "raw", "terminator", "syntax"], rule::KEYS].concat()
});

impl Reader<'_> {
    pub fn param(&mut self, table: &Table) -> Arc<Param> {
        let (mut param, mut draft, before) = (Param::default(), RuleDraft::default(), self.count());
        let (mut is_raw, mut raw) = (false, RawText::default());
        self.fields("param", table, &KEYS, |reader, key, value| {
            match key {
                "name" => param.name = shapes::string(&value)?,
                "description" => param.description = shapes::string(&value)?,
                "optional" => param.optional = shapes::boolean(&value)?,
                "list" => param.list = reader.list_bounds(&value)?,
                "rest" => param.rest = shapes::boolean(&value)?,
                "raw" => is_raw = shapes::boolean(&value)?,
                "terminator" => raw.terminator = Some(terminator(&value)?),
                "syntax" => raw.syntax = Some(reader.syntax(&value)?),
                _ => reader.rule_field(&mut draft, key, value)?,
            }
            Ok(())
        });
        param.list = param.list.or(param.rest.then(ListBounds::default));
        if is_raw && param.list.is_some() {
            self.mistake(
                &subject("param", table),
                "is 'raw', which is one string, so it cannot be a 'list' or the 'rest'",
            );
        } else if !is_raw && (raw.terminator.is_some() || raw.syntax.is_some()) {
            self.mistake(&subject("param", table), "needs raw = true for a 'terminator' or a 'syntax'");
        }
        param.raw = is_raw.then_some(raw);
        param.optional |= draft.default.is_some();
        param.field = field_name(&param.name);
        // One mistake often causes others, which would only be noise.
        if self.count() == before {
            match self.finish_rule(draft, param.list.is_some()) {
                Ok(_) if param.name.trim().is_empty() => self.mistake("param", "needs a 'name'"),
                Ok(rule) => param.rule = rule,
                Err(why) => self.mistake(&subject("param", table), why),
            }
        }
        Arc::new(param)
    }

    /// The name, and the rules that it stands for.
    fn syntax(&self, value: &Value) -> Shape<(String, Arc<str>)> {
        let name = shapes::file_name(value)?;
        if let Some(rules) = Syntax::builtin(&name) {
            return Ok((name, rules.into()));
        }
        let cannot = |error| format!("is not lua, json or sql, and cannot be read as a file: {name}: {error}");
        let decoded = text::decode(&self.runtime.options.sources.read_named(self.load, &name).map_err(cannot)?);
        let (_, unread) = Syntax::parse(&decoded.text, &name, &self.context.session().theme());
        for warning in unread.into_iter().chain(decoded.warning(&name)) {
            self.context.log(LogLevel::Warn, warning.into());
        }
        Ok((name, decoded.text.into()))
    }

    fn list_bounds(&mut self, value: &Value) -> Shape<Option<ListBounds>> {
        let mut bounds = ListBounds::default();
        let table = match value {
            Value::Boolean(is_list) => return Ok(is_list.then_some(bounds)),
            Value::Table(table) => table,
            _ => return Err(shapes::expected("true or { min =, max = }", value)),
        };
        self.fields("list", table, &["min", "max"], |_, key, value| {
            match key {
                "min" => bounds.min = shapes::count(&value)?,
                _ => bounds.max = Some(shapes::count(&value)?),
            }
            Ok(())
        });
        match bounds.max {
            Some(max) if max < bounds.min.max(1) => Err("has a 'max' that is 0 or less than its 'min'".into()),
            _ => Ok(Some(bounds)),
        }
    }

    pub(super) fn params(&mut self, value: &Field) -> Shape<Vec<Arc<Param>>> {
        let lua = &self.runtime.lua;
        let read = |item: Value| match &item {
            Value::String(short) => short_param(&short.to_string_lossy()),
            Value::Table(table) => Ok(self.param(table)),
            _ => (item.as_userdata().and_then(|made| Some(made.borrow::<Arc<Param>>().ok()?.clone())))
                .ok_or_else(|| "must be a param{} or a name".to_owned()),
        };
        let params = value.as_list_of().map_or_else(|| shapes::list(lua, value, read), Ok)?;
        for (at, param) in params.iter().enumerate().skip(1) {
            let (earlier, previous, name) = (&params[..at], &params[at - 1], &param.name);
            if !name.is_empty() && earlier.iter().any(|earlier| earlier.field == param.field) {
                return Err(format!("has '{name}' declared twice"));
            } else if previous.raw.is_some() {
                return Err(format!("has '{name}' after the raw '{}', which must come last", previous.name));
            } else if previous.list.is_some() {
                return Err(format!("has '{name}' after the list '{}', which must come last", previous.name));
            } else if param.is_required() && !previous.is_required() {
                return Err(format!("has the required '{name}' after the optional '{}'", previous.name));
            }
        }
        Ok(params)
    }
}

fn terminator(value: &Value) -> Shape<String> {
    match shapes::string(value)? {
        text if text.is_empty() || text.contains(char::is_control) => {
            Err("must be some text on one line, such as \";\"".into())
        }
        text => Ok(text),
    }
}

/// `city`, `city?` or `cities...`.
fn short_param(short: &str) -> Shape<Arc<Param>> {
    let (list, optional) = (short.strip_suffix("..."), short.strip_suffix('?'));
    let name = list.or(optional).unwrap_or(short);
    if name.trim().is_empty() {
        return Err("needs a name".into());
    }
    let (field, list, optional) = (field_name(name), list.map(|_| ListBounds::default()), optional.is_some());
    Ok(Arc::new(Param { name: name.to_owned(), field, list, optional, ..Param::default() }))
}
