//! The names that mean something at one session's prompt.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::declaration::quoted;
use super::{Module, Reading, Registry, Target, did_you_mean, nearest};

/// The deepest nesting of `shell.run`, `source` and aliases.
pub(crate) const MAX_NESTING: usize = 64;

/// The user's aliases: a name in lower case, and the line that it stands for.
pub(crate) type Aliases = BTreeMap<String, String>;

/// An immutable snapshot, which any thread can read lines against.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    pub registry: Arc<Registry>,
    /// The current module.
    pub module: Option<Arc<Module>>,
    pub aliases: Arc<Aliases>,
}

impl Vocabulary {
    /// Why a reading whose target is unknown found nothing, with the nearest name or the module that has it.
    pub(crate) fn explain_unknown(&self, reading: &Reading, word: &str) -> String {
        let registry = &self.registry;
        let place = match reading.module.filter(|_| reading.named_module) {
            Some(module) => format!(" in module {}", module.name),
            None => String::new(),
        };
        let unknown = format!("unknown command {}{place}", quoted(word));
        let has_it = |module: &&Arc<Module>| module.commands.get(word).is_some_and(|command| !command.hidden);
        let owners: Vec<_> = registry.modules.iter().filter(has_it).map(|module| module.name.as_str()).collect();
        if let Some(first) = owners.first() {
            return format!("{unknown}; it is in module {}: try '{first} {}'", owners.join(", "), word.to_lowercase());
        }
        let here = reading.module.iter().flat_map(|module| module.commands.visible_names());
        let first_words =
            registry.modules.iter().map(|module| &module.name).chain(self.aliases.keys()).map(String::as_str);
        let builtins = |giving_way: bool| {
            registry
                .builtins
                .visible()
                .filter(move |builtin| builtin.gives_way() == giving_way)
                .map(|builtin| builtin.name.as_str())
        };
        let names = here
            .chain(registry.globals.visible_names())
            .chain(first_words.filter(|_| !reading.named_module))
            .chain(builtins(false));
        let elsewhere = || {
            registry.modules.iter().find_map(|module| {
                Some(format!("; did you mean '{} {}'?", module.name, nearest(word, module.commands.visible_names())?))
            })
        };
        let given = |hint: String| Some(hint).filter(|hint| !hint.is_empty());
        let hint =
            given(did_you_mean(word, names)).or_else(elsewhere).or_else(|| given(did_you_mean(word, builtins(true))));
        unknown + &hint.unwrap_or_else(|| "; 'help' lists the commands".to_owned())
    }

    /// Whether `words` call a built-in with one of these names.
    pub(crate) fn is_builtin(&self, words: &[crate::line::Word], names: &[&str]) -> bool {
        let reading = self.read(words);
        reading.target == Target::Builtin && reading.command().is_some_and(|command| names.contains(&&*command.name))
    }
}
