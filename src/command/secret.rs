//! Finds the secrets in a line, so that history, `jobs` and error messages can leave them out.

use std::ops::Range;

use super::inner::Wrapper;
use super::{Item, MAX_NESTING, Reading, Target, Vocabulary};
use crate::line::{MAX_LINE, Word, commands};

impl Reading<'_> {
    pub(super) fn may_take_secret(&self) -> bool {
        self.near_secrets || self.options.iter().any(|option| option.rule.secret) || self.has_secret_param()
    }

    pub(super) fn has_secret_param(&self) -> bool {
        self.command().is_some_and(|command| command.params.iter().any(|param| param.rule.secret))
    }

    /// The positions of the words that hold a secret.
    fn secret_words(&self) -> Vec<usize> {
        // After a slip such as a misspelt option, any value may be the secret.
        let slipped = self.may_take_secret()
            && self.has(|item| matches!(item, Item::UnknownOption(_) | Item::LacksValue(_) | Item::Value(None, _)));
        let is_secret = |item: &Item| match item {
            Item::Assigns(option, _) => option.rule.secret,
            Item::Value(param, _) => slipped || param.is_some_and(|param| param.rule.secret),
            Item::UnknownOption(_) => slipped,
            // Nothing says what it will be the answer to.
            Item::Answer(answer) => answer.is_some(),
            _ => false,
        };
        self.items.iter().filter(|(_, item)| is_secret(item)).map(|(at, _)| *at).collect()
    }
}

impl Vocabulary {
    /// The spans of `line` that hold secrets, in order.
    pub(crate) fn secrets(&self, line: &str) -> Vec<Range<usize>> {
        let mut budget = 4 * MAX_LINE;
        self.secrets_within(line, 0, &mut budget)
    }

    /// For a line that may have been typed in any module.
    pub(crate) fn holds_secret_anywhere(&self, line: &str) -> bool {
        let mut modules = self.registry.modules.iter().cloned().map(Some).chain([None]);
        modules.any(|module| !Self { module, ..self.clone() }.secrets(line).is_empty())
    }

    /// `budget` bounds the bytes read, since aliases can multiply a line.
    fn secrets_within(&self, line: &str, depth: usize, budget: &mut usize) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        let Some(left) = budget.checked_sub(line.len() + 64).filter(|_| depth <= MAX_NESTING) else { return spans };
        *budget = left;
        self.walk(&commands(self.lex(line).0), |words, reading| {
            let mut found = reading.secret_words();
            let typed = |words: &[Word]| {
                let typed = words.iter().map(|word| word.typed.as_deref().unwrap_or(&word.text));
                typed.collect::<Vec<_>>().join(" ")
            };
            // An alias stands for a line. Any built-in may have been meant as one that takes a line after its first value.
            let first_value = reading.items.iter().find(|(_, item)| matches!(item, Item::Value(..)));
            let inner = match (reading.target, reading.inner_start().or(first_value.map(|(at, _)| at + 1))) {
                (Target::Alias(at, meaning), _) => {
                    Some((at + 1, format!("{} {meaning} {}", typed(&words[..at]), typed(&words[at + 1..]))))
                }
                (Target::Builtin, Some(from)) => match &words[from..] {
                    [] => None,
                    [whole] => Some((from, whole.text.clone())),
                    several => Some((from, typed(several))),
                },
                _ => None,
            };
            if let Some((from, line)) = inner
                && !self.secrets_within(&line, depth + 1, budget).is_empty()
            {
                found.retain(|&at| at < from);
                found.extend(from..words.len());
            }
            found.dedup();
            spans.extend(found.into_iter().map(|at| words[at].span.clone()));
        });
        spans
    }

    /// `line` with each byte of a secret replaced by a star, so that offsets into it still hold.
    pub(crate) fn redact(&self, line: &str) -> String {
        let mut redacted = line.to_owned();
        for span in self.secrets(line) {
            redacted.replace_range(span.clone(), &"*".repeat(span.len()));
        }
        redacted
    }

    /// Whether some command of `line` is unknown, and so may hold a secret that nothing declares.
    pub(crate) fn has_unknown_command(&self, line: &str) -> bool {
        self.has_unknown_within(line, 0)
    }

    fn has_unknown_within(&self, line: &str, depth: usize) -> bool {
        let mut unknown = false;
        self.walk(&commands(self.lex(line).0), |words, reading| {
            unknown |= matches!(reading.target, Target::Unknown(_))
                || (reading.values > 0 && reading.command().is_some_and(|command| command.run.is_none()));
            // An alias may name what is yet to be declared.
            let runs_inner = reading.wrapper() != Some(Wrapper::Alias) && depth < MAX_NESTING;
            let inner = match reading.inner_start().filter(|_| runs_inner).map(|from| &words[from..]) {
                Some([whole]) => whole.text.as_str(),
                Some([first, .., last]) => &line[first.span.start..last.span.end],
                _ => return,
            };
            unknown |= Self { module: reading.module.cloned(), ..self.clone() }.has_unknown_within(inner, depth + 1);
        });
        unknown
    }
}
