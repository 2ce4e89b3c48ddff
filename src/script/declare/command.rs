//! `command{}`, with its subcommands.

use std::sync::Arc;

use mlua::{Table, Value};

use super::conclude::check_inherited;
use super::reader::{Reader, subject};
use crate::command::{Command, Effect, Scope};
use crate::script::value::shapes;
use crate::script::value::{Columns, Shape};

const KEYS: &[&str] = &[
    "name",
    "run",
    "params",
    "options",
    "description",
    "aliases",
    "usage",
    "examples",
    "hidden",
    "deprecated",
    "category",
    "effect",
    "one_of",
    "redirect",
    "mcp",
    "available",
    "columns",
    "commands",
];

/// Far beyond any real tool; it stops a table that lists itself.
const DEEPEST_SUBCOMMAND: usize = 32;

impl Reader<'_> {
    /// Declares a command in `module`, or else globally, and gives its name.
    pub fn declare_command(&mut self, table: &Table, module: Option<&str>) -> String {
        let command = Arc::new(self.command(table, 0));
        // While loading, this waits until the end, since the app or the module may get more options.
        if !self.load.is_loading() {
            let registry = self.load.registry();
            let of_module =
                module.and_then(|name| registry.modules.get(name)).into_iter().flat_map(|module| &module.options);
            let mut inherited = registry.options.iter().chain(of_module).map(Arc::as_ref).collect();
            check_inherited(&command, &mut inherited, &mut |mistake| self.mistake_in_full(mistake));
        }
        if self.may_declare() {
            let load = self.load;
            if command.takes_raw_text() {
                load.edit(|registry| registry.has_raw_text = true);
            }
            load.edit(|registry| match module.and_then(|name| registry.modules.get_mut(name)) {
                Some(module) => self.add(&mut module.commands, command.clone()),
                None => self.add(&mut registry.globals, command.clone()),
            });
        }
        command.name.clone()
    }

    /// Declares a global command that was made without a table, and whose parser does the checking.
    #[cfg(feature = "clap")]
    pub fn declare_made(&mut self, command: Arc<Command>) {
        self.load.edit(|registry| self.add(&mut registry.globals, command));
    }

    fn add(&mut self, scope: &mut Scope, command: Arc<Command>) {
        if let Some((name, holder)) = scope.add(command.clone()).err().filter(|(name, _)| !name.is_empty()) {
            let first = format!("first for '{}' at {}", holder.name, holder.place);
            self.mistake(
                &format!("command '{}'", command.name),
                format!("the name '{name}' is declared twice, {first}"),
            );
        }
    }

    fn columns(&self, command: &mut Command, value: &Value) -> Shape<()> {
        let lua = &self.runtime.lua;
        if let Ok(names) = shapes::strings(lua, value) {
            command.columns = names;
            return Ok(());
        }
        let columns = Columns::read(lua, value)?;
        command.columns = columns.list().iter().map(|column| column.name.clone()).collect();
        command.column_settings = columns.describe();
        let kept = lua.create_any_userdata(columns).map_err(|error| error.to_string())?;
        command.column_list = Some(self.load.keep(Value::UserData(kept))?);
        Ok(())
    }

    fn command(&mut self, table: &Table, depth: usize) -> Command {
        let mut command = Command { id: self.load.next_id(), place: self.place(), ..Command::default() };
        let (lua, before) = (&self.runtime.lua, self.count());
        self.fields("command", table, KEYS, |reader, key, value| {
            match key {
                "name" => command.name = shapes::name(&value)?,
                "aliases" => command.aliases = shapes::list(lua, &value, |alias| shapes::name(&alias))?,
                "description" => command.description = shapes::string(&value)?,
                "params" => command.params = reader.params(&value)?,
                "options" => reader.add_options(&mut command.options, &value)?,
                "usage" => reader.replacement(command.id, &value)?,
                "examples" => command.examples = shapes::strings(lua, &value)?,
                "hidden" => command.hidden = shapes::boolean(&value)?,
                "deprecated" => command.deprecated = shapes::deprecation(&value)?,
                "category" => command.category = shapes::string(&value)?,
                "effect" => command.effect = Some(shapes::variant(&value, &Effect::ALL, Effect::name)?),
                "one_of" => {
                    command.one_of = shapes::option_names(lua, &value)?;
                    if command.one_of.is_empty() {
                        return Err("must not be empty".into());
                    }
                }
                "redirect" => command.no_redirect = !shapes::boolean(&value)?,
                "mcp" => command.no_mcp = !shapes::boolean(&value)?,
                "available" => command.available = reader.callback(value)?,
                "columns" => reader.columns(&mut command, &value)?,
                "run" => command.run = reader.callback(value)?,
                _ if depth == DEEPEST_SUBCOMMAND => {
                    return Err(format!("nest deeper than {DEEPEST_SUBCOMMAND} levels"));
                }
                _ => drop(shapes::list(lua, &value, |item| {
                    let Value::Table(table) = item else {
                        return Err("must be a plain table, without 'command' before it".into());
                    };
                    // Past a mistake this deep, a table that lists itself twice would take for ever.
                    if depth < 4 || reader.count() == 0 {
                        let subcommand = Arc::new(reader.command(&table, depth + 1));
                        reader.add(&mut command.subcommands, subcommand);
                    }
                    Ok(())
                })?),
            }
            Ok(())
        });
        if let Some(why) = incomplete(&command).filter(|_| self.count() == before) {
            self.mistake(&subject("command", table), why);
        }
        command
    }
}

fn incomplete(command: &Command) -> Option<String> {
    let aliases = &command.aliases;
    let repeated =
        aliases.iter().enumerate().find(|(at, alias)| **alias == command.name || aliases[..*at].contains(alias));
    Some(match repeated {
        Some((_, alias)) => format!("the name '{alias}' is declared twice"),
        None if command.name.is_empty() => "needs a 'name'".into(),
        None if command.run.is_some() => return None,
        None if command.subcommands.is_empty() => "needs a 'run' function, or subcommands in 'commands'".into(),
        None if command.params.is_empty() => return None,
        None => "has 'params' but no 'run' function to take them".into(),
    })
}
