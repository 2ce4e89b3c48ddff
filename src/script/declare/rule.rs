//! The keys that `param{}` and `option{}` share.

use std::cmp::Ordering;

use mlua::Value as Lua;

use super::reader::Reader;
use crate::command::{Completer, Exists, Rule, Type, Value};
use crate::script::raw::Field;
use crate::script::value::{Shape, shapes};

pub(super) const KEYS: &[&str] = &[
    "type",
    "choices",
    "parse",
    "default",
    "min",
    "max",
    "env",
    "complete",
    "secret",
    "value_name",
    "separator",
    "exists",
];

/// A rule whose default and bounds wait for its type, since keys come in any order.
#[derive(Default)]
pub(super) struct RuleDraft {
    rule: Rule,
    typed: bool,
    pub default: Option<Lua>,
    min: Option<Lua>,
    max: Option<Lua>,
}

impl Reader<'_> {
    pub(super) fn rule_field(&self, draft: &mut RuleDraft, key: &str, value: Field) -> Shape<()> {
        let (rule, lua) = (&mut draft.rule, &self.runtime.lua);
        match key {
            "type" => {
                rule.kind = shapes::variant(&value, &Type::ALL, Type::name)?;
                draft.typed = true;
            }
            "choices" => {
                rule.choices = shapes::list(lua, &value, |choice| shapes::word(lua, &choice))?;
                if rule.choices.is_empty() {
                    return Err("must not be empty".into());
                }
            }
            "parse" => rule.parse = self.callback(value)?,
            "default" => draft.default = Some(value.into_value()),
            "value_name" => rule.value_name = Some(shapes::filled(&value)?),
            "separator" => rule.separator = Some(shapes::filled(&value)?),
            "exists" => rule.exists = Some(shapes::variant(&value, &Exists::ALL, Exists::name)?),
            "min" => draft.min = Some(value.into_value()),
            "max" => draft.max = Some(value.into_value()),
            // The sandbox leaves scripts no environment.
            "env" => rule.env = Some(shapes::string(&value)?).filter(|_| !self.runtime.options.sandbox),
            "complete" if value.is_function() => rule.complete = self.callback(value)?.map(Completer::Function),
            "complete" => rule.complete = Some(Completer::Fixed(shapes::suggestions(lua, &value)?)),
            _ => rule.secret = shapes::boolean(&value)?,
        }
        Ok(())
    }

    /// `is_list` is for a list parameter or a repeatable option.
    pub(super) fn finish_rule(&self, draft: RuleDraft, is_list: bool) -> Result<Rule, String> {
        let RuleDraft { mut rule, typed, default, min, max } = draft;
        if rule.separator.is_some() && !is_list {
            return Err("'separator' needs a parameter that is a 'list', or an option that is 'repeatable'".into());
        }
        if rule.exists.is_some() && rule.kind != Type::Path {
            return Err("'exists' needs type = \"path\"".into());
        }
        // Otherwise a script in the sandbox could find out which files there are.
        rule.exists = rule.exists.filter(|_| !self.runtime.options.sandbox);
        if let Some((choice, why)) =
            rule.choices.iter().find_map(|choice| Some((choice, rule.kind.read(choice).err()?)))
        {
            return Err(format!("the choice '{choice}' {why}"));
        }
        rule.min = min.map(|min| bound(&rule, &min).map_err(|why| format!("'min' {why}"))).transpose()?;
        rule.max = max.map(|max| bound(&rule, &max).map_err(|why| format!("'max' {why}"))).transpose()?;
        if rule
            .min
            .as_ref()
            .zip(rule.max.as_ref())
            .is_some_and(|(min, max)| min.compare(max) == Some(Ordering::Greater))
        {
            return Err("'min' is greater than 'max'".into());
        }
        let one = |value: Lua| self.default(&rule, typed, value);
        let default = default.map(|default| match default {
            Lua::Table(ref table) if rule.kind == Type::Pair && rule.parse.is_none() && table.raw_len() == 0 => {
                self.pairs(table)
            }
            Lua::Table(_) if is_list => shapes::list(&self.runtime.lua, &default, one).map(Value::List),
            // Only a lone string is split. A list has set its values apart already.
            Lua::String(text) if is_list => {
                let word = crate::os::bytes::escape(&text.as_bytes()).into_owned();
                let read = |part: &str| match rule.read(part) {
                    Ok(_) => Ok(Value::Text(part.to_owned())),
                    Err(why) => Err(format!("is wrong: {why}")),
                };
                rule.split(&word).map(read).collect::<Shape<_>>().map(Value::List)
            }
            _ if is_list => one(default).map(|value| Value::List(vec![value])),
            _ => one(default),
        });
        rule.default = default.transpose().map_err(|why| format!("'default' {why}"))?;
        Ok(rule)
    }

    /// A default for pairs, written as the table that the handler gets.
    fn pairs(&self, table: &mlua::Table) -> Shape<Value> {
        let word =
            |value: Lua| shapes::word(&self.runtime.lua, &value).map_err(|why| format!("has an item that {why}"));
        let pair = |(key, value): (Lua, Lua)| Ok((word(key)?, word(value)?));
        let mut pairs = table.pairs().flatten().map(pair).collect::<Shape<Vec<_>>>()?;
        pairs.sort();
        Ok(Value::Pairs(pairs))
    }

    /// A string is read as though typed, on each use. Anything else must be a value of the type already.
    fn default(&self, rule: &Rule, typed: bool, default: Lua) -> Shape<Value> {
        let value = match &default {
            Lua::String(text) => Value::Text(crate::os::bytes::escape(&text.as_bytes()).into_owned()),
            Lua::Integer(integer) => Value::Integer(*integer),
            Lua::Number(float) => Value::Float(*float),
            Lua::Boolean(boolean) => Value::Boolean(*boolean),
            _ => Value::Script(self.load.keep(default.clone())?),
        };
        let fits = match (&value, rule.kind) {
            (Value::Text(_), _) => true,
            _ if rule.parse.is_some() => return Ok(value),
            (Value::Script(_), _) => false,
            (Value::Boolean(_), kind) => kind == Type::Boolean || !typed,
            (Value::Integer(_), Type::Time) => return Ok(value),
            (_, kind) => kind.is_numeric() || !typed,
        };
        if !fits {
            return Err(shapes::expected(&format!("of type {}", rule.kind.name()), &default));
        }
        let checked = match &value {
            Value::Float(_) | Value::Integer(_) if rule.choices.is_empty() && rule.kind == Type::Duration => {
                rule.check_bounds(&value, &value.to_string())
            }
            Value::Float(_) if matches!(rule.kind, Type::Integer | Type::Size) => {
                return rule.read(&value.to_string()).map_err(|why| format!("is wrong: {why}"));
            }
            _ => rule.read(&value.to_string()).map(drop),
        };
        checked.map(|()| value).map_err(|why| format!("is wrong: {why}"))
    }
}

fn bound(rule: &Rule, value: &Lua) -> Shape<Value> {
    if !rule.kind.is_numeric() && rule.parse.is_none() {
        return Err(
            "bounds a number, so it needs a type such as \"integer\"; for a count, write list = { min =, max = }"
                .into(),
        );
    }
    match value {
        Lua::Integer(integer) => Ok(Value::Integer(*integer)),
        Lua::Number(float) if !float.is_nan() => Ok(Value::Float(*float)),
        Lua::String(text) if matches!(rule.kind, Type::Duration | Type::Size) => {
            rule.kind.read(&text.to_string_lossy()).map_err(str::to_owned)
        }
        _ => Err(shapes::expected("a number", value)),
    }
}
