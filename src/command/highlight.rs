//! A typed line in a theme's styles.

use std::sync::Arc;

use super::Vocabulary;
use crate::text::{Style, SyntaxCache, Text, Theme};

/// A longer line is neither highlighted nor hinted at, so that keys stay quick.
pub(crate) const MAX_STYLED: usize = 8 << 10;

impl Vocabulary {
    /// Styles the shell's own words and operators, and raw text in its syntax. The characters stay as they are.
    pub fn highlight(&self, line: &str, theme: &Arc<Theme>, syntaxes: &SyntaxCache) -> Text {
        if line.len() > MAX_STYLED {
            return line.into();
        }
        let mut spans: Vec<_> =
            self.classify(line).into_iter().map(|(span, token)| (span, theme.style(token))).collect();
        for (span, param) in self.raw_spans(line) {
            let Some((name, rules)) = param.raw.as_ref().and_then(|raw| raw.syntax.as_ref()) else { continue };
            let mut start = span.start;
            for (run, style) in syntaxes.highlight(&line[span], name, rules, theme).0.runs() {
                spans.push((start..start + run.len(), style));
                start += run.len();
            }
        }
        spans.sort_by_key(|(span, _)| span.start);
        let (mut text, mut done) = (Text::default(), 0);
        for (span, style) in spans {
            text.push(&line[done..span.start], Style::default());
            done = span.end;
            text.push(&line[span], style);
        }
        text + &line[done..]
    }
}
