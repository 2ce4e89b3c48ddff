//! The generated prompt.

use super::Layout;
use crate::text::Text;

#[derive(Clone, Debug)]
pub(crate) struct PromptStyle {
    /// In place of the app's name.
    pub name: Option<String>,
    pub module_separator: String,
    pub separator: String,
    pub history_index: bool,
}

impl Default for PromptStyle {
    fn default() -> Self {
        Self { name: None, module_separator: ": ".into(), separator: "$".into(), history_index: false }
    }
}

impl Layout<'_> {
    /// `module` is left out by apps that have fewer than two. `index` is called only if it is shown.
    pub fn prompt(&self, style: &PromptStyle, app: &str, module: Option<&str>, index: impl FnOnce() -> usize) -> Text {
        let mut prompt = self.token("PROMPT", &style.name.as_deref().unwrap_or(app).replace(char::is_whitespace, ""));
        if let Some(module) = module {
            prompt.push_str(&style.module_separator);
            prompt.append(&self.token("MODULE", module));
        }
        if style.history_index {
            prompt.push_str(&format!(" {}", index()));
        }
        prompt.push_str(&style.separator);
        if !style.separator.ends_with(' ') {
            prompt.push_str(" ");
        }
        prompt
    }
}
