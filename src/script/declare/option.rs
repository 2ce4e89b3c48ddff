//! `option{}`, and the clashes between options.

use std::sync::{Arc, LazyLock};

use mlua::{Table, Value};

use super::reader::{Reader, subject};
use super::rule::{self, RuleDraft};
use crate::command::{self, Opt, field_name};
use crate::script::raw::Field;
use crate::script::value::Shape;
use crate::script::value::shapes::{self, ExpectedString};

/// Any other key, but for a boolean `default`, makes an option take a value.
const FLAG_KEYS: &[&str] =
    &["short", "long", "description", "repeatable", "conflicts", "requires", "hidden", "deprecated"];

static KEYS: LazyLock<Vec<&str>> = LazyLock::new(|| [FLAG_KEYS, &["required"], rule::KEYS].concat());

impl Reader<'_> {
    pub fn option(&mut self, table: &Table) -> Arc<Opt> {
        let (mut option, mut draft, before) = (Opt::default(), RuleDraft::default(), self.count());
        self.fields("option", table, &KEYS, |reader, key, value| {
            option.takes_value |= !(FLAG_KEYS.contains(&key) || (key == "default" && value.is_boolean()));
            match key {
                "short" => option.short = Some(short_name(&value)?),
                "long" if value.as_text().is_none() && value.is_table() => {
                    option.longs = shapes::list(&reader.runtime.lua, &value, |name| long_name(&name))?
                }
                "long" => option.longs = vec![long_name(&value)?],
                "description" => option.description = shapes::string(&value)?,
                "required" => option.required = shapes::boolean(&value)?,
                "repeatable" => option.repeatable = shapes::boolean(&value)?,
                "conflicts" => option.conflicts = shapes::option_names(&reader.runtime.lua, &value)?,
                "requires" => option.requires = shapes::option_names(&reader.runtime.lua, &value)?,
                "hidden" => option.hidden = shapes::boolean(&value)?,
                "deprecated" => option.deprecated = shapes::deprecation(&value)?,
                _ => reader.rule_field(&mut draft, key, value)?,
            }
            Ok(())
        });
        option.field = match option.longs.first() {
            Some(long) => field_name(long),
            None => field_name(&String::from_iter(option.short)),
        };
        if self.count() == before
            && let Err(why) = self.complete_option(&mut option, draft)
        {
            self.mistake(&subject("option", table), why);
        }
        Arc::new(option)
    }

    fn complete_option(&self, option: &mut Opt, draft: RuleDraft) -> Result<(), String> {
        if option.takes_value {
            option.rule = self.finish_rule(draft, option.repeatable)?;
        } else {
            option.rule.default = draft.default.and_then(|default| default.as_boolean()).map(command::Value::Boolean);
        }
        let repeated = option.longs.iter().enumerate().find(|(at, long)| option.longs[..*at].contains(long));
        Err(match repeated {
            Some((_, long)) => format!("--{long} is declared twice"),
            None if option.field.is_empty() => "needs a 'short' or a 'long' name".into(),
            None if option.required && option.rule.default.is_some() => {
                "is 'required', so it cannot have a 'default'".into()
            }
            None if option.is_negatable() && option.longs.is_empty() => {
                "defaults to true, so it needs a 'long' name for its --no- form".into()
            }
            None if option.is_negatable() && option.repeatable => "is counted, so it cannot default to true".into(),
            None => return Ok(()),
        })
    }

    /// Reads a list of options that join `options`.
    pub(super) fn add_options(&mut self, options: &mut Vec<Arc<Opt>>, value: &Field) -> Shape<()> {
        let (lua, known) = (&self.runtime.lua, options.len());
        let read = |item: Value| match &item {
            Value::Table(table) => Ok(self.option(table)),
            _ => (item.as_userdata().and_then(|made| Some(made.borrow::<Arc<Opt>>().ok()?.clone())))
                .ok_or_else(|| "must be an option{}".to_owned()),
        };
        let added = value.as_list_of().map_or_else(|| shapes::list(lua, value, read), Ok)?;
        if known == 0 {
            *options = added
        } else {
            options.extend(added)
        }
        // `-V` is `opts.v`, unless `-v` has that key.
        for at in known..options.len() {
            let capital = options[at].short.filter(|short| short.is_uppercase() && options[at].longs.is_empty());
            if let Some(capital) =
                capital.filter(|_| options.iter().filter(|other| other.field == options[at].field).count() > 1)
            {
                Arc::make_mut(&mut options[at]).field = capital.into();
            }
        }
        match (known..options.len())
            .find_map(|at| options[..at].iter().find_map(|earlier| clash(earlier, &options[at])))
        {
            Some(name) => Err(format!("has {name} declared twice")),
            None => Ok(()),
        }
    }
}

/// The flag or the key in `opts` that two options both claim.
pub(super) fn clash(a: &Opt, b: &Opt) -> Option<String> {
    // Spelling them out is slow, and this is asked of every pair of a command's options.
    let shares_name = (a.short.is_some() && a.short == b.short) || a.longs.iter().any(|long| b.longs.contains(long));
    if !shares_name && a.field != b.field && !a.is_negatable() && !b.is_negatable() {
        return None;
    }
    let taken = a.spellings();
    let flag = b.spellings().into_iter().find(|spelling| taken.contains(spelling));
    flag.or_else(|| (a.field == b.field && !a.field.is_empty()).then(|| format!("the key opts.{}", a.field)))
}

fn short_name(value: &Field) -> Shape<char> {
    match value.read()?.parse::<char>() {
        Ok(digit) if digit.is_ascii_digit() => Err("must not be a digit, which would read as a negative number".into()),
        Ok(short) if short.is_alphabetic() || short == '?' => Ok(short),
        _ => Err("must be one letter, without the dash".into()),
    }
}

fn long_name(value: &impl ExpectedString) -> Shape<String> {
    let name = value.read()?.replace(' ', "-");
    if name.is_empty() || name.starts_with('-') {
        Err("must be a name without its leading dashes".into())
    } else if name.contains(|c: char| c == '=' || c.is_whitespace() || c.is_control()) {
        Err("must not hold '=' or control characters".into())
    } else {
        Ok(name)
    }
}
