//! The command within a command: what `each`, `watch` and `alias` are given to run.

use super::{Item, MAX_NESTING, Reading, Target, Vocabulary};
use crate::line::Word;

/// A built-in whose last values are another command.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    Each,
    Watch,
    Alias,
}

/// The command that some words come down to, through aliases and wrappers.
pub(super) struct Innermost {
    pub vocabulary: Vocabulary,
    pub words: Vec<Word>,
    /// How many of the last words are the original ones, rather than an alias's.
    pub original: usize,
    /// The outermost one.
    pub wrapper: Option<Wrapper>,
}

impl Reading<'_> {
    pub(super) fn wrapper(&self) -> Option<Wrapper> {
        match self.command().filter(|_| self.target == Target::Builtin)?.name.as_str() {
            "each" => Some(Wrapper::Each),
            "watch" => Some(Wrapper::Watch),
            "alias" => Some(Wrapper::Alias),
            _ => None,
        }
    }

    /// The position of the word that a wrapper's command begins with.
    pub(super) fn inner_start(&self) -> Option<usize> {
        let own_values = usize::from(self.wrapper()? != Wrapper::Each);
        self.items.iter().filter(|(_, item)| matches!(item, Item::Value(..))).nth(own_values).map(|(at, _)| *at)
    }

    /// The words of a wrapper's command, unless they are one word that holds a whole line.
    fn inner_words(&self) -> Option<Vec<Word>> {
        let words = &self.words[self.inner_start()?..];
        let is_line =
            |only: &Word| only.raw.is_none() && (only.literal || only.typed.is_some() || only.span.is_empty());
        if self.wrapper() != Some(Wrapper::Each) && matches!(words, [only] if is_line(only)) {
            return None;
        }
        Some(words.iter().map(|word| Word { after_pipe: false, ..word.clone() }).collect())
    }
}

impl Vocabulary {
    /// Stops at an alias if `expands` is false of the number of words that follow it.
    pub(super) fn innermost(&self, words: &[Word], expands: impl Fn(usize) -> bool) -> Innermost {
        let mut found =
            Innermost { vocabulary: self.clone(), words: words.to_vec(), original: words.len(), wrapper: None };
        for _ in 0..MAX_NESTING {
            let reading = found.vocabulary.read(&found.words);
            if let Target::Alias(at, _) = reading.target {
                let following = found.words.len() - at - 1;
                if !expands(following) {
                    break;
                }
                found.original = found.original.min(following);
                (found.vocabulary, found.words) = found.vocabulary.resolve(found.words);
                if matches!(found.vocabulary.read(&found.words).target, Target::Alias(..)) {
                    break;
                }
            } else if let Some(inner) = reading.inner_words() {
                found.wrapper = found.wrapper.or(reading.wrapper());
                // The others run their line in the session's module, whichever was named before them.
                if reading.wrapper() == Some(Wrapper::Each) {
                    found.vocabulary.module = reading.module.cloned();
                }
                (found.original, found.words) = (found.original.min(inner.len()), inner);
            } else {
                break;
            }
        }
        found
    }

    /// The position from which a wrapper's words are the raw text of its command, if any are.
    pub(crate) fn inner_raw_text(&self, reading: &Reading) -> Option<usize> {
        reading.wrapper()?;
        let inner = self.innermost(reading.words, |_| true);
        let count = inner.vocabulary.read(&inner.words).raw_words().count().min(inner.original);
        (count > 0).then(|| reading.words.len() - count)
    }
}
