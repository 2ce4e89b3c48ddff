//! What the editor shows about a half-typed line: a theme token for each part, and the next parameter.

use std::ops::Range;

use super::{Item, Reading, Target, Type, Vocabulary};
use crate::line::{self, Token, Word};

/// The words of each command among `tokens`, leaving out the files of redirections. The last may be empty.
pub(super) fn commands(tokens: Vec<Token>) -> Vec<Vec<Word>> {
    let (mut finished, mut current, mut redirecting) = (Vec::new(), Vec::new(), false);
    for token in tokens {
        match token {
            Token::Word(_) if redirecting => redirecting = false,
            Token::Word(word) => current.push(word),
            Token::Operator(operator, _) if operator.redirects() => redirecting = true,
            Token::Operator(..) => finished.push(std::mem::take(&mut current)),
            Token::Comment(_) => {}
        }
    }
    finished.push(current);
    finished
}

impl Vocabulary {
    /// Reads each command in turn, following the switches of module, and returns the vocabulary after the last.
    pub(super) fn walk(&self, commands: &[Vec<Word>], mut visit: impl FnMut(&[Word], &Reading)) -> Self {
        let mut vocabulary = self.clone();
        for words in commands {
            let reading = vocabulary.read(words);
            visit(words, &reading);
            if reading.target == Target::Nothing {
                vocabulary.module = reading.module.cloned();
            }
        }
        vocabulary
    }

    /// The words of the last command among `tokens`, and the vocabulary that holds for them.
    pub(super) fn last_command(&self, tokens: Vec<Token>) -> (Self, Vec<Word>) {
        let mut commands = commands(tokens);
        let last = commands.pop().unwrap_or_default();
        (self.walk(&commands, |_, _| {}), last)
    }

    /// The theme token of each styled span of `line`, in order.
    pub(crate) fn classify(&self, line: &str) -> Vec<(Range<usize>, &'static str)> {
        let (tokens, _) = line::lex(line);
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
                    Item::CommandName => Some("COMMAND"),
                    Item::UnknownOption(_) | Item::RefusesValue(_) => Some("ERROR"),
                    Item::Value(None, _) if reading.command().is_some_and(|group| group.run.is_none()) => Some("ERROR"),
                    Item::Value(..) => continue,
                    Item::Assigns(_, value) if *value == words[*at].text => continue,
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
        let (tokens, _) = line::lex(line);
        if !matches!(tokens.last()?, Token::Word(word) if word.span.end < line.len()) {
            return None;
        }
        let (vocabulary, words) = self.last_command(tokens);
        let reading = vocabulary.read(&words);
        if let Some((_, Item::LacksValue(option))) = reading.items.last() {
            return Some(format!("<{}>", option.field));
        }
        let command = reading.command()?;
        let full = |max: usize| reading.values + 1 >= command.params.len() + max;
        match reading.next_param() {
            Some(param) => (!param.list.and_then(|list| list.max).is_some_and(full)).then(|| param.label()),
            None => (command.run.is_none() && reading.values == 0).then(|| "<command>".to_owned()),
        }
    }
}

fn literal_token(word: &Word, line: &str) -> Option<&'static str> {
    if word.literal || line[word.span.clone()].contains(['"', '\'']) {
        Some("STRING")
    } else {
        Type::Number.read(&word.text).is_ok().then_some("NUMBER")
    }
}
