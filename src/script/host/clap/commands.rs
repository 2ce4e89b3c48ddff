//! Describes clap's commands as the shell's.

use std::sync::Arc;

use super::{Bridge, arguments};
use crate::command::{Callback, Command, ListBounds, Opt, Param, Parser, Scope, typed_name};
use crate::script::app::Load;

/// The hidden command that gets the lines of external subcommands.
const EXTERNAL: &str = "(external)";

pub(super) struct Maker<'a> {
    pub bridge: &'a Bridge,
    pub load: &'a Load,
    pub handler: Callback,
}

impl Maker<'_> {
    /// Each subcommand of `root`, and `root` under its own name if some line needs that.
    pub fn top_level(&self, root: &clap::Command) -> Vec<Arc<Command>> {
        let needs_value = root.get_positionals().any(clap::Arg::is_required_set);
        let mut scope = Scope::default();
        if !needs_value || root.is_subcommand_negates_reqs_set() {
            let spellings = spellings(root);
            for subcommand in subcommands(root) {
                let mut command = self.command(subcommand, None, &spellings);
                add_leading_options(&mut command, root);
                add(&mut scope, command);
            }
        }
        let has_flag =
            |command: &clap::Command| command.get_short_flag().is_some() || command.get_long_flag().is_some();
        let has_own_lines = !root.is_subcommand_required_set()
            || root.get_positionals().next().is_some()
            || root.get_subcommands().any(has_flag);
        if has_own_lines && !root.get_name().is_empty() {
            add(&mut scope, self.command(root, None, &Arc::default()));
        }
        scope.iter().cloned().collect()
    }

    /// The fallback, if `root` takes any word as a subcommand.
    pub fn external(&self, root: &clap::Command) -> Option<Arc<Command>> {
        let make = || Command {
            name: EXTERNAL.into(),
            hidden: true,
            params: vec![external_words()],
            run: Some(self.handler),
            ..self.blank(&Arc::from([EXTERNAL.to_owned()]))
        };
        root.is_allow_external_subcommands_set().then(make).map(Arc::new)
    }

    fn blank(&self, spellings: &Arc<[String]>) -> Command {
        let (parse, spellings) = (self.bridge.parse, spellings.clone());
        let parser = Parser { parse, handler: self.handler, spellings, leading: Vec::new() };
        let place = self.bridge.place.clone();
        Command { id: self.load.next_id(), parser: Some(parser), stands_alone: true, place, ..Command::default() }
    }

    fn command(&self, source: &clap::Command, parent: Option<&clap::Command>, names: &Arc<[String]>) -> Command {
        let is_group = source.is_subcommand_required_set() && source.get_positionals().next().is_none();
        let is_open = source.is_allow_external_subcommands_set();
        let mut command = Command {
            name: typed_name(source.get_name()),
            aliases: source.get_all_aliases().map(typed_name).collect(),
            description: description(source),
            params: arguments::params(source),
            options: arguments::options(source, parent),
            one_of: arguments::one_of(source),
            hidden: source.is_hide_set(),
            run: (!is_group || is_open).then_some(self.handler),
            ..self.blank(names)
        };
        if is_open && command.params.is_empty() {
            command.params.push(external_words());
        }
        let spellings = spellings(source);
        for subcommand in subcommands(source) {
            add(&mut command.subcommands, self.command(subcommand, Some(source), &spellings));
        }
        command
    }
}

/// All but the `help` that clap adds.
fn subcommands(parent: &clap::Command) -> impl Iterator<Item = &clap::Command> {
    parent.get_subcommands().filter(|command| command.get_name() != "help" || parent.is_disable_help_subcommand_set())
}

fn spellings(parent: &clap::Command) -> Arc<[String]> {
    let names = subcommands(parent).flat_map(|command| command.get_all_aliases().chain([command.get_name()]));
    names.map(str::to_owned).collect()
}

/// To clap, names may differ only in case. The first then stands for both here, and clap still tells them apart.
fn add(scope: &mut Scope, mut command: Command) {
    let name = command.name.clone();
    command.aliases.retain(|alias| *alias != name && scope.get(alias).is_none());
    if scope.get(&name).is_some() && !command.aliases.is_empty() {
        command.name = command.aliases.remove(0);
    }
    _ = scope.add(Arc::new(command));
}

/// clap takes the options of `root` that are not global only before a subcommand's name. Declared as hidden, they are
/// read there, and not offered after it.
fn add_leading_options(command: &mut Command, root: &clap::Command) {
    let (mut labels, leading) = (Vec::new(), arguments::options(root, None));
    for option in leading.iter().filter(|option| option.is_local) {
        labels.extend((!option.hidden).then(|| option.label()));
        command.options.push(Arc::new(Opt { hidden: true, precedes_name: !option.hidden, ..Opt::clone(option) }));
    }
    if let Some(parser) = &mut command.parser {
        parser.leading = leading;
    }
    if !labels.is_empty() {
        command.description += &format!("\n\nOptions that stand before its name: {}", labels.join(", "));
    }
}

fn external_words() -> Arc<Param> {
    let (name, list) = ("command".to_owned(), Some(ListBounds::default()));
    Arc::new(Param { field: name.clone(), name, list, rest: true, ..Param::default() })
}

/// Its first line is the short text, as lists of commands expect.
fn description(source: &clap::Command) -> String {
    let [short, long] = [source.get_about(), source.get_long_about()].map(|text| text.map(ToString::to_string));
    let short = short.filter(|short| long.as_ref().is_none_or(|long| !long.starts_with(short)));
    let before = source.get_before_long_help().or(source.get_before_help());
    let after = source.get_after_long_help().or(source.get_after_help());
    let further = before.into_iter().chain(after).map(ToString::to_string);
    short.into_iter().chain(long).chain(further).collect::<Vec<_>>().join("\n\n")
}
