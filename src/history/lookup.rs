//! What the prompt, the editor and the `history` built-in ask of the entries.

use super::{Entry, History, expansion};

impl History {
    /// The entries in memory, oldest first.
    pub fn entries(&self) -> Vec<Entry> {
        let mut entries: Vec<_> = self.loaded_memory().entries.newest_first().collect();
        entries.reverse();
        entries
    }

    /// The index of the newest entry, or 0.
    pub(crate) fn count(&self) -> usize {
        self.loaded_memory().entries.count()
    }

    /// How many entries are held.
    pub(crate) fn len(&self) -> usize {
        self.loaded_memory().entries.held().len()
    }

    /// Position 0 is the oldest entry held.
    pub(crate) fn line_at(&self, position: usize) -> Option<String> {
        self.loaded_memory().entries.held().get(position).map(|held| held.record.line.to_string())
    }

    /// The nearest entry from `start` (included) that holds `term`: its position, the match's byte offset, its text.
    pub(crate) fn search(
        &self,
        term: &str,
        start: usize,
        backward: bool,
        prefix_only: bool,
    ) -> Option<(usize, usize, String)> {
        if term.is_empty() {
            return None;
        }
        let memory = self.loaded_memory();
        let held = memory.entries.held();
        let try_at = |position: usize| {
            let line = &*held[position].record.line;
            let offset = if prefix_only { line.starts_with(term).then_some(0) } else { line.find(term) }?;
            Some((position, offset, line.to_owned()))
        };
        if backward {
            (0..held.len().min(start.saturating_add(1))).rev().find_map(try_at)
        } else {
            (start..held.len()).find_map(try_at)
        }
    }

    /// The rest of the newest one-line entry that goes on from `prefix`. It never waits for the file.
    ///
    /// ```
    /// let app = "app { history = { file = false } }";
    /// let history = moonshell::Shell::builder().source("app.lua", app).build()?.history();
    /// history.add("help history");
    /// assert_eq!(history.hint("help h").as_deref(), Some("istory"));
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn hint(&self, prefix: &str) -> Option<String> {
        self.preload();
        if prefix.is_empty() {
            return None;
        }
        self.memory().entries.newest_extending(prefix).map(|line| line[prefix.len()..].to_owned())
    }

    /// The line with its history references replaced, or `None` if it has none or expansion is off.
    pub(crate) fn expand(&self, line: &str, grammar: &impl crate::line::Grammar) -> Result<Option<String>, String> {
        if !line.contains(['!', '^']) || !self.memory().settings.expansion {
            return Ok(None);
        }
        expansion::expand(line, &self.loaded_memory().entries, grammar)
    }
}
