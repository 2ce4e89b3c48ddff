//! What an app's `history = { … }` says, and the filters that follow from it.

use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    /// `None` keeps the history in memory only.
    pub file: Option<PathBuf>,
    /// The most entries held in memory.
    pub size: usize,
    /// The entries left in the file when it is trimmed.
    pub file_size: usize,
    pub timestamps: bool,
    /// Whether a line is saved at once rather than at exit.
    pub incremental: bool,
    /// Whole-line patterns in which `*` is the only wildcard.
    pub ignore: Vec<String>,
    pub ignore_space: bool,
    pub ignore_duplicates: bool,
    pub reduce_blanks: bool,
    pub expansion: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            file: None,
            size: 10_000,
            file_size: 10_000,
            timestamps: true,
            incremental: true,
            ignore: Vec::new(),
            ignore_space: true,
            ignore_duplicates: true,
            reduce_blanks: true,
            expansion: true,
        }
    }
}

impl Settings {
    /// `history = false`.
    pub(crate) fn disabled() -> Self {
        Self { size: 0, expansion: false, ..Self::default() }
    }

    /// The text to record for a typed line, unless a filter drops it.
    pub(super) fn admit<'a>(&self, line: &'a str) -> Option<&'a str> {
        let trimmed = trim(line);
        let text = if self.reduce_blanks { trimmed } else { line };
        let dropped = trimmed.is_empty()
            || (self.ignore_space && line.starts_with(char::is_whitespace))
            || self.ignore.iter().any(|pattern| matches(pattern, trimmed) || matches(pattern, text));
        (!dropped).then_some(text)
    }
}

/// Trims both ends, but not a blank that a backslash makes part of the last word.
fn trim(line: &str) -> &str {
    let line = line.trim_start();
    let trimmed = line.trim_end();
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    if backslashes % 2 == 1 { &line[..line.ceil_char_boundary(trimmed.len() + 1)] } else { trimmed }
}

fn matches(pattern: &str, line: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once('*') else { return pattern == line };
    let (middle, end) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let between = line.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    between.and_then(|rest| middle.split('*').try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}
