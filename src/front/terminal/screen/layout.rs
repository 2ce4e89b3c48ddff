//! Where text lands on the screen. It counts as rustyline does, since the two share the prompt's rows.

use rustyline::GraphemeClusterMode;
use unicode_segmentation::UnicodeSegmentation;

const TAB_STOP: usize = 8;
const MAX_CLUSTER: usize = 1 << 10;

/// Erases the cursor's row and all below. Erasing down from the top left corner would fill tmux's scrollback.
pub(super) const ERASE_DOWN: &str = "\r\x1b[C\x1b[J\r\x1b[K";

#[derive(Clone, Copy, Debug)]
pub(in crate::front::terminal) struct Geometry {
    pub columns: usize,
    pub rows: usize,
    graphemes: GraphemeClusterMode,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::front::terminal) struct Position {
    pub row: usize,
    pub column: usize,
}

impl Geometry {
    pub(super) fn new((columns, rows): (u16, u16), graphemes: GraphemeClusterMode) -> Self {
        let or = |size: u16, usual| if size == 0 { usual } else { size.into() };
        Self { columns: or(columns, 80), rows: or(rows, 24), graphemes }
    }

    /// The columns that a row can fill without wrapping on any terminal.
    pub fn width(&self) -> usize {
        self.columns - 1
    }

    /// Where the cursor stands after `text`, written from the start of row 0.
    pub fn end_of(&self, text: &str) -> Position {
        self.advance(Position::default(), text)
    }

    pub fn advance(&self, Position { mut row, column }: Position, text: &str) -> Position {
        if column + text.len() < self.columns && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return Position { row, column: column + text.len() };
        }
        let column = self.lay_out(column, text, |_| row += 1);
        Position { row, column }
    }

    /// The byte offset at which each row of `text` begins.
    pub(super) fn row_starts(&self, text: &str) -> Vec<usize> {
        let mut starts = vec![0];
        self.lay_out(0, text, |start| starts.push(start));
        starts
    }

    /// Calls `new_row` with the offset of each further row, and returns the column after the text.
    fn lay_out(&self, mut column: usize, text: &str, mut new_row: impl FnMut(usize)) -> usize {
        for (at, grapheme) in text.grapheme_indices(true) {
            let width = match grapheme {
                "\n" => {
                    new_row(at + 1);
                    column = 0;
                    continue;
                }
                "\t" => TAB_STOP - column % TAB_STOP,
                // rustyline's measure overflows on a cluster of absurd length.
                _ => self.graphemes.width(&grapheme[..grapheme.floor_char_boundary(MAX_CLUSTER)]).into(),
            };
            column += width;
            if column > self.columns {
                new_row(at);
                column = width;
            }
        }
        if column == self.columns {
            new_row(text.len());
            column = 0;
        }
        column
    }
}

/// Moves up by `rows`, to `column`.
pub(super) fn up_to(rows: usize, column: usize) -> String {
    let step = |count, direction| if count == 0 { String::new() } else { format!("\x1b[{count}{direction}") };
    step(rows, 'A') + "\r" + &step(column, 'C')
}

/// Whether the terminal wraps its rows anew when it is resized. It cannot be asked, but most that do say who they are.
pub(super) fn rewraps() -> bool {
    ["TMUX", "VTE_VERSION", "KONSOLE_VERSION", "TERM_PROGRAM", "KITTY_WINDOW_ID", "ALACRITTY_WINDOW_ID", "WT_SESSION"]
        .iter()
        .any(|name| std::env::var_os(name).is_some())
}
