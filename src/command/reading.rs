//! One pass over a command's words that finds the command and tells options from values.
//!
//! Binding, completion, highlighting and the search for secrets all start from the same [`Reading`].

use std::sync::Arc;

use super::{Command, Module, Opt, Param, Vocabulary};
use crate::line::Word;

/// How many of a command's first words are searched for the owner of an option that comes early.
const NAMING_WORDS: usize = 64;

/// What the words call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target<'a> {
    /// No name yet, or only a module's.
    Nothing,
    /// A command of `Reading::module`.
    Member,
    Global,
    Builtin,
    /// The user's alias at this word, and its line.
    Alias(usize, &'a str),
    /// This word names nothing.
    Unknown(usize),
}

#[derive(Clone, Debug)]
pub(crate) enum Item<'a> {
    ModuleName,
    CommandName,
    /// A value and its parameter; one too many has none.
    Value(Option<&'a Param>, &'a str),
    /// A flag, which its `--no-` form turns off.
    Flag(&'a Opt, bool),
    /// An option whose value is the next word.
    Introduces,
    Assigns(&'a Opt, &'a str),
    LacksValue(&'a Opt),
    RefusesValue(&'a Opt),
    UnknownOption(String),
    EndOfOptions,
    Help,
    Json,
    Yes,
    /// The value of `--answer`, unless it lacks one.
    Answer(Option<&'a str>),
}

impl Item<'_> {
    pub(super) fn is_raw_text(&self) -> bool {
        matches!(self, Self::Value(Some(param), _) if param.raw.is_some())
    }
}

#[derive(Debug)]
pub(crate) struct Reading<'a> {
    pub words: &'a [Word],
    pub target: Target<'a>,
    /// The module that names are looked up in.
    pub module: Option<&'a Arc<Module>>,
    /// The words name that module.
    pub named_module: bool,
    /// The command, after its parents.
    pub path: Vec<&'a Arc<Command>>,
    /// The options that apply, inherited ones first.
    pub options: Vec<&'a Opt>,
    /// What each word is, by its position. Combined flags give several items for one word.
    pub items: Vec<(usize, Item<'a>)>,
    pub values: usize,
    /// From here on every word is a value.
    pub only_values: bool,
    /// An option that may hold a secret has been in scope.
    pub(super) near_secrets: bool,
    /// The options of modules and commands that later words name, which may stand before those names.
    pub(super) ahead: Vec<&'a Opt>,
}

impl Vocabulary {
    pub(crate) fn read<'a>(&'a self, words: &'a [Word]) -> Reading<'a> {
        let reading = self.read_with(words, Vec::new());
        if !reading.has(|item| matches!(item, Item::UnknownOption(_))) {
            return reading;
        }
        self.read_with(words, self.options_named_in(words))
    }

    /// Reads words that more will follow. Until they name a command, the options that a parser takes there count too.
    pub(super) fn read_unfinished<'a>(&'a self, words: &'a [Word]) -> Reading<'a> {
        let reading = self.read(words);
        if !reading.path.is_empty() && !reading.has(|item| matches!(item, Item::UnknownOption(_))) {
            return reading;
        }
        let parsers = self.registry.globals.iter().filter_map(|command| command.parser.as_ref());
        let leading: Vec<_> = parsers.flat_map(|parser| &parser.leading).map(Arc::as_ref).collect();
        let mut unnamed = self.read_with(words, leading.clone());
        if leading.is_empty() || unnamed.target != Target::Nothing || unnamed.named_module {
            return reading;
        }
        for option in leading {
            if !unnamed.options.iter().any(|known| known.spellings() == option.spellings()) {
                unnamed.options.push(option);
            }
        }
        unnamed
    }

    /// The options of whatever any of the first words could name. Binding refuses those that turn out not to apply.
    fn options_named_in<'a>(&'a self, words: &[Word]) -> Vec<&'a Opt> {
        let mut scopes: Vec<_> =
            self.module.iter().map(|module| &module.commands).chain([&self.registry.globals]).collect();
        let mut options = Vec::new();
        for word in words.iter().take(NAMING_WORDS).filter(|word| !word.is_data) {
            if let Some(command) = scopes.iter().rev().find_map(|scope| scope.get(&word.text)) {
                options.extend(command.options.iter().map(Arc::as_ref));
                scopes.push(&command.subcommands);
            } else if let Some(module) = self.registry.modules.get(&word.text) {
                options.extend(module.options.iter().map(Arc::as_ref));
                scopes.push(&module.commands);
            }
        }
        options
    }

    fn read_with<'a>(&'a self, words: &'a [Word], ahead: Vec<&'a Opt>) -> Reading<'a> {
        let mut reading = Reading {
            words,
            target: Target::Nothing,
            module: self.module.as_ref(),
            named_module: false,
            path: Vec::new(),
            options: Vec::new(),
            items: Vec::with_capacity(words.len()),
            values: 0,
            only_values: false,
            near_secrets: ahead.iter().any(|option| option.rule.secret),
            ahead,
        };
        reading.inherit(self, self.module.as_ref());
        let mut at = 0;
        while at < words.len() && !matches!(reading.target, Target::Alias(..) | Target::Unknown(_)) {
            if reading.takes_as_option(self, &words[at]) {
                at += reading.option(at, &words[at].text, words.get(at + 1));
            } else if reading.path.is_empty() {
                reading.name(self, at, &words[at]);
            } else {
                reading.value(at, &words[at]);
            }
            at += 1;
        }
        reading
    }
}

