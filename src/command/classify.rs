//! What the editor shows about a half-typed line: a theme token for each part, and the next parameter.

use std::ops::Range;
use std::sync::Arc;

use super::{Item, Opt, Param, Reading, Target, Type, Vocabulary};
use crate::line::{Grammar, Token, Word, commands};

impl Vocabulary {
    /// Reads each command in turn, following the switches of module, and returns the vocabulary after the last.
    pub(super) fn walk(&self, commands: &[Vec<Word>], mut visit: impl FnMut(&[Word], &Reading)) -> Self {
        let mut grammar = self.clone().grammar();
        for words in commands {
            visit(words, &grammar.vocabulary().read(words));
            grammar.follow(words);
        }
        grammar.vocabulary().clone()
    }

    /// The spans of `line` that are raw text, each with its parameter.
    pub(crate) fn raw_spans(&self, line: &str) -> Vec<(Range<usize>, Arc<Param>)> {
        if !self.registry.has_raw_text {
            return Vec::new();
        }
        let (mut grammar, mut spans) = (self.clone().grammar(), Vec::new());
        for words in commands(self.lex(line).0) {
            if let Some(last) = words.last().filter(|last| last.raw.is_some()) {
                spans.extend(grammar.raw_param(&words).map(|param| (last.span.clone(), param)));
            }
            grammar.follow(&words);
        }
        spans
    }

    /// The words of the last command among `tokens`, and the vocabulary that holds for them.
    pub(super) fn last_command(&self, tokens: Vec<Token>) -> (Self, Vec<Word>) {
        let mut commands = commands(tokens);
        let last = commands.pop().unwrap_or_default();
        (self.walk(&commands, |_, _| {}), last)
    }

    /// The theme token of each styled span of `line`, in order.
    pub(crate) fn classify(&self, line: &str) -> Vec<(Range<usize>, &'static str)> {
        let (tokens, _) = self.lex(line);
        let mut spans: Vec<_> = (tokens.iter())
            .filter_map(|token| match token {
                Token::Operator(_, span) => Some((span.clone(), "OPERATOR")),
                Token::Comment(span) => Some((span.clone(), "COMMENT")),
                Token::Word(_) => None,
            })
            .collect();
        self.walk(&commands(tokens), |words, reading| {
            let mut tokens: Vec<_> = words.iter().map(|word| literal_token(word, line)).collect();
            for (at, item) in &reading.items {
                tokens[*at] = match item {
                    Item::ModuleName => Some("MODULE"),
                    Item::CommandName => Some(command_token(reading, &words[*at])),
                    Item::UnknownOption(_) | Item::RefusesValue(_) => Some("ERROR"),
                    Item::Value(None, _) if reading.command().is_some_and(|group| group.run.is_none()) => Some("ERROR"),
                    Item::Value(..) => continue,
                    // The value is a word of its own, after the option's name.
                    Item::Assigns(option, value) if *value == words[*at].text => {
                        tokens[*at - 1] = Some(option_token(reading, option));
                        continue;
                    }
                    Item::Flag(option, true) | Item::Assigns(option, _) => Some(option_token(reading, option)),
                    _ => Some("OPTION"),
                };
            }
            if let Target::Unknown(at) = reading.target {
                tokens[at] = Some("ERROR");
            }
            spans.extend(words.iter().zip(tokens).filter_map(|(word, token)| Some((word.span.clone(), token?))));
        });
        spans.sort_by_key(|(span, _)| span.start);
        spans
    }

    /// The name of what comes next, such as `<city>`, when `line` ends between words.
    pub(crate) fn parameter_hint(&self, line: &str) -> Option<String> {
        if !line.ends_with(' ') {
            return None;
        }
        let (tokens, _) = self.lex(line);
        if !matches!(tokens.last()?, Token::Word(word) if word.span.end < line.len() && word.raw.is_none()) {
            return None;
        }
        let (vocabulary, words) = self.last_command(tokens);
        let reading = vocabulary.read(&words);
        if let Some((_, Item::LacksValue(option))) = reading.items.last() {
            return Some(format!("<{}>", option.rule.value_name.as_ref().unwrap_or(&option.field)));
        }
        let command = reading.command()?;
        let full = |max: usize| reading.values + 1 >= command.params.len() + max;
        match reading.next_param() {
            Some(param) => (!param.list.and_then(|list| list.max).is_some_and(full)).then(|| param.label()),
            None => (command.run.is_none() && reading.values == 0).then(|| "<command>".to_owned()),
        }
    }
}

fn command_token(reading: &Reading, word: &Word) -> &'static str {
    let mut deprecated = reading.path.iter().filter(|command| command.deprecated.is_some());
    let is_meant = |name: &String| *name == word.text.to_lowercase();
    if deprecated.any(|command| command.aliases.iter().chain([&command.name]).any(is_meant)) {
        "WARNING"
    } else {
        "COMMAND"
    }
}

fn option_token(reading: &Reading, option: &Opt) -> &'static str {
    if reading.typed_conflict(option).is_some() {
        "ERROR"
    } else if option.deprecated.is_some() {
        "WARNING"
    } else {
        "OPTION"
    }
}

fn literal_token(word: &Word, line: &str) -> Option<&'static str> {
    if word.raw.is_some() {
        None
    } else if word.literal || line[word.span.clone()].contains(['"', '\'']) {
        Some("STRING")
    } else {
        Type::Number.read(&word.text).is_ok().then_some("NUMBER")
    }
}
