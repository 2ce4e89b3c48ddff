//! Filters suggestions by what has been typed, and quotes them so that they parse back.

use std::ops::Range;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::Suggestion;
use super::options::looks_like_option;
use crate::line::{self, Quote};

/// The most candidates that one completion offers.
const MAX_CANDIDATES: usize = 1000;

/// What Tab offers at one place in a line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Completions {
    /// The bytes of the line that a candidate's `replacement` takes the place of.
    pub span: Range<usize>,
    /// The candidates, in declared order; at most 1,000.
    pub candidates: Vec<Candidate>,
    /// How many more there were.
    pub omitted: usize,
    /// The replacement that extends the word as far as all candidates agree, if that is further than it goes now.
    pub common: Option<String>,
}

/// One way to complete a word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The word as the command would receive it.
    pub value: String,
    /// The word as it has to be typed, with any quotes and escapes.
    pub replacement: String,
    /// What it means; may be empty.
    pub description: String,
    /// The word is likely to go on, as after a folder, so no space should follow it.
    pub partial: bool,
}

/// The word at the cursor, as far as it has been typed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Typed {
    pub prefix: String,
    /// The word's earlier values and their separators, which stand before `prefix` and stay as they are.
    pub earlier: String,
    pub span: Range<usize>,
    /// The quote that the word was begun with.
    pub quote: Option<Quote>,
    /// The whole word and where it ends, if it goes on after the cursor.
    pub whole: Option<(String, usize)>,
    /// A value that looks like an option needs quotes here.
    pub guard_dash: bool,
    /// The text is no line but the answer to a question, so nothing is quoted.
    pub verbatim: bool,
    /// The candidates are accepted in any case, so the typed case rules none out.
    pub any_case: bool,
}

impl Typed {
    /// The answer to a question, typed as far as `prefix`.
    pub fn answer(prefix: &str) -> Self {
        Self { prefix: prefix.to_owned(), span: 0..prefix.len(), verbatim: true, ..Self::default() }
    }

    /// Narrows `prefix` to the last of the values that `separator` sets apart.
    pub fn skip_past(&mut self, separator: &str) {
        let Some(at) = self.prefix.rfind(separator) else { return };
        self.earlier = self.prefix.drain(..at + separator.len()).collect();
        self.whole = self.whole.take().and_then(|(word, end)| Some((word.get(self.earlier.len()..)?.into(), end)));
    }

    pub fn offer(&self, mut suggestions: Vec<Suggestion>) -> Completions {
        let mut span = self.span.clone();
        // Case matters only where it tells candidates apart.
        if !self.any_case && suggestions.iter().any(|suggestion| suggestion.value.starts_with(&self.prefix)) {
            suggestions.retain(|suggestion| suggestion.value.starts_with(&self.prefix));
        } else {
            let prefix = self.prefix.to_lowercase();
            suggestions.retain(|suggestion| suggestion.value.to_lowercase().starts_with(&prefix));
        }
        if let Some((whole, end)) = &self.whole {
            let fits = |suggestion: &Suggestion| suggestion.value.starts_with(whole);
            let continues = suggestions.iter().any(fits);
            if continues {
                suggestions.retain(fits);
            }
            if continues || self.quote.is_some() {
                span.end = *end;
            }
        }
        let mut seen = FxHashSet::default();
        let distinct: Vec<_> = suggestions.iter().filter(|suggestion| seen.insert(&suggestion.value)).collect();
        let shared = distinct.iter().map(|suggestion| suggestion.value.as_str()).reduce(shared_prefix);
        let common = shared
            .filter(|shared| shared.len() >= self.prefix.len() && *shared != self.prefix)
            .map(|shared| self.spell(shared, true));
        let candidate = |suggestion: &&Suggestion| Candidate {
            value: format!("{}{}", self.earlier, suggestion.value),
            replacement: self.spell(&suggestion.value, suggestion.partial),
            description: suggestion.description.clone(),
            partial: suggestion.partial,
        };
        let candidates = distinct.iter().take(MAX_CANDIDATES).map(candidate).collect();
        Completions { span, candidates, omitted: distinct.len().saturating_sub(MAX_CANDIDATES), common }
    }

    fn spell(&self, value: &str, partial: bool) -> String {
        let value = &format!("{}{value}", self.earlier);
        if self.verbatim {
            return value.to_owned();
        }
        let needs_quotes = self.quote.is_some() || (self.guard_dash && looks_like_option(value));
        line::escape(value).filter(|_| !needs_quotes).unwrap_or_else(|| {
            let mut quoted = line::quote_open(value, self.quote.unwrap_or(Quote::Single));
            if !partial || self.whole.is_some() {
                quoted.extend(quoted.chars().next());
            }
            quoted
        })
    }
}

fn shared_prefix<'a>(a: &'a str, b: &'a str) -> &'a str {
    let length = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(same, _)| same.len_utf8()).sum();
    &a[..length]
}
