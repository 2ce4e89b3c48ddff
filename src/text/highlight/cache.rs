//! Reading a syntax compiles its patterns, so the last few are kept, by their rules and theme.

use std::cell::RefCell;
use std::sync::Arc;

use super::Syntax;
use crate::text::style::Text;
use crate::text::theme::Theme;

const KEPT: usize = 8;

#[derive(Default)]
pub(crate) struct SyntaxCache(RefCell<Vec<(String, Arc<Theme>, Syntax)>>);

impl SyntaxCache {
    /// The first use of the rules also gives a warning for each that cannot be read.
    pub fn highlight(&self, code: &str, name: &str, rules: &str, theme: &Arc<Theme>) -> (Text, Option<Vec<String>>) {
        let mut kept = self.0.borrow_mut();
        if let Some((.., syntax)) = kept.iter().find(|(known, of, _)| known == rules && Arc::ptr_eq(of, theme)) {
            return (syntax.highlight(code), None);
        }
        let (syntax, warnings) = Syntax::parse(rules, name, theme);
        let highlighted = syntax.highlight(code);
        kept.truncate(KEPT - 1);
        kept.insert(0, (rules.to_owned(), theme.clone(), syntax));
        (highlighted, Some(warnings))
    }
}
