//! A command, as an app declares it.

use std::collections::btree_map::Entry;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::basics::{Callback, Location};
use super::deprecation::Deprecation;
use super::effect::Effect;
use super::option::Opt;
use super::param::Param;
use super::parser::Parser;
use super::scope::Scope;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Command {
    /// Tells it from every other command and module of its load.
    pub id: u32,
    /// As it is typed.
    pub name: String,
    pub aliases: Vec<String>,
    pub description: String,
    pub params: Vec<Arc<Param>>,
    pub options: Vec<Arc<Opt>>,
    pub examples: Vec<String>,
    pub hidden: bool,
    /// Its heading in help.
    #[serde(default)]
    pub category: String,
    pub effect: Option<Effect>,
    pub deprecated: Option<Deprecation>,
    /// The names of options, of which exactly one must be given.
    #[serde(default)]
    pub one_of: Vec<String>,
    /// `>` and `>>` are words for it and its subcommands.
    #[serde(default)]
    pub no_redirect: bool,
    /// Neither it nor its subcommands are tools.
    #[serde(skip)]
    pub no_mcp: bool,
    pub available: Option<Callback>,
    pub columns: Vec<String>,
    /// If some column is more than a name: the list as the script has it, and as plain data.
    #[serde(skip)]
    pub column_list: Option<Callback>,
    #[serde(skip)]
    pub column_settings: Json,
    /// A command that only groups subcommands has none.
    pub run: Option<Callback>,
    /// With one, the parameters and options serve only help, completion and highlighting.
    #[serde(skip)]
    pub parser: Option<Parser>,
    /// It inherits no option from its app or its module.
    #[serde(default)]
    pub stands_alone: bool,
    pub subcommands: Scope<Command>,
    pub place: Location,
}

impl Command {
    /// The parameter that takes the value at this position.
    pub fn param_at(&self, position: usize) -> Option<&Param> {
        self.params
            .get(position)
            .or_else(|| self.params.iter().rfind(|param| param.list.is_some() || param.raw.is_some()))
            .map(Arc::as_ref)
    }

    /// Whether it is one of the built-ins that work on a pipe's items, given that it is a built-in.
    pub fn is_filter(&self) -> bool {
        self.category == "Filters"
    }

    /// Whether it is a built-in that 0.1.0 lacked, and so must not change what an app's words do, complete to or suggest.
    pub fn gives_way(&self) -> bool {
        self.is_filter() && !["grep", "head", "tail", "sort", "count", "json", "more"].contains(&self.name.as_str())
    }

    /// Whether it or one of its subcommands does.
    pub fn takes_raw_text(&self) -> bool {
        self.params.last().is_some_and(|last| last.raw.is_some())
            || self.subcommands.iter().any(|inner| inner.takes_raw_text())
    }

    pub fn describe(&self) -> Json {
        json!({
            "name": self.name,
            "aliases": self.aliases,
            "description": self.description,
            "params": self.params.iter().map(|param| param.describe()).collect::<Json>(),
            "options": self.options.iter().map(|option| option.describe()).collect::<Json>(),
            "examples": self.examples,
            "hidden": self.hidden,
            "category": self.category,
            "effect": self.effect,
            "deprecated": self.deprecated.as_ref().map_or(json!(false), Deprecation::describe),
            "one_of": self.one_of,
            "redirect": !self.no_redirect,
            "mcp": !self.no_mcp,
            "columns": self.columns,
            "column_settings": self.column_settings,
            "commands": self.subcommands.describe(),
            "file": self.place.file,
            "line": self.place.line,
        })
    }
}

impl Scope<Command> {
    /// Adds a command, or gives the name that is taken and the command that has it.
    pub fn add(&mut self, command: Arc<Command>) -> Result<(), (String, Arc<Command>)> {
        let taken = |name: &str, holder: &Arc<Command>| Err((name.to_owned(), holder.clone()));
        if let Some((alias, holder)) = command.aliases.iter().find_map(|alias| Some((alias, self.get(alias)?))) {
            return taken(alias, holder);
        }
        match self.index.entry(command.name.clone()) {
            Entry::Occupied(holder) => return taken(&command.name, &self.members[*holder.get()]),
            Entry::Vacant(free) => free.insert(self.members.len()),
        };
        self.push(command.aliases.clone(), command);
        Ok(())
    }

    pub fn visible(&self) -> impl Iterator<Item = &Arc<Command>> {
        self.iter().filter(|command| !command.hidden)
    }

    /// The names and aliases that may be suggested.
    pub fn visible_names(&self) -> impl Iterator<Item = &str> {
        self.visible().flat_map(|command| std::iter::once(&command.name).chain(&command.aliases)).map(String::as_str)
    }

    pub fn describe(&self) -> Json {
        self.visible().map(|command| command.describe()).collect()
    }
}
