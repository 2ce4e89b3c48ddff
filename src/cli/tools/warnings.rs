//! Declarations that are legal, but surely not what their author meant.

use std::iter::once;
use std::sync::Arc;

use crate::command::{Command, Item, Location, Module, Opt, Rule, Type, Value, Vocabulary};
use crate::line::{self, Token};
use crate::script::{Hook, Load};

/// Each as `file:line: warning: …`. Unless the load is `whole`, what is missing may just not have been reached.
pub(super) fn of(load: &Load, whole: bool) -> Vec<String> {
    let registry = load.registry();
    let mut survey =
        Survey { vocabulary: Vocabulary { registry: registry.clone(), ..Default::default() }, found: vec![] };
    let needs_commands = whole && !load.has_hook(Hook::Unknown);
    if let Some(place) = &load.settings().place {
        let mut problems: Vec<_> = registry.options.iter().flat_map(|option| of_option(option)).collect();
        if needs_commands && registry.globals.is_empty() && registry.modules.is_empty() {
            problems.push("has no commands".into());
        }
        survey.report(place, "app", problems);
    }
    registry.globals.iter().for_each(|command| survey.command(command, None));
    for module in registry.modules.iter() {
        let mut problems: Vec<_> = module.options.iter().flat_map(|option| of_option(option)).collect();
        if needs_commands && module.commands.is_empty() {
            problems.push("has no commands; they join a module by following it in the same file".into());
        }
        problems.extend(once(&module.name).chain(&module.aliases).filter_map(|name| needs_quotes(name)));
        survey.report(&module.place, &format!("module '{}'", module.name), problems);
        survey.vocabulary.module = Some(module.clone());
        module.commands.iter().for_each(|command| survey.command(command, None));
    }
    for tool in registry.tools() {
        if let (Some(why), Some(command)) = (&tool.renamed, tool.found.path.last()) {
            let problem = format!("its name as an MCP tool {why}, so it is '{}'", tool.name);
            survey.report(&command.place, &format!("command '{}'", tool.found.name()), vec![problem]);
        }
    }
    survey.found
}

struct Survey {
    /// The names as the command in hand sees them.
    vocabulary: Vocabulary,
    found: Vec<String>,
}

impl Survey {
    fn report(&mut self, place: &Location, subject: &str, problems: Vec<String>) {
        self.found.extend(problems.iter().map(|problem| format!("{place}: warning: {subject}: {problem}")));
    }

    fn command(&mut self, command: &Command, parent: Option<&str>) {
        let names = || once(&command.name).chain(&command.aliases);
        let mut problems: Vec<_> = names().filter_map(|name| needs_quotes(name)).collect();
        if parent.is_none() {
            problems.extend(names().filter_map(|name| self.hidden_by(name)));
        }
        problems.extend(command.params.iter().filter_map(|param| untyped(&format!("<{}>", param.name), &param.rule)));
        problems.extend(command.options.iter().flat_map(|option| of_option(option)));
        problems.extend(command.examples.iter().filter_map(|example| self.stale(example)));
        let name = parent.map_or(command.name.clone(), |parent| format!("{parent} {}", command.name));
        self.report(&command.place, &format!("command '{name}'"), problems);
        command.subcommands.iter().for_each(|subcommand| self.command(subcommand, Some(&name)));
    }

    /// What a command with this name keeps a first word from reaching.
    fn hidden_by(&self, name: &str) -> Option<String> {
        let Vocabulary { registry, module: within, .. } = &self.vocabulary;
        let scope = within.as_ref().map(|module| format!(" while in module '{}'", module.name)).unwrap_or_default();
        let module =
            |hidden: &Arc<Module>| format!("'{name}' hides the module '{}' ({}){scope}", hidden.name, hidden.place);
        let global = |hidden: &Arc<Command>| {
            format!("'{name}' hides the global command '{}' ({}){scope}", hidden.name, hidden.place)
        };
        // Inside a module, nobody needs its name to get there.
        let is_other = |hidden: &&Arc<Module>| within.as_ref().is_none_or(|within| within.id != hidden.id);
        (registry.globals.get(name).filter(|_| within.is_some()).map(global))
            .or_else(|| registry.modules.get(name).filter(is_other).map(module))
    }

    /// An example may be prose, so only one that calls a command with options that it refuses is wrong for sure.
    fn stale(&self, example: &str) -> Option<String> {
        let word = |token| if let Token::Word(word) = token { Some(word) } else { None };
        let words: Vec<_> = self.vocabulary.lex(example).0.into_iter().map_while(word).collect();
        let reading = self.vocabulary.read(&words);
        reading.command()?;
        reading.items.iter().find_map(|(_, item)| match item {
            Item::UnknownOption(name) => Some(format!("the example '{example}' has the unknown option {name}")),
            Item::Flag(option, true) | Item::Assigns(option, _) => {
                let other = reading.typed_conflict(option)?;
                Some(format!("the example '{example}' has {} with {}, which conflict", option.label(), other.label()))
            }
            _ => None,
        })
    }
}

fn needs_quotes(name: &str) -> Option<String> {
    (!name.is_empty() && line::quote(name) != name).then(|| format!("the name '{name}' can be typed only in quotes"))
}

fn of_option(option: &Opt) -> Vec<String> {
    let asks_for_help = |spelling: &String| spelling == "-h" || spelling == "--help";
    let taken = option.spellings().into_iter().filter(asks_for_help);
    let taken = taken.map(|spelling| format!("{spelling} is declared, so it no longer shows the help"));
    taken.chain(untyped(&option.label(), &option.rule).filter(|_| option.takes_value)).collect()
}

/// The handler would get a number when the value is left out, and a string when it is given.
fn untyped(label: &str, rule: &Rule) -> Option<String> {
    let default = match rule.default.as_ref().filter(|_| rule.kind == Type::String && rule.parse.is_none())? {
        Value::List(items) => items.first()?,
        one => one,
    };
    let kind = match default {
        Value::Integer(_) => Type::Integer,
        Value::Float(_) => Type::Number,
        Value::Boolean(_) => Type::Boolean,
        _ => return None,
    };
    Some(format!("{label} has a default that is no string, but a typed value is one; add type = \"{}\"", kind.name()))
}
