//! Finding a module or a command by its names, for help and for scripts.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::{Command, Module, Opt, Reading, Registry, Target, Vocabulary, did_you_mean};
use crate::line::Word;

/// A command after its parents, or with an empty path a module, or with neither the app.
pub(crate) struct Found<'a> {
    pub module: Option<&'a Arc<Module>>,
    pub path: Vec<&'a Arc<Command>>,
    pub builtin: bool,
}

impl<'a> Found<'a> {
    /// What a reading calls.
    pub fn by(reading: &Reading<'a>) -> Self {
        let module = reading.module.filter(|_| !matches!(reading.target, Target::Global | Target::Builtin));
        Self { module, path: reading.path.clone(), builtin: reading.target == Target::Builtin }
    }

    /// The path of each visible command, followed by those of its subcommands.
    pub fn paths(scope: &'a super::Scope) -> Vec<Vec<&'a Arc<Command>>> {
        let mut paths = Vec::new();
        let mut pending: Vec<_> = scope.visible().map(|command| vec![command]).collect();
        pending.reverse();
        while let Some(path) = pending.pop() {
            let children: Vec<_> = path.last().into_iter().flat_map(|parent| parent.subcommands.visible()).collect();
            pending.extend(children.into_iter().rev().map(|child| [&path[..], &[child]].concat()));
            paths.push(path);
        }
        paths
    }

    pub fn id(&self) -> u32 {
        self.path.last().map(|command| command.id).or(self.module.map(|module| module.id)).unwrap_or_default()
    }

    /// The command's name after those of its parents.
    pub fn name(&self) -> String {
        self.path.iter().map(|command| command.name.as_str()).collect::<Vec<_>>().join(" ")
    }

    /// The options that it gets from its module and its app.
    pub fn inherited(&self, registry: &'a Registry) -> Vec<&'a Opt> {
        if self.path.first().is_some_and(|command| command.stands_alone) {
            return Vec::new();
        }
        let of_app = registry.options.iter().filter(|_| !self.builtin);
        self.module.iter().flat_map(|module| &module.options).chain(of_app).map(Arc::as_ref).collect()
    }

    /// Goes down through subcommands.
    pub fn descend(mut self, names: &[String]) -> Result<Self, String> {
        for name in names {
            let Some(parent) = self.path.last() else { break };
            let Some(command) = parent.subcommands.get(name) else {
                let hint = did_you_mean(name, parent.subcommands.visible_names());
                return Err(format!("'{}' has no subcommand '{name}'{hint}", self.name()));
            };
            self.path.push(command);
        }
        Ok(self)
    }

    pub fn description(&self) -> &str {
        let of_module = self.module.map(|module| &module.description);
        self.path.last().map(|command| &command.description).or(of_module).map_or("", String::as_str)
    }

    pub fn describe(&self) -> Json {
        match (self.path.last(), self.module) {
            (Some(command), module) => {
                let mut described = command.describe();
                described["module"] = json!(module.map(|module| &module.name));
                described
            }
            (None, module) => module.map(|module| module.describe()).unwrap_or_default(),
        }
    }
}

fn member<'a>(module: &'a Arc<Module>, name: &str) -> Option<Found<'a>> {
    Some(Found { module: Some(module), path: vec![module.commands.get(name)?], builtin: false })
}

impl Vocabulary {
    /// Looks as a line does, and then in the other modules. No names mean the current module.
    pub(crate) fn find(&self, names: &[String]) -> Result<Found<'_>, String> {
        let registry = &self.registry;
        let names: Vec<_> = names.iter().map(|name| super::typed_name(name)).collect();
        let Some((first, rest)) = names.split_first() else {
            return Ok(Found { module: self.module.as_ref(), path: Vec::new(), builtin: false });
        };
        let named = registry.modules.get(first);
        if let Some(found) = named.zip(rest.first()).and_then(|(module, name)| member(module, name)) {
            return found.descend(&rest[1..]);
        }
        let found = (self.module.as_ref().and_then(|module| member(module, first)))
            .or_else(|| Some(Found { module: None, path: vec![registry.globals.get(first)?], builtin: false }))
            .or_else(|| {
                named.filter(|_| rest.is_empty()).map(|module| Found {
                    module: Some(module),
                    path: Vec::new(),
                    builtin: false,
                })
            })
            .or_else(|| {
                let builtin = registry.builtins.get(first).filter(|_| named.is_none());
                let as_found = |command| Found { module: None, path: vec![command], builtin: true };
                let elsewhere =
                    registry.modules.iter().filter(|_| named.is_none()).find_map(|module| member(module, first));
                builtin.filter(|builtin| !builtin.gives_way() || elsewhere.is_none()).map(as_found).or(elsewhere)
            });
        if let Some(found) = found {
            return found.descend(rest);
        }
        let words: Vec<_> = names.iter().map(|name| Word { literal: true, ..Word::given(name.clone()) }).collect();
        let reading = self.read(&words);
        Err(self.explain_unknown(&reading, rest.first().filter(|_| named.is_some()).unwrap_or(first)))
    }
}
