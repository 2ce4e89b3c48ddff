//! `module()`, which opens a module or opens it again.

use std::sync::Arc;

use mlua::Value;

use super::reader::Reader;
use super::references;
use crate::command::Module;
use crate::script::value::shapes;

const KEYS: &[&str] =
    &["description", "aliases", "help", "options", "fallback", "mcp", "available", "on_enter", "on_leave"];

impl Reader<'_> {
    /// Gives the module's name, unless that is wrong.
    pub fn declare_module(&mut self, name: &Value, settings: &Value) -> Option<String> {
        let name = shapes::name(name).map_err(|why| self.mistake("module", format!("its name {why}"))).ok()?;
        let subject = format!("module '{name}'");
        let known =
            self.load.registry().modules.get(&name).map(|known| (known.name.clone(), known.id, known.options.clone()));
        let (id, options) = match known {
            Some((owner, ..)) if owner != name => {
                self.mistake(&subject, format!("the name is declared twice: it is an alias of module '{owner}'"));
                return None;
            }
            Some((_, id, options)) => (id, options),
            None => (self.load.next_id(), Vec::new()),
        };
        let mut given = Module { id, name: name.clone(), options, place: self.place(), ..Module::default() };
        match settings {
            Value::Nil => {}
            Value::Table(table) => self.fields(&subject, table, KEYS, |reader, key, value| {
                match key {
                    "description" => given.description = shapes::string(&value)?,
                    "aliases" => {
                        given.aliases = shapes::list(&reader.runtime.lua, &value, |alias| shapes::name(&alias))?
                    }
                    "help" => reader.replacement(id, &value)?,
                    "options" => reader.add_options(&mut given.options, &value)?,
                    "fallback" => given.fallback = Some(shapes::name(&value)?),
                    "mcp" => given.mcp = Some(shapes::boolean(&value)?),
                    "available" => given.available = reader.callback(value)?,
                    "on_enter" => given.on_enter = reader.callback(value)?,
                    _ => given.on_leave = reader.callback(value)?,
                }
                Ok(())
            }),
            other => self.mistake(&subject, format!("its settings {}", shapes::expected("a table", other))),
        }
        // While loading, this waits until the end, since the app or the module may get more options.
        if !self.load.is_loading() {
            let registry = self.load.registry();
            let of_app: Vec<_> = registry.options.iter().map(Arc::as_ref).collect();
            references::of_options(&given.options, &of_app).iter().for_each(|why| self.mistake(&subject, why));
        }
        if self.may_declare() {
            self.merge(given, &subject);
        }
        Some(name)
    }

    fn merge(&mut self, mut given: Module, subject: &str) {
        let (load, name, aliases) = (self.load, given.name.clone(), std::mem::take(&mut given.aliases));
        load.edit(|registry| {
            match registry.modules.get_mut(&name) {
                None => registry.modules.push([name.clone()], Arc::new(given)),
                Some(module) => {
                    if !given.description.is_empty() {
                        module.description = given.description;
                    }
                    module.options = given.options;
                    module.fallback = given.fallback.or(module.fallback.take());
                    module.mcp = given.mcp.or(module.mcp);
                    module.available = given.available.or(module.available);
                    module.on_enter = given.on_enter.or(module.on_enter);
                    module.on_leave = given.on_leave.or(module.on_leave);
                }
            }
            for alias in aliases {
                if let Some(holder) = registry.modules.get(&alias) {
                    let first = format!("first for '{}' at {}", holder.name, holder.place);
                    self.mistake(subject, format!("the name '{alias}' is declared twice, {first}"));
                } else {
                    registry.modules.alias(&name, alias.clone());
                    registry.modules.get_mut(&name).into_iter().for_each(|module| module.aliases.push(alias.clone()));
                }
            }
        });
    }
}
