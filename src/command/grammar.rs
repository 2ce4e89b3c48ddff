//! Tells the lexer where an app's commands take raw text, through aliases, wrappers and switches of module.

use super::inner::Wrapper;
use super::{Item, MAX_NESTING, Param, Reading, Target, Vocabulary};
use crate::line::{self, Expected, Grammar, SyntaxError, Terminator, Token, Word};

#[derive(Clone)]
pub(crate) struct AppGrammar {
    vocabulary: Vocabulary,
    /// Off for the line of an alias, or aliases that each use the next twice would take for ever.
    expands_aliases: bool,
}

impl Vocabulary {
    pub(crate) fn grammar(self) -> AppGrammar {
        AppGrammar { vocabulary: self, expands_aliases: true }
    }

    pub(crate) fn lex(&self, line: &str) -> (Vec<Token>, Option<SyntaxError>) {
        line::lex(line, &self.clone().grammar())
    }

    /// Whether Enter after `text` should start another row instead of running it.
    pub(crate) fn is_unfinished(&self, text: &str) -> bool {
        line::is_unfinished(text, &self.clone().grammar())
    }

    /// The command that `words` stand for or continue once aliases are replaced, and the vocabulary that holds for it.
    pub(super) fn resolve(&self, mut words: Vec<Word>) -> (Self, Vec<Word>) {
        let mut vocabulary = self.clone();
        for _ in 0..MAX_NESTING {
            let Target::Alias(at, meaning) = vocabulary.read(&words).target else { break };
            let mut inner = AppGrammar { vocabulary: vocabulary.clone(), expands_aliases: false };
            let mut commands = line::commands(line::lex(meaning, &inner).0);
            let mut last = commands.pop().unwrap_or_default();
            commands.iter().for_each(|earlier| inner.follow(earlier));
            if commands.is_empty() {
                last.iter_mut().for_each(|word| word.after_pipe = words[at].after_pipe);
            }
            words.splice(at..=at, last);
            vocabulary = inner.vocabulary;
        }
        (vocabulary, words)
    }
}

impl AppGrammar {
    fn read<T>(&self, words: &[Word], look: impl FnOnce(&Reading) -> T) -> T {
        let reading = self.vocabulary.read(words);
        if !self.expands_aliases || !matches!(reading.target, Target::Alias(..)) {
            return look(&reading);
        }
        let (vocabulary, words) = self.vocabulary.resolve(words.to_vec());
        look(&vocabulary.read(&words))
    }

    /// Reads the command that gets the last of `words`.
    fn read_innermost<T>(&self, words: &[Word], look: impl FnOnce(&Reading) -> T) -> T {
        let inner = self.vocabulary.innermost(words, |_| self.expands_aliases);
        look(&inner.vocabulary.read(&inner.words))
    }

    pub(super) fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The parameter that the last of `words`, which is raw text, goes to.
    pub(super) fn raw_param(&self, words: &[Word]) -> Option<std::sync::Arc<Param>> {
        self.read_innermost(words, |reading| {
            reading.command()?.params.last().filter(|last| last.raw.is_some()).cloned()
        })
    }
}

impl Grammar for AppGrammar {
    fn has_raw_text(&self) -> bool {
        self.vocabulary.registry.has_raw_text
    }

    fn expects(&self, words: &[Word], next: Option<&Word>) -> Expected {
        let all: Vec<_> = words.iter().chain(next).cloned().collect();
        let is_next = |following: usize| next.is_some() && following == 0;
        let inner = self.vocabulary.innermost(&all, |following| self.expands_aliases && !is_next(following));
        let reading = inner.vocabulary.read(&inner.words);
        let names_alias = matches!(reading.target, Target::Alias(at, _) if is_next(inner.words.len() - at - 1));
        if names_alias || reading.wrapper().is_some() {
            return Expected::Word;
        }
        match (inner.wrapper, reading.expects(next.is_some())) {
            // An alias may stop short of its text or of the terminator, so neither is waited for.
            (Some(Wrapper::Alias), Expected::Raw { .. }) if next.is_none() => Expected::Word,
            (Some(Wrapper::Alias), Expected::Raw { .. }) => Expected::Raw { terminator: None, may_be_empty: true },
            // The item may be the whole text.
            (Some(Wrapper::Each), Expected::Raw { terminator, .. }) => Expected::Raw { terminator, may_be_empty: true },
            (_, expected) => expected,
        }
    }

    fn redirects(&self, words: &[Word]) -> bool {
        self.read_innermost(words, |reading| reading.path.iter().all(|command| !command.no_redirect))
    }

    fn follow(&mut self, words: &[Word]) {
        let switched =
            self.read(words, |reading| reading.module.filter(|_| reading.target == Target::Nothing).cloned());
        self.vocabulary.module = switched.or(self.vocabulary.module.take());
    }
}

impl Reading<'_> {
    /// With `last_is_next`, the question is what the last word is, and otherwise what comes after it.
    fn expects(&self, last_is_next: bool) -> Expected {
        let Some(command) = self.command() else {
            // A later word may name the owner of an option that is unknown so far.
            let may_be_named =
                self.target == Target::Nothing || self.has(|item| matches!(item, Item::UnknownOption(_)));
            return if may_be_named { Expected::Word } else { Expected::OnlyWords };
        };
        let param = command.params.last().filter(|_| !self.has(|item| matches!(item, Item::Help)));
        let Some((param, raw)) = param.and_then(|param| Some((param, param.raw.as_ref()?))) else {
            let may_descend = self.values == 0 && !command.subcommands.is_empty();
            return if may_descend { Expected::Word } else { Expected::OnlyWords };
        };
        let may_be_empty = match self.items.last().map(|(_, item)| item) {
            Some(item) if item.is_raw_text() => !last_is_next,
            Some(Item::LacksValue(_) | Item::Answer(None)) => return Expected::Word,
            _ if !last_is_next && self.values + 1 == command.params.len() => param.optional,
            _ => return Expected::Word,
        };
        let skips_comments = raw.syntax.as_ref().is_some_and(|(name, _)| name == "sql");
        Expected::Raw {
            terminator: raw.terminator.clone().map(|text| Terminator { text, skips_comments }),
            may_be_empty,
        }
    }
}
