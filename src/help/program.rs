//! The parts of the page that an app shows as a command-line program.

use std::sync::Arc;

use super::{Layout, by_category, described};
use crate::command::{Command, Module, Registry};
use crate::text::Text;

/// An option's spellings, its value, and what it does.
type OwnOption = (&'static [&'static str], Option<&'static str>, &'static str);

/// The options that the shell gives every command.
const COMMON_OPTIONS: [OwnOption; 5] = [
    (&["--json"], None, "Prints the result as JSON"),
    (&["--yes"], None, "Answers yes to every confirmation"),
    (&["--answer"], Some("<text>"), "Answers the next question"),
    (&["-h", "--help"], None, "Shows this page, or after a command that command's"),
    (&["--version"], None, "Shows the version"),
];

/// What stands in a bundle for moonshell's subcommands.
const BUNDLE_OPTIONS: [OwnOption; 2] = [
    (&["--completions"], Some("<shell>"), "Prints a completion script for bash, zsh or fish"),
    (&["--mcp"], None, "Serves the commands to an agent, as MCP tools"),
];

/// What is typed before the name of one of a module's commands. Those of the home module need nothing.
pub(crate) fn module_prefix<'a>(registry: &Registry, module: &'a Module) -> Option<&'a str> {
    (registry.home.as_ref() != Some(&module.name)).then_some(&module.name)
}

impl Layout<'_> {
    /// A title and a usage line, then `blocks`, the options and the settings file, with blank lines between.
    pub fn program_page(
        &self,
        program: &str,
        registry: &Registry,
        blocks: &[Text],
        settings: Option<&str>,
        is_bundle: bool,
    ) -> Text {
        let mut page = Text::default();
        let name = self.token("TITLE", format!("{} {}", registry.name, registry.version).trim_end());
        self.line(&mut page, &with_description(name, program_description(registry)), 2);
        let mut usage = Text::default();
        let words = [("COMMAND", program), ("OPTION", "[options]"), ("PARAMETER", "<command> [arguments]")];
        let synopsis = Text::join(&" ".into(), words.map(|(token, word)| self.token(token, word)));
        self.line(&mut usage, &(Text::from("Usage: ") + synopsis), 7);
        let mut options = Text::default();
        let mut rows = self.program_option_rows(registry);
        if is_bundle {
            rows.extend(self.own_option_rows(registry, &BUNDLE_OPTIONS));
        }
        self.section(&mut options, "Options:", rows);
        for block in [&usage].into_iter().chain(blocks).chain([&options]).filter(|block| !block.is_empty()) {
            page.push_str("\n");
            page.append(block);
        }
        if let Some(path) = settings {
            // It is not wrapped, so that it can be copied.
            page.append(&(Text::from("\nSettings file: ") + self.token("PATH", path).visible() + Text::from("\n")));
        }
        page
    }

    /// One row for each of the commands, which are `module`'s or else global, under the headings of their categories.
    pub fn program_commands(&self, registry: &Registry, module: Option<&Module>, commands: &[&Arc<Command>]) -> Text {
        let prefix = module.and_then(|module| module_prefix(registry, module));
        let prefix = prefix.map(|name| self.token("MODULE", name) + Text::from(" ")).unwrap_or_default();
        let rows_of = |commands: Vec<&Arc<Command>>| {
            let rows = self.command_rows(commands.into_iter());
            rows.into_iter().map(|(name, description)| (prefix.clone() + name, description)).collect::<Vec<_>>()
        };
        let mut block = Text::default();
        // As one of several, a module has a heading of its own, and its categories stand in under that.
        let titled = module.filter(|_| registry.modules.len() > 1 && !commands.is_empty());
        if let Some(module) = titled {
            let heading = self.token("MODULE", &module.name) + Text::from(":");
            let gap = if module.description.is_empty() { "" } else { " " };
            self.line(&mut block, &(heading + Text::from(gap) + described(&module.description)), 4);
        }
        for (category, commands) in by_category(commands.iter().copied()) {
            let rows = rows_of(commands);
            let heading = described(if category.is_empty() { "Commands" } else { category }) + Text::from(":");
            match titled {
                Some(_) if category.is_empty() => self.rows(&mut block, 2, &rows),
                Some(_) => {
                    self.line(&mut block, &(Text::from("  ") + heading), 4);
                    self.rows(&mut block, 4, &rows);
                }
                None => {
                    block.push_str(if block.is_empty() { "" } else { "\n" });
                    self.line(&mut block, &heading, 2);
                    self.rows(&mut block, 2, &rows);
                }
            }
        }
        block
    }

    /// The app's options, and then those of the shell's that the app has not taken for itself.
    pub fn program_option_rows(&self, registry: &Registry) -> Vec<(Text, Text)> {
        let mut rows = self.option_rows(&registry.options.iter().map(Arc::as_ref).collect::<Vec<_>>());
        rows.extend(self.own_option_rows(registry, &COMMON_OPTIONS));
        rows
    }

    fn own_option_rows(&self, registry: &Registry, options: &[OwnOption]) -> Vec<(Text, Text)> {
        let taken: Vec<_> = registry.options.iter().flat_map(|option| option.spellings()).collect();
        let mut rows = Vec::new();
        for &(spellings, value, description) in options {
            let free: Vec<_> = spellings.iter().copied().filter(|name| !taken.iter().any(|own| own == name)).collect();
            if !free.is_empty() {
                let value = value.map(|value| Text::from(" ") + self.token("PARAMETER", value)).unwrap_or_default();
                rows.push((self.token("OPTION", &free.join(", ")) + value, description.into()));
            }
        }
        rows
    }
}

/// An app that has one module may have described only that.
pub(crate) fn program_description(registry: &Registry) -> &str {
    match registry.modules.iter().next() {
        Some(only) if registry.modules.len() == 1 && registry.description.is_empty() => &only.description,
        _ => &registry.description,
    }
}

fn with_description(name: Text, description: &str) -> Text {
    if description.is_empty() { name } else { name + Text::from(": ") + described(description) }
}
