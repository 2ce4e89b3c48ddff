//! Describes clap's arguments as parameters and options. Nothing here decides what a line may say.

use std::any::TypeId;
use std::sync::Arc;

use clap::builder::PossibleValue;
use clap::{Arg, ArgAction, ArgGroup, ValueHint};

use crate::command::{Completer, ListBounds, Opt, Param, Rule, Suggestion, Type, Value, field_name};
use crate::os::bytes;

pub(super) fn params(command: &clap::Command) -> Vec<Arc<Param>> {
    let mut positionals: Vec<_> = command.get_positionals().collect();
    positionals.sort_by_key(|arg| arg.get_index());
    positionals.into_iter().map(param).map(Arc::new).collect()
}

fn param(arg: &Arg) -> Param {
    let count = arg.get_num_args().unwrap_or_default();
    let repeats = matches!(arg.get_action(), ArgAction::Append);
    let min = if arg.is_required_set() { count.min_values() } else { 0 };
    let max = Some(count.max_values()).filter(|max| *max != usize::MAX && !repeats);
    let list = (max != Some(1)).then_some(ListBounds { min, max });
    let mut description = description(arg);
    if arg.is_last_set() {
        description = format!("{description} (after --)").trim_start().to_owned();
    }
    Param {
        name: arg.get_id().to_string(),
        field: field_name(arg.get_id().as_str()),
        description,
        rule: rule(arg),
        optional: !arg.is_required_set(),
        list,
        rest: list.is_some() && (arg.is_trailing_var_arg_set() || arg.is_allow_hyphen_values_set()),
        follows_dashes: arg.is_last_set(),
        raw: None,
    }
}

/// Leaves out those that ask for help, and the global ones that `parent` has declared.
pub(super) fn options(command: &clap::Command, parent: Option<&clap::Command>) -> Vec<Arc<Opt>> {
    let is_inherited = |arg: &Arg| {
        let mut of_parent = parent.into_iter().flat_map(clap::Command::get_arguments);
        of_parent.any(|other| other.is_global_set() && other.get_id() == arg.get_id())
    };
    let is_help = |arg: &Arg| matches!(arg.get_action(), ArgAction::Help | ArgAction::HelpShort | ArgAction::HelpLong);
    let own = command.get_arguments().filter(|arg| !arg.is_positional() && !is_help(arg) && !is_inherited(arg));
    own.flat_map(|arg| with_other_spellings(option(command, arg), arg)).map(Arc::new).collect()
}

fn option(command: &clap::Command, arg: &Arg) -> Opt {
    let takes_value = arg.get_action().takes_values();
    let longs = arg.get_long().into_iter().chain(arg.get_visible_aliases().unwrap_or_default());
    Opt {
        short: arg.get_short(),
        longs: longs.map(str::to_owned).collect(),
        field: field_name(arg.get_id().as_str()),
        description: description(arg),
        rule: if takes_value { rule(arg) } else { Rule { env: env(arg), ..Rule::default() } },
        takes_value,
        required: arg.is_required_set(),
        repeatable: matches!(arg.get_action(), ArgAction::Append | ArgAction::Count),
        conflicts: conflicts(command, arg),
        hidden: arg.is_hide_set() || name(arg).is_none(),
        is_local: !arg.is_global_set(),
        needs_equals: arg.is_require_equals_set(),
        ..Opt::default()
    }
}

/// Each hidden alias and each further letter is a hidden option of its own.
fn with_other_spellings(option: Opt, arg: &Arg) -> Vec<Opt> {
    let other =
        |field: String, short, longs| Opt { field, short, longs, hidden: true, required: false, ..option.clone() };
    let longs =
        arg.get_aliases().unwrap_or_default().into_iter().map(|long| other(field_name(long), None, vec![long.into()]));
    let shorts = arg.get_all_short_aliases().unwrap_or_default().into_iter();
    let others = longs.chain(shorts.map(|short| other(short.into(), Some(short), Vec::new())));
    std::iter::once(option.clone()).chain(others).collect()
}

