//! Commands under the headings that their `category` gives.

use std::sync::Arc;

use super::Layout;
use crate::command::{Command, Scope};
use crate::text::Text;

/// Each category with its commands, in declared order. Those that have none come first, under an empty name.
pub(crate) fn by_category<'a>(
    commands: impl IntoIterator<Item = &'a Arc<Command>>,
) -> Vec<(&'a str, Vec<&'a Arc<Command>>)> {
    let mut groups = vec![("", Vec::new())];
    for command in commands {
        match groups.iter_mut().find(|(category, _)| *category == command.category) {
            Some((_, members)) => members.push(command),
            None => groups.push((command.category.as_str(), vec![command])),
        }
    }
    groups.retain(|(_, members)| !members.is_empty());
    groups
}

impl Layout<'_> {
    /// The line above a category's commands; nothing for those that have none.
    pub fn heading(&self, category: &str) -> Text {
        let mut heading = Text::default();
        if !category.is_empty() {
            self.line(&mut heading, &self.token("TITLE", &format!("{category}:")), 0);
        }
        heading
    }

    /// The names of the built-ins: a row for each category, unless there is only one.
    pub(super) fn builtins(&self, page: &mut Text, builtins: &Scope) {
        let groups = by_category(builtins.visible());
        let names = |commands: &[&Arc<Command>]| -> Vec<Text> {
            commands.iter().map(|command| self.token("COMMAND", &command.name)).collect()
        };
        if let [(_, commands)] = &groups[..] {
            return self.listing(page, "Built in: ", names(commands));
        }
        let rows = groups.iter().map(|(category, commands)| {
            (Text::from(format!("{category}:")), Text::join(&", ".into(), names(commands)))
        });
        self.section(page, "Built in:", rows.collect());
    }
}
