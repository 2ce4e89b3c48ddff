//! The last look at raw text before its command runs.
//!
//! A line is read whole before any of it runs, so its earlier commands may have changed what a later one is. That one must
//! not run on text that the shell has taken apart, nor take raw text for one word.

use super::inner::Wrapper;
use super::{Item, Reading, Vocabulary};
use crate::line::{RawEnd, Word};

const MISREAD: &str = "the raw text in this line was read for another command than the one that it now calls; \
                       give that command a line of its own";
const JOINS_DATA: &str = "data cannot be joined to raw text, where it would not stay one value; \
                          give the whole text as one value, or with each write {column} in it";
const NOT_A_LINE: &str = "a line with raw text cannot be made from several words; give the whole line as one word";

impl Reading<'_> {
    /// The positions of the words that make its raw text.
    pub(super) fn raw_words(&self) -> impl Iterator<Item = usize> {
        let runs = !self.has(|item| matches!(item, Item::Help));
        self.items.iter().filter(move |(_, item)| runs && item.is_raw_text()).map(|(at, _)| *at)
    }
}

impl Vocabulary {
    pub(crate) fn check_raw_text(&self, reading: &Reading) -> Result<(), &'static str> {
        if !self.registry.has_raw_text && reading.words.iter().all(|word| word.raw.is_none())
            || reading.has(|item| matches!(item, Item::Help))
        {
            return Ok(());
        }
        let (words, wrapper) = (reading.words, reading.wrapper());
        let start = reading.raw_words().next().or_else(|| self.inner_raw_text(reading)).unwrap_or(words.len());
        let text = &words[start..];
        if text.len() > 1 && text.iter().any(|word| word.is_data) {
            return Err(JOINS_DATA);
        }
        if wrapper.is_some_and(|wrapper| wrapper != Wrapper::Each) && text.iter().any(|word| word.span.is_empty()) {
            return Err(NOT_A_LINE);
        }
        let fits = |(at, word): (usize, &Word)| match &word.raw {
            None => at < start || word.span.is_empty(),
            Some(RawEnd::Row | RawEnd::Open) => at >= start,
            Some(RawEnd::Terminator(_)) => at >= start && at + 1 == words.len(),
        };
        let is_as_typed = words.iter().enumerate().all(fits) && self.ends_as_declared(words);
        if is_as_typed { Ok(()) } else { Err(MISREAD) }
    }

    /// Whether the raw text ends where it would have, had it been read for the command that gets it.
    fn ends_as_declared(&self, words: &[Word]) -> bool {
        let Some(end) = words.last().and_then(|last| last.raw.as_ref()) else { return true };
        let inner = self.innermost(words, |_| true);
        let reading = inner.vocabulary.read(&inner.words);
        let declared = reading.command().and_then(|command| command.params.last()?.raw.as_ref()?.terminator.as_ref());
        match end {
            _ if inner.wrapper == Some(Wrapper::Alias) => true,
            RawEnd::Row => declared.is_none(),
            RawEnd::Open => declared.is_some(),
            RawEnd::Terminator(found) => declared == Some(found),
        }
    }
}
