//! Shows a part of a line that is taller than the screen.
//!
//! Whoever draws a line then moves up from its last row to the cursor's, and a terminal stops that move at its top.
//! So the screen shows the line's last rows if the cursor is among them, and otherwise the rows from the cursor's on.

use super::Screen;
use super::layout::up_to;
use crate::text::Text;

impl Screen {
    /// The codes that draw a screenful of `text`, in place of all of it. `cursor` is a byte offset.
    pub fn rows_in_sight(&self, text: &Text, cursor: usize) -> String {
        let (geometry, plain) = (self.geometry(), text.plain());
        let starts = geometry.row_starts(plain);
        let first = geometry.end_of(&plain[..cursor]).row.min(starts.len().saturating_sub(geometry.rows));
        let drawn = |end: usize| {
            let characters = |offset: usize| plain[..offset].chars().count();
            text.slice(characters(starts[first])..characters(end)).ansi(self.depth)
        };
        match starts.get(first + geometry.rows) {
            None => drawn(plain.len()),
            // From the top, the line end that may follow a full last row scrolls nothing.
            Some(&end) => drawn(end - usize::from(plain[..end].ends_with('\n'))) + &up_to(geometry.rows, 0),
        }
    }
}
