//! Declarations as styled text: usage blocks, the pages of commands and modules, and the prompt.
//!
//! These are the defaults. Scripts edit them through `script::help`, which is why pages take their parts as arguments.

mod categories;
mod notes;
mod page;
mod program;
mod prompt;
mod usage;

pub(crate) use categories::by_category;
pub(crate) use notes::choices_of_options;
#[cfg(feature = "cli")]
pub(crate) use program::{module_prefix, program_description};
pub(crate) use prompt::PromptStyle;

use crate::text::{self, Text, Theme};

/// A description is never squeezed into fewer columns than this; it goes under its name instead.
const NARROWEST: usize = 24;

pub(crate) struct Layout<'a> {
    pub theme: &'a Theme,
    /// 0 is unlimited.
    pub width: usize,
}

impl Layout<'_> {
    fn token(&self, token: &str, text: &str) -> Text {
        Text::styled(text::visible(text), self.theme.style(token))
    }

    /// Adds `line` to `page`, wrapped, with continuation rows indented by `hanging`.
    fn line(&self, page: &mut Text, line: &Text, hanging: usize) {
        for row in line.wrap(self.width, hanging) {
            page.append(&row);
            page.push_str("\n");
        }
    }

    /// Adds names and their descriptions as two columns.
    fn rows(&self, page: &mut Text, indent: usize, rows: &[(Text, Text)]) {
        let fits = |name: usize| self.width == 0 || indent + name + 2 + NARROWEST <= self.width;
        let column = rows.iter().map(|(name, _)| name.width()).filter(|&name| fits(name)).max().unwrap_or(0);
        for (name, description) in rows {
            let mut line = spaces(indent) + name.clone();
            let mut hanging = indent + 4;
            if description.is_empty() {
                self.line(page, &line, hanging);
                continue;
            } else if name.width() > column {
                self.line(page, &line, hanging);
                line = spaces(hanging);
            } else {
                hanging = indent + column + 2;
                line.append(&spaces(column - name.width() + 2));
            }
            let width = if self.width == 0 { 0 } else { self.width.saturating_sub(hanging).max(1) };
            for row in description.wrap(width, 0) {
                page.append(&(std::mem::replace(&mut line, spaces(hanging)) + row));
                page.push_str("\n");
            }
        }
    }

    /// The same layout for a block that will be indented.
    pub fn indented(&self, by: usize) -> Self {
        Self { theme: self.theme, width: if self.width == 0 { 0 } else { self.width.saturating_sub(by).max(1) } }
    }
}

fn spaces(count: usize) -> Text {
    " ".repeat(count).into()
}

/// A declared description, as data.
fn described(description: &str) -> Text {
    text::visible_lines(description).into_owned().into()
}
