//! Commands as an agent sees them: tools that have one name each, and take their arguments as JSON values.

mod arguments;
mod hand_over;
mod names;
mod schema;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

use super::{Command, Effect, Found, Module, Opt, Presets, Reading, Registry, Slot, Target, Vocabulary};
use crate::line::Word;

pub(crate) struct Tool<'a> {
    pub name: String,
    /// Why its name is not simply those of its module, its parents and itself.
    pub renamed: Option<String>,
    pub found: Found<'a>,
}

/// An app's tools, for a front that need not know its declarations.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Catalog {
    pub name: String,
    pub version: String,
    pub description: String,
    pub tools: Vec<Listing>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Listing {
    pub name: String,
    pub description: String,
    pub effect: Option<Effect>,
    /// The JSON Schema of its arguments.
    pub schema: Json,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ToolCall {
    pub name: String,
    #[serde(default)]
    pub arguments: Map<String, Json>,
    /// Refused unless the tool only reads, which a reload may have changed since the caller looked.
    #[serde(default)]
    pub read_only: bool,
}

impl Registry {
    /// The global commands first, and then each module's, in declared order.
    pub(crate) fn tools(&self) -> Vec<Tool<'_>> {
        let modules = self.modules.iter().filter(|module| module.mcp != Some(false));
        let scopes = [(None, &self.globals)].into_iter().chain(modules.map(|module| (Some(module), &module.commands)));
        let is_offered = |path: &Vec<&Arc<Command>>| {
            path.iter().all(|command| !command.no_mcp) && path.last().is_some_and(|command| command.run.is_some())
        };
        let offered = scopes.flat_map(|(module, scope)| {
            Found::paths(scope).into_iter().filter(is_offered).map(move |path| Found { module, path, builtin: false })
        });
        names::give(offered.collect())
    }
}

impl Vocabulary {
    pub(crate) fn catalog(&self, presets: Presets) -> Catalog {
        let Registry { name, version, description, .. } = &*self.registry;
        let tools = self.registry.tools().iter().map(|tool| tool.listing(self, presets)).collect();
        Catalog { name: name.clone(), version: version.clone(), description: description.clone(), tools }
    }
}

impl<'a> Tool<'a> {
    pub fn effect(&self) -> Option<Effect> {
        self.found.path.last()?.effect
    }

    /// What a person would type for it.
    pub fn words(&self) -> Vec<&'a str> {
        words(&self.found)
    }

    /// The reading of a line that names it, before any of `words` is taken in.
    fn reading(&self, vocabulary: &'a Vocabulary, words: &'a [Word]) -> Reading<'a> {
        let Found { module, path, .. } = &self.found;
        let own = path.iter().flat_map(|command| &command.options).map(Arc::as_ref);
        Reading {
            words,
            target: if module.is_some() { Target::Member } else { Target::Global },
            module: module.or(vocabulary.module.as_ref()),
            named_module: module.is_some(),
            path: path.clone(),
            options: self.found.inherited(&vocabulary.registry).into_iter().chain(own).collect(),
            items: Vec::new(),
            values: 0,
            only_values: true,
            near_secrets: false,
            ahead: Vec::new(),
        }
    }

    /// What a caller may give, each under its key: the options, and then the parameters.
    fn slots(&self, vocabulary: &'a Vocabulary) -> Vec<(String, Slot<'a>)> {
        let Reading { options, path, .. } = self.reading(vocabulary, &[]);
        let params = path.last().map_or(&[][..], |command| &command.params);
        let params: Vec<_> = params.iter().filter(|param| !param.rule.secret).collect();
        let is_of_param = |key: &str| params.iter().any(|param| param.field == key);
        let mut slots = Vec::<(String, Slot)>::new();
        let is_offered = |option: &Opt| !option.hidden || option.required || option.precedes_name;
        for option in options.iter().filter(|option| !option.rule.secret && is_offered(option)) {
            // `args` and `opts` may both have a key, but here there is one object.
            let mut key = option.field.clone();
            let is_reserved = |key: &str| key != option.field && options.iter().any(|other| other.field == key);
            while is_of_param(&key) || is_reserved(&key) || slots.iter().any(|(taken, _)| *taken == key) {
                key += "_option";
            }
            slots.push((key, Slot::Option(option)));
        }
        slots.extend(params.into_iter().map(|param| (param.field.clone(), Slot::Param(param))));
        slots
    }
}

fn words<'a>(found: &Found<'a>) -> Vec<&'a str> {
    let module = found.module.map(|module: &'a Arc<Module>| module.name.as_str());
    module.into_iter().chain(found.path.iter().map(|command| command.name.as_str())).collect()
}
