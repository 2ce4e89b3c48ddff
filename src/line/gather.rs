//! Joins the rows of a command file into whole lines.

use super::{Chain, MAX_LINE, SyntaxError, parse};

/// A whole line, and its tree or its mistake.
pub(crate) type Gathered = (String, Result<Vec<Chain>, SyntaxError>);

/// Whether Enter after `text` should start another row instead of running it.
pub(crate) fn is_unfinished(text: &str) -> bool {
    parse_row(text).is_err_and(|error| error.is_unfinished())
}

/// Parses `row` as if a line end followed, which matters only after a backslash, or one and an empty row.
pub(crate) fn parse_row(row: &str) -> Result<Vec<Chain>, SyntaxError> {
    if row.ends_with(['\\', '\n']) { parse(&format!("{row}\n")) } else { parse(row) }
}

#[derive(Default)]
pub(crate) struct Gatherer {
    text: String,
    /// Stands in for `text` while it is unfinished, so that a long line is not parsed again for each row.
    stand_in: Option<String>,
}

impl Gatherer {
    pub fn is_empty(&self) -> bool {
        self.stand_in.is_none()
    }

    /// Adds a row without its line end, and returns the line if that completes it.
    pub fn push(&mut self, row: String) -> Option<Gathered> {
        let waits_for = |parsed: &Result<_, SyntaxError>| parsed.as_ref().err().and_then(SyntaxError::stand_in);
        match self.stand_in.take() {
            None => self.text = row,
            Some(stand_in) => {
                self.stand_in = waits_for(&parse_row(&(stand_in + &row)));
                // Past the limit the rows are still followed, so that the line's tail never runs as commands.
                if self.text.len() <= MAX_LINE {
                    self.text.push('\n');
                    self.text.push_str(&row);
                }
                if self.stand_in.is_some() {
                    return None;
                }
            }
        }
        let parsed = parse_row(&self.text);
        self.stand_in = waits_for(&parsed);
        self.stand_in.is_none().then(|| (std::mem::take(&mut self.text), parsed))
    }

    /// The line that the input left unfinished, with the error that says so.
    pub fn finish(&mut self) -> Option<Gathered> {
        self.stand_in.take()?;
        let text = std::mem::take(&mut self.text);
        let parsed = parse_row(&text);
        Some((text, parsed))
    }
}
