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
    /// The command that gets what names nothing, where the module has none of its own.
    #[serde(default)]
    pub fallback: Option<String>,
    /// Some command takes raw text. Without one, lines are read more quickly.
    #[serde(default)]
    pub has_raw_text: bool,
    /// A hook gets the commands that name nothing.
    #[serde(default)]
    pub has_unknown_hook: bool,
    pub modules: Scope<Module>,
    pub globals: Scope<Command>,
    pub builtins: Scope<Command>,
}

impl Registry {
    /// The command that gets what names nothing in `module`, after the module that it belongs to.
    pub fn fallback_in<'a>(
        &'a self,
        module: Option<&'a Arc<Module>>,
    ) -> Option<(Option<&'a Arc<Module>>, &'a Arc<Command>)> {
        let own = module.and_then(|module| module.fallback.as_ref());
        let name = own.or(self.fallback.as_ref())?;
        let member = |module: &'a Arc<Module>| Some((Some(module), module.commands.get(name)?));
        let nearby = module.and_then(member).or_else(|| Some((None, self.globals.get(name)?)));
        nearby.or_else(|| self.modules.iter().filter(|_| own.is_none()).find_map(member))
    }

    /// Whether the app has a use of its own for a built-in's name, which then means the built-in only after `|`.
    pub fn claims(&self, builtin: &Command) -> bool {
        let is_member = || self.modules.iter().any(|module| module.commands.get(&builtin.name).is_some());
        builtin.gives_way() && (self.has_unknown_hook || is_member())
    }

    pub fn describe(&self) -> Json {
        json!({
            "name": self.name,
            "version": self.version,
            "description": self.description,
            "home": self.home,
            "fallback": self.fallback,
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
    #[serde(default)]
    pub fallback: Option<String>,
    /// Whether its commands are tools, if it says.
    #[serde(skip)]
    pub mcp: Option<bool>,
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
            "fallback": self.fallback,
            "description": self.description,
            "options": self.options.iter().map(|option| option.describe()).collect::<Json>(),
            "mcp": self.mcp.unwrap_or(true),
            "commands": self.commands.describe(),
            "file": self.place.file,
            "line": self.place.line,
        })
    }
}
