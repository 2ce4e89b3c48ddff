//! Gives a command's words to its own [`Parser`](super::Parser), which has the last word on what they mean.

use std::ffi::OsString;

use super::options::looks_like_option;
use super::{Item, Reading, Rule, Type, Verdict};
use crate::line::Word;
use crate::os::bytes;

/// Which of the words that start with a dash must not be taken for options.
type Guarded = fn(&Word) -> bool;

fn is_the_shells(item: &Item) -> bool {
    matches!(item, Item::Help | Item::Json | Item::Yes | Item::Answer(_))
}

impl Reading<'_> {
    /// `None` if the command has no parser, or if the words ask for help.
    ///
    /// The parser first gets the words as they are. Only if it refuses them do the shell's rules apply: that `--json` and
    /// its kin are the shell's, and then that a quoted word is no option.
    pub fn hand_over(&mut self, words: &[Word]) -> Option<Verdict> {
        let parse = self.command()?.parser.as_ref()?.parse;
        let (is_data, is_quoted): (Guarded, Guarded) = (|word| word.is_data, |word| word.literal);
        let mut tried = self.arguments(words, false, is_data);
        let mut verdict = parse(&tried);
        if verdict.is_ok() {
            self.items.retain(|(_, item)| !is_the_shells(item));
        } else if self.has(|item| matches!(item, Item::Help)) {
            return None;
        }
        for guarded in [is_data, is_quoted] {
            if verdict.is_ok() {
                break;
            }
            let arguments = self.arguments(words, true, guarded);
            if arguments != tried {
                (verdict, tried) = (parse(&arguments), arguments);
            }
        }
        Some(verdict)
    }

    fn arguments(&self, words: &[Word], without_the_shells: bool, guarded: Guarded) -> Vec<OsString> {
        let mut texts: Vec<_> = words.iter().map(|word| Some(word.text.clone())).collect();
        let (mut depth, mut only_values, mut after_dashes) = (0, false, Vec::new());
        for &(at, ref item) in &self.items {
            let word = &words[at];
            let needs_guard = guarded(word) && looks_like_option(&word.text);
            match *item {
                Item::ModuleName => texts[at] = None,
                Item::CommandName => {
                    texts[at] = self.spelling(depth, &word.text).map(str::to_owned);
                    depth += 1;
                }
                Item::EndOfOptions if after_dashes.is_empty() => only_values = true,
                Item::EndOfOptions => texts[at] = None,
                Item::Value(param, value) => {
                    texts[at] = Some(expanded(word, value, param.map(|param| &param.rule)));
                    if !after_dashes.is_empty() || needs_guard && !only_values {
                        after_dashes.extend(texts[at].take());
                    }
                    only_values |= param.is_some_and(|param| param.rest);
                }
                Item::Assigns(_, value) if needs_guard && value == word.text => {
                    texts[at] = texts[at - 1].take().map(|name| format!("{name}={value}"));
                }
                Item::Assigns(option, value) => texts[at] = Some(expanded(word, value, Some(&option.rule))),
                Item::Answer(Some(answer)) if without_the_shells && answer == word.text => {
                    texts[at - 1..=at].fill(None)
                }
                Item::Json | Item::Yes | Item::Answer(Some(_)) if without_the_shells => texts[at] = None,
                _ => {}
            }
        }
        let dashes = (!after_dashes.is_empty()).then(|| "--".to_owned());
        texts.into_iter().flatten().chain(dashes).chain(after_dashes).map(|text| bytes::os_string(&text)).collect()
    }

    /// How the parser is to be given the name of the command at this depth of the path.
    fn spelling<'s>(&'s self, depth: usize, typed: &'s str) -> Option<&'s str> {
        // To a parent that takes values, a name in another case is one of those.
        if depth > 0 && !self.path[depth - 1].params.is_empty() {
            return Some(typed);
        }
        self.path[depth].parser.as_ref()?.spell(typed)
    }
}

/// The word, with `~` expanded if the `value` that it ends in is a path. Elsewhere the system's shell would have.
fn expanded(word: &Word, value: &str, rule: Option<&Rule>) -> String {
    match word.text.strip_suffix(value).filter(|_| rule.is_some_and(|rule| rule.kind == Type::Path)) {
        Some(name) => format!("{name}{}", crate::store::expand_home(value)),
        None => word.text.clone(),
    }
}
