//! Everything that one load of an app declared: its own settings, and its modules.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::basics::{Callback, Location};
use super::command::Command;
use super::option::Opt;
use super::scope::Scope;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Registry {
    pub name: String,
    pub version: String,
    pub description: String,
    pub options: Vec<Arc<Opt>>,
    /// The module that a session starts in.
    pub home: Option<String>,
    pub modules: Scope<Module>,
    pub globals: Scope<Command>,
    pub builtins: Scope<Command>,
}

impl Registry {
    pub fn describe(&self) -> Json {
        json!({
            "name": self.name,
            "version": self.version,
            "description": self.description,
            "home": self.home,
            "options": self.options.iter().map(|option| option.describe()).collect::<Json>(),
            "modules": self.modules.iter().map(|module| module.describe()).collect::<Json>(),
            "commands": self.globals.describe(),
            "builtins": self.builtins.describe(),
        })
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Module {
    /// Tells it from every other module and command of its load.
    pub id: u32,
    pub name: String,
    pub aliases: Vec<String>,
    pub description: String,
    pub options: Vec<Arc<Opt>>,
    pub available: Option<Callback>,
    pub on_enter: Option<Callback>,
    pub on_leave: Option<Callback>,
    pub commands: Scope<Command>,
    pub place: Location,
}

impl Module {
    pub fn describe(&self) -> Json {
        json!({
            "name": self.name,
            "aliases": self.aliases,
            "description": self.description,
            "options": self.options.iter().map(|option| option.describe()).collect::<Json>(),
            "commands": self.commands.describe(),
            "file": self.place.file,
            "line": self.place.line,
        })
    }
}
