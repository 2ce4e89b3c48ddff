//! The part of a [`Reading`] that takes words for options: long, short, combined, and with their values.

use super::{Item, Opt, Reading, Vocabulary};
use crate::line::Word;

/// Whether a word has the shape of an option. A lone dash, a negative number and `- an item` do not.
pub(super) fn looks_like_option(text: &str) -> bool {
    let number = |rest: &str| rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit());
    text.strip_prefix('-').is_some_and(|rest| rest.starts_with(|c: char| !c.is_whitespace()) && !number(rest))
}

impl<'a> Reading<'a> {
    pub(super) fn takes_as_option(&self, vocabulary: &Vocabulary, word: &Word) -> bool {
        // With no parameter before it, a `rest` begins at the first word that is not a known option.
        match self.next_param() {
            _ if self.only_values => false,
            // `-- drop table t` is a comment to SQL, and must not lose its dashes.
            None if self.path.is_empty() && self.has_fallback(vocabulary) => {
                word.text != "--" && self.is_wholly_options(word)
            }
            Some(param) if param.raw.is_some() => self.is_wholly_options(word),
            Some(param) if param.rest => self.is_known_option(word),
            _ => !word.literal && looks_like_option(&word.text),
        }
    }

    fn is_known_option(&self, word: &Word) -> bool {
        let name = word.text.split('=').next().unwrap_or_default();
        let is_declared = || match name.strip_prefix("--") {
            Some(long) => self.long(long).is_some(),
            None => name.chars().nth(1).is_some_and(|short| self.short(short).is_some()),
        };
        !word.literal && looks_like_option(name) && (matches!(name, "--" | "-h" | "--help" | "--json") || is_declared())
    }

    /// Stricter than `is_known_option`: `-lol` is text, unless each of its letters is an option.
    fn is_wholly_options(&self, word: &Word) -> bool {
        if word.literal || !looks_like_option(&word.text) {
            return false;
        }
        if word.text.starts_with("--") || word.text == "-h" {
            return self.is_known_option(word)
                || word.text == "--yes"
                || word.text.split('=').next() == Some("--answer");
        }
        let mut letters = word.text.chars().skip(1).map(|letter| self.short(letter));
        letters.find(|option| option.is_none_or(|option| option.takes_value)).is_none_or(|option| option.is_some())
    }

    fn known(&self) -> impl Iterator<Item = &'a Opt> {
        self.options.iter().chain(&self.ahead).copied()
    }

    fn short(&self, short: char) -> Option<&'a Opt> {
        self.known().find(|option| option.short == Some(short))
    }

    /// The option with this long name, and whether the name is its plain form rather than its `--no-` form.
    fn long(&self, name: &str) -> Option<(&'a Opt, bool)> {
        let named = |name: &str| self.known().find(|option| option.longs.iter().any(|l| l == name));
        let negated = || named(name.strip_prefix("no-")?).filter(|option| option.is_negatable());
        named(name).map(|option| (option, true)).or_else(|| Some((negated()?, false)))
    }

    /// Reads one word of options, and returns how many further words it used.
    pub(super) fn option(&mut self, at: usize, text: &'a str, next: Option<&'a Word>) -> usize {
        if let Some(long) = text.strip_prefix("--") {
            let (name, value) = long.split_once('=').map_or((long, None), |(name, value)| (name, Some(value)));
            let item = match self.long(name) {
                Some((option, _)) if option.takes_value => return self.assign(at, option, value, next),
                Some((option, _)) if value.is_some() => Item::RefusesValue(option),
                Some((option, on)) => Item::Flag(option, on),
                None if long.is_empty() => Item::EndOfOptions,
                None if long == "help" => Item::Help,
                None if long == "json" => Item::Json,
                None if long == "yes" => Item::Yes,
                None if name == "answer" => match next.filter(|_| value.is_none()) {
                    Some(next) => {
                        self.items.extend([(at, Item::Introduces), (at + 1, Item::Answer(Some(&next.text)))]);
                        return 1;
                    }
                    None => Item::Answer(value),
                },
                None => Item::UnknownOption(format!("--{name}")),
            };
            self.only_values = long.is_empty();
            self.items.push((at, item));
            return 0;
        }
        for (offset, short) in text.char_indices().skip(1) {
            let rest = &text[offset + short.len_utf8()..];
            let item = match self.short(short) {
                Some(option) if option.takes_value => {
                    let value = (!rest.is_empty()).then(|| rest.strip_prefix('=').unwrap_or(rest));
                    return self.assign(at, option, value, next);
                }
                Some(option) if rest.starts_with('=') => Item::RefusesValue(option),
                Some(option) => Item::Flag(option, true),
                None if short == 'h' => Item::Help,
                None => Item::UnknownOption(format!("-{short}")),
            };
            let wrong = matches!(item, Item::UnknownOption(_) | Item::RefusesValue(_));
            if wrong {
                // `-hello` is a mistake, not a call for help.
                while self
                    .items
                    .pop_if(|(word, item)| *word == at && matches!(item, Item::Help | Item::Flag(..)))
                    .is_some()
                {}
                self.items.push((at, item));
                break;
            }
            self.items.push((at, item));
        }
        0
    }

    fn assign(&mut self, at: usize, option: &'a Opt, attached: Option<&'a str>, next: Option<&'a Word>) -> usize {
        match (attached, next.filter(|next| !self.is_known_option(next))) {
            (Some(value), _) => self.items.push((at, Item::Assigns(option, value))),
            (None, _) if option.needs_equals => self.items.push((at, Item::Flag(option, true))),
            (None, None) => self.items.push((at, Item::LacksValue(option))),
            (None, Some(next)) => {
                self.items.extend([(at, Item::Introduces), (at + 1, Item::Assigns(option, &next.text))]);
                return 1;
            }
        }
        0
    }
}
