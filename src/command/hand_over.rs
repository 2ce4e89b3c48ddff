//! Gives a command's words to its own [`Parser`](super::Parser), which has the last word on what they mean.

use std::ffi::OsString;

use super::options::looks_like_option;
use super::{Item, Param, Reading, Refusal, Rule, Scope, Type, Verdict};
use crate::line::Word;
use crate::os::bytes;

/// Which words must not be taken for options or subcommands.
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
        if let Some(why) = self.misread_data(words) {
            return Some(Err(Refusal::Usage(why)));
        }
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

    /// Why a word of data cannot be given so that the parser takes it for the one value that it is.
    fn misread_data(&self, words: &[Word]) -> Option<String> {
        let mut only_values = false;
        for &(at, ref item) in &self.items {
            let word = &words[at];
            let (label, rule, value) = match *item {
                Item::Value(Some(param), value) if word.is_data => (param.label(), &param.rule, value),
                Item::Assigns(option, value) if word.is_data => (option.label(), &option.rule, value),
                _ => {
                    only_values |= matches!(item, Item::EndOfOptions);
                    continue;
                }
            };
            if let Some(separator) = rule.separator.as_deref().filter(|separator| value.contains(separator)) {
                return Some(format!("{label}: an item holds '{separator}', at which the command would split it"));
            }
            if let Item::Value(param, _) = *item
                && !only_values
                && self.may_be_misread(word)
                && self.dashes_skip(param)
            {
                return Some(format!("{label}: the command would take an item for an option or a subcommand"));
            }
        }
        None
    }

    /// Whether the parser could take a value for an option or, being data, for a subcommand or the start of one.
    fn may_be_misread(&self, word: &Word) -> bool {
        let subcommands = self.command().map(|command| &command.subcommands).filter(|scope| !scope.is_empty());
        let begun = || word.text.to_lowercase();
        let names_one = |scope: &Scope| "help".starts_with(&word.text) || !scope.starting_with(&begun()).is_empty();
        looks_like_option(&word.text) || word.is_data && subcommands.is_some_and(names_one)
    }

    /// Whether a `--` before a value of `param` would give it to another parameter, the one that follows dashes.
    fn dashes_skip(&self, param: Option<&Param>) -> bool {
        let has_such = self.command().is_some_and(|command| command.params.iter().any(|other| other.follows_dashes));
        has_such && param.is_some_and(|param| !param.follows_dashes)
    }

    fn arguments(&self, words: &[Word], without_the_shells: bool, guarded: Guarded) -> Vec<OsString> {
        let mut texts: Vec<_> = words.iter().map(|word| Some(word.text.clone())).collect();
        let (mut depth, mut only_values, mut after_dashes) = (0, false, Vec::new());
        for &(at, ref item) in &self.items {
            let word = &words[at];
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
                    let needs_guard = guarded(word) && self.may_be_misread(word) && !self.dashes_skip(param);
                    if !after_dashes.is_empty() || needs_guard && !only_values {
                        after_dashes.extend(texts[at].take());
                    }
                    only_values |= param.is_some_and(|param| param.rest);
                }
                Item::Assigns(_, value) if guarded(word) && looks_like_option(value) && value == word.text => {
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
