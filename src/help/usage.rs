//! The usage block of one command, and the details that its own page adds.

use std::sync::Arc;

use super::{Layout, described};
use crate::command::{Command, Opt, Param, Rule, Type, Value};
use crate::text::Text;

impl Layout<'_> {
    /// `path` is the command after its parents; `inherited` are the options of its app and module.
    pub fn usage(&self, path: &[&Arc<Command>], inherited: &[&Opt]) -> Text {
        let mut block = Text::default();
        let Some(command) = path.last() else { return block };
        let options: Vec<_> = path.iter().rev().flat_map(|command| &command.options).map(Arc::as_ref).collect();
        let options = [&options[..], inherited].concat();
        self.line(&mut block, &(Text::from("Usage: ") + self.synopsis(path, &options)), 7);
        if !command.aliases.is_empty() {
            let aliases = command.aliases.iter().map(|alias| self.token("COMMAND", alias));
            self.line(&mut block, &(Text::from("Aliases: ") + Text::join(&", ".into(), aliases)), 9);
        }
        self.section(&mut block, "Commands:", self.command_rows(command.subcommands.visible()));
        self.section(&mut block, "Options:", self.option_rows(&options));
        block
    }

    /// How to call a command: `user add [options] <name>`.
    pub fn synopsis(&self, path: &[&Arc<Command>], options: &[&Opt]) -> Text {
        let mut words: Vec<_> = path.iter().map(|command| self.token("COMMAND", &command.name)).collect();
        if !options.is_empty() {
            words.push(self.token("OPTION", "[options]"));
        }
        for command in path.last().into_iter() {
            if command.run.is_none() {
                words.push(self.token("PARAMETER", "<command>"));
            } else if command.params.is_empty() && command.subcommands.visible().next().is_some() {
                words.push(self.token("PARAMETER", "[command]"));
            }
            words.extend(command.params.iter().map(|param| self.token("PARAMETER", &param.label())));
        }
        Text::join(&" ".into(), words)
    }

    /// What follows the usage on a command's own page: its parameters and examples.
    pub fn details(&self, command: &Command) -> Text {
        let (mut block, rows) = (Text::default(), self.param_rows(command));
        if rows.iter().any(|(_, description)| !description.is_empty()) {
            self.section(&mut block, "Parameters:", rows);
        }
        let examples = command.examples.iter().map(|example| (described(example), Text::default()));
        self.section(&mut block, "Examples:", examples.collect());
        block
    }

    pub fn param_rows(&self, command: &Command) -> Vec<(Text, Text)> {
        let row = |param: &Arc<Param>| {
            let mut notes = if param.rule.kind == Type::String { vec![] } else { vec![param.rule.kind.name().into()] };
            notes.extend(param.list.and_then(|list| match (list.min, list.max) {
                (0 | 1, None) => None,
                (min, None) => Some(format!("{min} or more")),
                (0, Some(max)) => Some(format!("up to {max}")),
                (min, Some(max)) if min == max => Some(format!("{min} values")),
                (min, Some(max)) => Some(format!("{min} to {max} values")),
            }));
            (self.token("PARAMETER", &param.name), self.annotated(&param.description, notes, &param.rule))
        };
        command.params.iter().map(row).collect()
    }

    pub(super) fn section(&self, block: &mut Text, heading: &str, rows: Vec<(Text, Text)>) {
        if !rows.is_empty() {
            self.line(block, &heading.into(), 0);
            self.rows(block, 2, &rows);
        }
    }

    pub(super) fn command_rows<'a>(&self, commands: impl Iterator<Item = &'a Arc<Command>>) -> Vec<(Text, Text)> {
        let first_line = |command: &Command| described(command.description.lines().next().unwrap_or_default());
        commands.map(|command| (self.token("COMMAND", &command.name), first_line(command))).collect()
    }

    pub fn option_rows(&self, options: &[&Opt]) -> Vec<(Text, Text)> {
        let row = |option: &&Opt| {
            let mut name = self.token("OPTION", &option.spellings().join(", "));
            if option.takes_value {
                let kind = if option.rule.kind == Type::String { "text" } else { option.rule.kind.name() };
                name = name + Text::from(" ") + self.token("PARAMETER", &format!("<{kind}>"));
            }
            let notes = [(option.required, "required"), (option.repeatable, "repeatable")];
            let notes = notes.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_owned()).collect();
            (name, self.annotated(&option.description, notes, &option.rule))
        };
        options.iter().map(row).collect()
    }

    /// A description, then in brackets `notes` and what the rule demands.
    fn annotated(&self, description: &str, mut notes: Vec<String>, rule: &Rule) -> Text {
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
        if notes.is_empty() {
            return described(description);
        }
        let gap = if description.is_empty() { "" } else { " " };
        described(description) + Text::from(gap) + self.token("HINT", &format!("({})", notes.join("; ")))
    }
}
