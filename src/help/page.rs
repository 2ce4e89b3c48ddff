//! Whole pages: one command's, and a module's.

use std::sync::Arc;

use super::{Layout, described, spaces};
use crate::command::{Command, Module, Registry};
use crate::text::Text;

impl Layout<'_> {
    /// How far a command's usage stands in from its name.
    pub const INDENT: usize = 4;

    /// A command's name and description, with `body` indented under them.
    pub fn entry(&self, name: &str, command: &Command, body: &Text) -> Text {
        let mut entry = Text::default();
        self.rows(&mut entry, 0, &[(self.token("COMMAND", name), self.about(command))]);
        for line in body.lines() {
            let indent = if line.is_empty() { 0 } else { Self::INDENT };
            self.line(&mut entry, &(spaces(indent) + line), Self::INDENT);
        }
        entry
    }

    /// One row for each command, under the heading of its category.
    pub fn summary<'a>(&self, commands: impl Iterator<Item = &'a Arc<Command>>) -> Text {
        let blocks = super::by_category(commands).into_iter().map(|(category, commands)| {
            let mut block = self.heading(category);
            self.rows(&mut block, if category.is_empty() { 0 } else { 2 }, &self.command_rows(commands.into_iter()));
            block
        });
        Text::join(&"\n".into(), blocks)
    }

    /// A module's page, or the app's if it has none: a title, `blocks` with blank lines between, and where else to look.
    pub fn page(&self, registry: &Registry, module: Option<&Module>, blocks: &[Text]) -> Text {
        let mut page = Text::default();
        self.line(&mut page, &self.title(registry, module), 2);
        let mut footer = Text::default();
        let others = registry.modules.iter().filter(|other| module.is_none_or(|module| module.id != other.id));
        let others = others.map(|other| self.token("MODULE", &other.name));
        self.listing(&mut footer, "Other modules (type a name to switch): ", others.collect());
        self.builtins(&mut footer, &registry.builtins);
        for block in blocks.iter().chain([&footer]).filter(|block| !block.is_empty()) {
            page.push_str("\n");
            page.append(block);
        }
        page
    }

    fn title(&self, registry: &Registry, module: Option<&Module>) -> Text {
        let (name, description) = match module {
            Some(module) if registry.modules.len() > 1 => (module.name.clone(), &module.description),
            Some(module) if registry.description.is_empty() => (registry.name.clone(), &module.description),
            _ => (registry.name.clone(), &registry.description),
        };
        let colon = if description.is_empty() { "" } else { ": " };
        self.token("TITLE", &name) + Text::from(colon) + described(description)
    }

    pub(super) fn listing(&self, page: &mut Text, heading: &str, names: Vec<Text>) {
        if !names.is_empty() {
            self.line(page, &(Text::from(heading) + Text::join(&", ".into(), names)), 2);
        }
    }
}
