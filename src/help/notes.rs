//! What help says about a declaration beside its description.

use std::sync::Arc;

use crate::command::{Command, Deprecation, Opt, Param, Rule, Type, Value};

pub(super) fn of_command(command: &Command) -> Vec<String> {
    let effect = command.effect.map(|effect| effect.name().to_owned());
    effect.into_iter().chain(command.deprecated.as_ref().map(Deprecation::note)).collect()
}

/// A sentence for each `one_of` along `path`, whose names are looked up in `options`.
pub(crate) fn choices_of_options(path: &[&Arc<Command>], options: &[&Opt]) -> Vec<String> {
    let groups = path.iter().map(|command| labels(&command.one_of, options)).filter(|labels| !labels.is_empty());
    groups.map(|labels| format!("Needs exactly one of: {labels}")).collect()
}

pub(super) fn of_param(param: &Param) -> Vec<String> {
    let is_plain = param.rule.kind == Type::String || param.rule.exists.is_some();
    let mut notes = if is_plain { vec![] } else { vec![kind(&param.rule).to_owned()] };
    notes.extend(param.list.and_then(|list| match (list.min, list.max) {
        (0 | 1, None) => None,
        (min, None) => Some(format!("{min} or more")),
        (0, Some(max)) => Some(format!("up to {max}")),
        (min, Some(max)) if min == max => Some(format!("{min} values")),
        (min, Some(max)) => Some(format!("{min} to {max} values")),
    }));
    notes.extend(of_rule(&param.rule));
    notes
}

/// `others` are the options that are listed with it.
pub(super) fn of_option(option: &Opt, others: &[&Opt]) -> Vec<String> {
    let marks = [(option.required, "required"), (option.repeatable, "repeatable")];
    let mut notes: Vec<_> = marks.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_owned()).collect();
    // The placeholder would have named the type.
    if option.rule.value_name.is_some() && !matches!(option.rule.kind, Type::String | Type::Path) {
        notes.push(kind(&option.rule).to_owned());
    }
    notes.extend(of_rule(&option.rule));
    for (relation, names) in [("needs", &option.requires), ("not with", &option.conflicts)] {
        let labels = labels(names, others);
        if !labels.is_empty() {
            notes.push(format!("{relation} {labels}"));
        }
    }
    notes.extend(option.deprecated.as_ref().map(Deprecation::note));
    notes
}

/// What a value is called where it has no `value_name`.
pub(super) fn kind(rule: &Rule) -> &'static str {
    match rule.kind {
        Type::String => "text",
        Type::Pair => "key=value",
        kind => kind.name(),
    }
}

fn of_rule(rule: &Rule) -> Vec<String> {
    let mut notes = Vec::new();
    notes.extend(rule.exists.map(|exists| format!("an existing {}", exists.name())));
    notes.extend(rule.separator.as_ref().map(|separator| format!("separated by '{separator}'")));
    if !rule.choices.is_empty() && !rule.secret {
        notes.push(format!("one of: {}", rule.choices.join(", ")));
    }
    notes.extend(match (&rule.min, &rule.max) {
        (Some(min), Some(max)) => Some(format!("from {min} to {max}")),
        (Some(min), None) => Some(format!("at least {min}")),
        (None, max) => max.as_ref().map(|max| format!("at most {max}")),
    });
    let shown = |default: &&Value| !rule.secret && !matches!(default, Value::Script(_) | Value::Boolean(false));
    notes.extend(rule.default.as_ref().filter(shown).map(|default| format!("default: {default}")));
    notes.extend(rule.env.as_ref().map(|name| format!("env: {name}")));
    notes
}

/// The named options as they are typed, less the hidden ones. An inherited one may be missing from `options`.
fn labels(names: &[String], options: &[&Opt]) -> String {
    let label = |name: &String| match options.iter().find(|option| option.is_named(name)) {
        Some(option) => (!option.hidden).then(|| option.label()),
        None if name.chars().count() == 1 => Some(format!("-{name}")),
        None => Some(format!("--{name}")),
    };
    names.iter().filter_map(label).collect::<Vec<_>>().join(", ")
}
