//! What a command would take from the process that runs it, for a client to compare with its own.

use std::collections::BTreeMap;
use std::env;

use serde::{Deserialize, Serialize};

use crate::command::{Opt, Registry, Rule, Scope};
use crate::os::{bytes, paths};
use crate::store::stable_checksum;

#[derive(Serialize, Deserialize)]
pub(crate) struct Surroundings {
    /// The working folder, unless it has been deleted.
    pub folder: Option<String>,
    /// The variables that declarations name. Any of them may hold a secret, so those that are set have a checksum.
    pub variables: BTreeMap<String, Option<String>>,
    /// The app wants a server for each working folder.
    pub per_folder: bool,
}

impl Surroundings {
    pub fn new(registry: &Registry, per_folder: bool) -> Self {
        let mut rules = Vec::from_iter(rules_of(&registry.options));
        for module in registry.modules.iter() {
            rules.extend(rules_of(&module.options));
            add_rules(&module.commands, &mut rules);
        }
        add_rules(&registry.globals, &mut rules);
        let names = rules.into_iter().filter_map(|rule| rule.env.as_ref());
        Self {
            folder: working_folder(),
            variables: names.map(|name| (name.clone(), checksum(name))).collect(),
            per_folder,
        }
    }
}

#[cfg(feature = "cli")]
impl Surroundings {
    pub fn has_our_folder(&self) -> bool {
        self.folder.is_some() && self.folder == working_folder()
    }

    /// The names of the variables that this process has otherwise.
    pub fn other_variables(&self) -> impl Iterator<Item = &String> {
        self.variables.iter().filter(|(name, theirs)| checksum(name) != **theirs).map(|(name, _)| name)
    }
}

fn rules_of(options: &[std::sync::Arc<Opt>]) -> impl Iterator<Item = &Rule> {
    options.iter().map(|option| &option.rule)
}

fn add_rules<'a>(commands: &'a Scope, rules: &mut Vec<&'a Rule>) {
    for command in commands.iter() {
        let of_params = command.params.iter().map(|param| &param.rule);
        rules.extend(of_params.chain(rules_of(&command.options)).filter(|rule| rule.env.is_some()));
        add_rules(&command.subcommands, rules);
    }
}

fn working_folder() -> Option<String> {
    // Windows keeps the spelling with which a folder was entered.
    env::current_dir()
        .ok()
        .map(|folder| paths::canonical(&folder).unwrap_or(folder))
        .map(|folder| bytes::word(folder.as_os_str()))
}

fn checksum(variable: &str) -> Option<String> {
    env::var_os(variable).map(|value| format!("{:016x}", stable_checksum(&bytes::word(&value))))
}
