//! The usage block of one command, and the details that its own page adds.

use std::sync::Arc;

use super::{Layout, by_category, described, notes};
use crate::command::{Command, Opt, Param};
use crate::text::{Text, visible};

impl Layout<'_> {
    /// `path` is the command after its parents; `inherited` are the options of its app and module.
    pub fn usage(&self, path: &[&Arc<Command>], inherited: &[&Opt]) -> Text {
        let mut block = Text::default();
        let Some(command) = path.last() else { return block };
        let of_parents = path.iter().rev().skip(1).flat_map(|parent| &parent.options).filter(|option| !option.is_local);
        let options: Vec<_> = command.options.iter().chain(of_parents).map(Arc::as_ref).collect();
        let options = [&options[..], inherited].concat();
        self.line(&mut block, &(Text::from("Usage: ") + self.synopsis(path, &options)), 7);
        if !command.aliases.is_empty() {
            let aliases = command.aliases.iter().map(|alias| self.token("COMMAND", alias));
            self.line(&mut block, &(Text::from("Aliases: ") + Text::join(&", ".into(), aliases)), 9);
        }
        for (category, commands) in by_category(command.subcommands.visible()) {
            let heading = if category.is_empty() { "Commands" } else { category };
            self.section(&mut block, &format!("{}:", visible(heading)), self.command_rows(commands.into_iter()));
        }
        self.section(&mut block, "Options:", self.option_rows(&options));
        for choice in notes::choices_of_options(path, &options) {
            self.line(&mut block, &described(&choice), 2);
        }
        block
    }

    /// How to call a command: `user add [options] <name>`.
    pub fn synopsis(&self, path: &[&Arc<Command>], options: &[&Opt]) -> Text {
        let mut words: Vec<_> = path.iter().map(|command| self.token("COMMAND", &command.name)).collect();
        if options.iter().any(|option| !option.hidden) {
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
            (self.token("PARAMETER", param.placeholder()), self.annotated(&param.description, &notes::of_param(param)))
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
        let first_line = |command: &Command| {
            self.annotated(command.description.lines().next().unwrap_or_default(), &notes::of_command(command))
        };
        commands.map(|command| (self.token("COMMAND", &command.name), first_line(command))).collect()
    }

    /// A command's whole description, with its effect and whether it is deprecated.
    pub fn about(&self, command: &Command) -> Text {
        self.annotated(&command.description, &notes::of_command(command))
    }

    /// Hidden options get no row.
    pub fn option_rows(&self, options: &[&Opt]) -> Vec<(Text, Text)> {
        let row = |option: &&Opt| {
            let mut name = self.token("OPTION", &option.spellings().join(", "));
            if option.takes_value {
                let placeholder = option.rule.value_name.as_deref().unwrap_or(notes::kind(&option.rule));
                name = name + Text::from(" ") + self.token("PARAMETER", &format!("<{placeholder}>"));
            }
            (name, self.annotated(&option.description, &notes::of_option(option, options)))
        };
        options.iter().filter(|option| !option.hidden).map(row).collect()
    }

    /// A description, and then `notes` in brackets.
    fn annotated(&self, description: &str, notes: &[String]) -> Text {
        if notes.is_empty() {
            return described(description);
        }
        let gap = if description.is_empty() { "" } else { " " };
        described(description) + Text::from(gap) + self.token("HINT", &format!("({})", notes.join("; ")))
    }
}
