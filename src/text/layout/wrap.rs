//! Fitting styled text to a width: lines, word wrap and truncation.

use unicode_segmentation::UnicodeSegmentation;

use super::width::grapheme_width;
use crate::text::style::Text;

const TAB_SIZE: usize = 8;
/// An indent that leaves fewer columns than this is reduced.
const MIN_ROOM: usize = 10;

impl Text {
    /// Splits as `str::lines` does: a final line end opens no further line.
    ///
    /// ```
    /// assert_eq!(moonshell::Text::from("a\nb\n").lines(), ["a".into(), "b".into()]);
    /// ```
    pub fn lines(&self) -> Vec<Text> {
        let mut start = 0;
        let lines = self.plain().split_inclusive('\n').map(|line| {
            let content = line.lines().next().unwrap_or_default();
            let text = self.byte_slice(start..start + content.len());
            start += line.len();
            text
        });
        lines.collect()
    }

    /// Wraps each line at spaces, or inside a word that is too long, and gives at least one row.
    ///
    /// The rows that continue a line start at column `hanging_indent`, or under the line's own indent if that is
    /// deeper. Tabs become spaces. A width of 0 only splits the lines.
    ///
    /// ```
    /// assert_eq!(moonshell::Text::from("one two three").wrap(8, 0), ["one two".into(), "three".into()]);
    /// ```
    pub fn wrap(&self, width: usize, hanging_indent: usize) -> Vec<Text> {
        let mut rows = Vec::new();
        for line in self.lines() {
            if width == 0 {
                rows.push(line);
            } else {
                line.expand_tabs(TAB_SIZE).wrap_line(width, hanging_indent, &mut rows);
            }
        }
        if rows.is_empty() {
            rows.push(Text::default());
        }
        rows
    }

    fn wrap_line(&self, width: usize, hanging_indent: usize, rows: &mut Vec<Text>) {
        let line = self.plain();
        let own_indent = line.len() - line.trim_start_matches(' ').len();
        let indent = hanging_indent.max(own_indent).min(width.saturating_sub(MIN_ROOM));
        let (mut start, mut margin) = (0, 0);
        loop {
            let rest = &line[start..];
            let length = row_length(rest, width - margin);
            let end = start + rest[..length].trim_end_matches(' ').len();
            let next = line.len() - rest[length..].trim_start_matches(' ').len();
            let is_last = next == line.len();
            if end > start || is_last {
                let end = if length == rest.len() { line.len() } else { end };
                rows.push(Text::from(" ".repeat(margin)) + self.byte_slice(start..end));
            }
            if is_last {
                return;
            }
            (start, margin) = (next, indent);
        }
    }

    /// Cuts one line to `width` columns, ending it with `…` if anything is lost.
    pub(crate) fn truncate(&self, width: usize) -> Text {
        if fitting_length(self.plain(), width) == self.plain().len() {
            return self.clone();
        }
        let Some(room) = width.checked_sub(1) else { return Text::default() };
        let mut kept = self.byte_slice(0..fitting_length(self.plain(), room));
        let style = self.style_at(kept.plain().chars().count()).unwrap_or_default();
        kept.push("…", style);
        kept
    }
}

/// The bytes of the longest prefix that fits in `room` columns.
fn fitting_length(text: &str, room: usize) -> usize {
    let mut used = 0;
    let overflow = text.grapheme_indices(true).find(|(_, grapheme)| {
        used += grapheme_width(grapheme);
        used > room
    });
    overflow.map_or(text.len(), |(offset, _)| offset)
}

/// The bytes of `text` that go on a row of `room` columns: at least one grapheme, so wrapping always advances.
fn row_length(text: &str, room: usize) -> usize {
    let (mut used, mut last_break) = (0, None);
    let (mut seen_word, mut after_space, mut after_wide) = (false, false, false);
    for (offset, grapheme) in text.grapheme_indices(true) {
        let columns = grapheme_width(grapheme);
        let (is_space, is_wide) = (grapheme == " ", columns > 1);
        // East Asian text has no spaces, and breaks between any two characters.
        if seen_word && (is_space || after_space || (is_wide && after_wide)) {
            last_break = Some(offset);
        }
        used += columns;
        if used > room && offset > 0 {
            return last_break.unwrap_or(offset);
        }
        (seen_word, after_space, after_wide) = (seen_word || !is_space, is_space, is_wide);
    }
    text.len()
}
