//! How many terminal columns a string takes.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::text::style::Text;

/// The columns that the widest line of `text` takes. Control characters take none.
pub(crate) fn width(text: &str) -> usize {
    text.split('\n').map(line_width).max().unwrap_or(0)
}

fn line_width(line: &str) -> usize {
    if line.is_ascii() {
        line.bytes().filter(|byte| !byte.is_ascii_control()).count()
    } else {
        line.graphemes(true).map(grapheme_width).sum()
    }
}

pub(super) fn grapheme_width(grapheme: &str) -> usize {
    if grapheme.starts_with(char::is_control) { 0 } else { grapheme.width() }
}

impl Text {
    /// The terminal columns that the widest line takes. East Asian characters and emoji take two.
    ///
    /// ```
    /// assert_eq!(moonshell::Text::from("日本 go").width(), 7);
    /// ```
    pub fn width(&self) -> usize {
        width(self.plain())
    }
}
