//! Joins the rows of a command file into whole lines.

use super::MAX_LINE;
use super::error::{ErrorKind, SyntaxError};
use super::grammar::Grammar;
use super::parser::{Chain, parse, parse_plain, parse_tokens, parse_with_more_to_come};
use super::tokens::{Start, lex_from};

/// A line that is longer than this is not parsed again for each further row.
const SHORT_LINE: usize = 4 << 10;

/// A whole line, and its tree or its mistake.
pub(crate) type Gathered = (String, Result<Vec<Chain>, SyntaxError>);

/// Whether Enter after `text` should start another row instead of running it.
pub(crate) fn is_unfinished(text: &str, grammar: &impl Grammar) -> bool {
    // Only the engine knows what a reference to the history stands for.
    let may_be_reference = text.starts_with(['!', '^']) && !text.contains('\n');
    parse_row(text, grammar)
        .is_err_and(|error| error.is_unfinished() && !(may_be_reference && error.is_open_raw_text()))
}

/// Parses `row` as one that more may follow.
pub(crate) fn parse_row(row: &str, grammar: &impl Grammar) -> Result<Vec<Chain>, SyntaxError> {
    parse_with_more_to_come(&with_line_end(row), grammar)
}

/// A line end matters only after a backslash, or one and an empty row.
fn with_line_end(row: &str) -> std::borrow::Cow<'_, str> {
    if row.ends_with(['\\', '\n']) { format!("{row}\n").into() } else { row.into() }
}

#[derive(Default)]
pub(crate) struct Gatherer {
    text: String,
    /// What `text` is waiting for.
    unfinished: Option<SyntaxError>,
    /// The tree of an earlier line, for its memory.
    spare: Vec<Chain>,
}

impl Gatherer {
    pub fn is_empty(&self) -> bool {
        self.unfinished.is_none()
    }

    /// Takes back the tree of a line that has run.
    pub fn reuse(&mut self, chains: Vec<Chain>) {
        self.spare = chains;
    }

    /// Adds a row without its line end, and returns the line if that completes it.
    pub fn push(&mut self, row: String, grammar: &impl Grammar) -> Option<Gathered> {
        match self.unfinished.take() {
            None if let Some(chains) = parse_plain(&row, grammar, &mut self.spare) => return Some((row, Ok(chains))),
            None => self.text = row,
            Some(unfinished) => {
                // Past the limit the rows are still followed, so that the line's tail never runs as commands.
                if self.text.len() <= MAX_LINE {
                    self.text.push('\n');
                    self.text.push_str(&row);
                }
                self.unfinished =
                    (self.text.len() > SHORT_LINE).then(|| after_row(unfinished, &row, grammar)).flatten();
                if self.unfinished.is_some() {
                    return None;
                }
            }
        }
        let parsed = parse_row(&self.text, grammar);
        self.unfinished = parsed.as_ref().err().filter(|error| error.is_unfinished()).cloned();
        self.unfinished.is_none().then(|| (std::mem::take(&mut self.text), parsed))
    }

    /// The line that the input left unfinished. Unless it ends in raw text, it has the error that says so.
    pub fn finish(&mut self, grammar: &impl Grammar) -> Option<Gathered> {
        self.unfinished.take()?;
        let text = std::mem::take(&mut self.text);
        let parsed = parse(&with_line_end(&text), grammar);
        Some((text, parsed))
    }
}

/// What an unfinished line still waits for after one more row, worked out from that row alone.
fn after_row(mut unfinished: SyntaxError, row: &str, grammar: &impl Grammar) -> Option<SyntaxError> {
    let stand_in = match &mut unfinished.kind {
        ErrorKind::OpenRaw { terminator, awaited } => {
            let row = format!("\n{row}");
            let Some(at) = terminator.find(&row, awaited) else { return Some(unfinished) };
            let rest = row[at + terminator.text.len()..].trim_start();
            format!("_ {}{rest}", if rest.starts_with(['|', '&', '>']) { "" } else { ";" })
        }
        _ => unfinished.stand_in()? + row,
    };
    parse_tokens(lex_from(&with_line_end(&stand_in), grammar, Start::StandIn), false)
        .err()
        .filter(SyntaxError::is_unfinished)
}