/// How `conflicts` and `one_of` name an option.
fn name(arg: &Arg) -> Option<String> {
    arg.get_long().map(str::to_owned).or(arg.get_short().map(String::from))
}

fn is_exclusive(group: &ArgGroup) -> bool {
    !group.clone().is_multiple()
}

fn members<'a>(command: &'a clap::Command, group: &'a ArgGroup) -> impl Iterator<Item = &'a Arg> {
    command.get_arguments().filter(|arg| group.get_args().any(|id| id == arg.get_id()))
}

fn conflicts(command: &clap::Command, arg: &Arg) -> Vec<String> {
    // For a global argument, clap's lookup would panic at the name of a group.
    let mut others = command.get_arg_conflicts_with(&arg.clone().global(false));
    let holds_it = |group: &&ArgGroup| is_exclusive(group) && group.get_args().any(|id| id == arg.get_id());
    others.extend(command.get_groups().filter(holds_it).flat_map(|group| members(command, group)));
    let mut names: Vec<_> =
        others.into_iter().filter(|other| other.get_id() != arg.get_id()).filter_map(name).collect();
    names.sort();
    names.dedup();
    names
}

/// The first group of options, of which exactly one must be given.
pub(super) fn one_of(command: &clap::Command) -> Vec<String> {
    let groups = command.get_groups().filter(|group| group.is_required_set() && is_exclusive(group));
    let mut of_options = groups.filter_map(|group| members(command, group).map(name).collect());
    // The shell's subcommands would inherit it.
    of_options.next().filter(|_| !command.has_subcommands()).unwrap_or_default()
}

fn description(arg: &Arg) -> String {
    arg.get_long_help().or(arg.get_help()).map(ToString::to_string).unwrap_or_default()
}

fn env(arg: &Arg) -> Option<String> {
    arg.get_env().filter(|_| !arg.is_hide_env_set()).map(bytes::word)
}

fn rule(arg: &Arg) -> Rule {
    let mut possible = arg.get_possible_values();
    possible.retain(|value| !value.is_hide_set());
    let suggestion = |value: &PossibleValue| {
        Suggestion::new(value.get_name(), &value.get_help().map(ToString::to_string).unwrap_or_default())
    };
    let listed = possible.iter().filter(|_| !arg.is_hide_possible_values_set());
    let mut defaults: Vec<_> = arg.get_default_values().iter().map(|text| Value::Text(bytes::word(text))).collect();
    let default = if defaults.len() > 1 { Some(Value::List(defaults)) } else { defaults.pop() };
    let names = arg.get_value_names().unwrap_or_default().iter().map(ToString::to_string);
    // This is how a clap program marks a token or a password. Any text must pass for one, or a wrong one would be shown.
    let secret = arg.is_hide_env_values_set();
    let listed = listed.filter(|_| !secret);
    Rule {
        kind: Some(kind(arg)).filter(|kind| !secret || *kind == Type::Path).unwrap_or_default(),
        choices: listed.map(|value| value.get_name().to_owned()).collect(),
        default: default.filter(|_| !arg.is_hide_default_value_set()),
        env: env(arg),
        complete: (!possible.is_empty()).then(|| Completer::Fixed(possible.iter().map(suggestion).collect())),
        secret,
        value_name: names.reduce(|names, name| format!("{names}> <{name}")),
        separator: arg.get_value_delimiter().map(String::from),
        is_folder: arg.get_value_hint() == ValueHint::DirPath,
        ..Rule::default()
    }
}

fn kind(arg: &Arg) -> Type {
    macro_rules! is_one_of {
        ($($type:ty),*) => { $(arg.get_value_parser().type_id() == TypeId::of::<$type>())||* };
    }
    match arg.get_value_hint() {
        ValueHint::AnyPath | ValueHint::FilePath | ValueHint::DirPath | ValueHint::ExecutablePath => Type::Path,
        _ if is_one_of!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize) => Type::Integer,
        _ if is_one_of!(f32, f64) => Type::Number,
        _ => Type::String,
    }
}