impl<'a> Reading<'a> {
    pub fn command(&self) -> Option<&'a Arc<Command>> {
        self.path.last().copied()
    }

    /// The parameter that one more value would go to.
    pub fn next_param(&self) -> Option<&'a Param> {
        self.command()?.param_at(self.values)
    }

    pub fn has(&self, wanted: impl Fn(&Item) -> bool) -> bool {
        self.items.iter().any(|(_, item)| wanted(item))
    }

    fn inherit(&mut self, vocabulary: &'a Vocabulary, module: Option<&'a Arc<Module>>) {
        let of_module = module.iter().flat_map(|module| &module.options);
        self.options = vocabulary.registry.options.iter().chain(of_module).map(Arc::as_ref).collect();
        self.near_secrets |= self.options.iter().any(|option| option.rule.secret);
    }

    fn name(&mut self, vocabulary: &'a Vocabulary, at: usize, word: &'a Word) {
        let (registry, name) = (&vocabulary.registry, word.text.as_str());
        let first = !self.named_module;
        if word.raw.is_some() || word.is_data {
            return self.fall_back(vocabulary, at, word);
        }
        // Words such as `select` and `count` belong to the language that a fallback takes.
        let is_taken =
            |builtin: &Command| builtin.is_filter() && self.has_fallback(vocabulary) || registry.claims(builtin);
        let counts = |builtin: &&Arc<Command>| word.after_pipe || !is_taken(builtin);
        let (target, command) = if let Some(command) = self.module.and_then(|module| module.commands.get(name)) {
            (Target::Member, command)
        } else if let Some(command) = registry.globals.get(name) {
            self.inherit(vocabulary, None);
            (Target::Global, command)
        } else if let Some(module) = registry.modules.get(name).filter(|_| first) {
            (self.module, self.named_module) = (Some(module), true);
            self.inherit(vocabulary, Some(module));
            return self.items.push((at, Item::ModuleName));
        } else if let Some(line) = vocabulary.aliases.get(&name.to_lowercase()).filter(|_| first) {
            self.target = Target::Alias(at, line);
            return self.items.push((at, Item::CommandName));
        } else if let Some(command) = registry.builtins.get(name).filter(counts) {
            self.options.clear();
            (Target::Builtin, command)
        } else {
            return self.fall_back(vocabulary, at, word);
        };
        self.target = target;
        self.enter(at, command);
    }

    pub(super) fn has_fallback(&self, vocabulary: &Vocabulary) -> bool {
        vocabulary.registry.fallback.is_some() || self.module.is_some_and(|module| module.fallback.is_some())
    }

    /// Gives a word that names nothing to the fallback, as its first value.
    fn fall_back(&mut self, vocabulary: &'a Vocabulary, at: usize, word: &'a Word) {
        let Some((owner, command)) = vocabulary.registry.fallback_in(self.module) else {
            self.target = Target::Unknown(at);
            return;
        };
        self.target = if owner.is_some() { Target::Member } else { Target::Global };
        self.module = owner.or(self.module);
        self.inherit(vocabulary, owner);
        self.path.push(command);
        self.options.extend(command.options.iter().map(Arc::as_ref));
        self.value(at, word);
    }

    fn enter(&mut self, at: usize, command: &'a Arc<Command>) {
        if command.stands_alone {
            self.options.retain(|option| !self.path.is_empty() && !option.is_local);
        }
        self.path.push(command);
        self.options.extend(command.options.iter().map(Arc::as_ref));
        self.items.push((at, Item::CommandName));
    }

    fn value(&mut self, at: usize, word: &'a Word) {
        let text = word.text.as_str();
        let may_name = word.raw.is_none() && !word.is_data;
        let parent = self.command().filter(|_| self.values == 0 && !self.only_values && may_name);
        if let Some(subcommand) = parent.and_then(|parent| parent.subcommands.get(text)) {
            return self.enter(at, subcommand);
        }
        self.only_values |= self.next_param().is_some_and(|param| param.raw.is_some());
        self.items.push((at, Item::Value(self.next_param(), text)));
        self.values += 1;
        self.only_values |= self.next_param().is_some_and(|param| param.rest);
    }
}
