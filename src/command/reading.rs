//! One pass over a command's words that finds the command and tells options from values.
//!
//! Binding, completion, highlighting and the search for secrets all start from the same [`Reading`].

use std::sync::Arc;

use super::{Command, Module, Opt, Param, Vocabulary};
use crate::syntax::Word;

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
}

#[derive(Debug)]
pub(crate) struct Reading<'a> {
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
}

impl Vocabulary {
    pub(crate) fn read<'a>(&'a self, words: &'a [Word]) -> Reading<'a> {
        let mut reading = Reading {
            target: Target::Nothing,
            module: self.module.as_ref(),
            named_module: false,
            path: Vec::new(),
            options: Vec::new(),
            items: Vec::with_capacity(words.len()),
            values: 0,
            only_values: false,
        };
        reading.inherit(self, self.module.as_ref());
        let mut at = 0;
        while at < words.len() && !matches!(reading.target, Target::Alias(..) | Target::Unknown(_)) {
            if reading.takes_as_option(&words[at]) {
                at += reading.option(at, &words[at].text, words.get(at + 1));
            } else if reading.path.is_empty() {
                reading.name(self, at, &words[at].text);
            } else {
                reading.value(at, &words[at].text);
            }
            at += 1;
        }
        reading
    }
}

/// Whether a word has the shape of an option. A lone dash and a negative number do not.
pub(super) fn looks_like_option(text: &str) -> bool {
    let number = |rest: &str| rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit());
    text.strip_prefix('-').is_some_and(|rest| !rest.is_empty() && !number(rest))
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
    }

    fn takes_as_option(&self, word: &Word) -> bool {
        if self.only_values || word.literal || !looks_like_option(&word.text) {
            return false;
        }
        // With no parameter before it, a `rest` begins at the first word that is not a known option.
        let name = word.text.split('=').next().unwrap_or_default();
        !self.next_param().is_some_and(|param| param.rest)
            || matches!(name, "--" | "-h" | "--help" | "--json")
            || match name.strip_prefix("--") {
                Some(long) => self.long(long).is_some(),
                None => name.chars().nth(1).is_some_and(|short| self.short(short).is_some()),
            }
    }

    fn name(&mut self, vocabulary: &'a Vocabulary, at: usize, name: &str) {
        let registry = &vocabulary.registry;
        let first = !self.named_module;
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
        } else if let Some(command) = registry.builtins.get(name) {
            self.options.clear();
            (Target::Builtin, command)
        } else {
            self.target = Target::Unknown(at);
            return;
        };
        self.target = target;
        self.enter(at, command);
    }

    fn enter(&mut self, at: usize, command: &'a Arc<Command>) {
        self.path.push(command);
        self.options.extend(command.options.iter().map(Arc::as_ref));
        self.items.push((at, Item::CommandName));
    }

    fn value(&mut self, at: usize, text: &'a str) {
        let parent = self.command().filter(|_| self.values == 0 && !self.only_values);
        if let Some(subcommand) = parent.and_then(|parent| parent.subcommands.get(text)) {
            return self.enter(at, subcommand);
        }
        self.items.push((at, Item::Value(self.next_param(), text)));
        self.values += 1;
        self.only_values |= self.next_param().is_some_and(|param| param.rest);
    }

    fn short(&self, short: char) -> Option<&'a Opt> {
        self.options.iter().copied().find(|option| option.short == Some(short))
    }

    /// The option with this long name, and whether the name is its plain form rather than its `--no-` form.
    fn long(&self, name: &str) -> Option<(&'a Opt, bool)> {
        let named = |name: &str| self.options.iter().copied().find(|option| option.longs.iter().any(|l| l == name));
        let negated = || named(name.strip_prefix("no-")?).filter(|option| option.is_negatable());
        named(name).map(|option| (option, true)).or_else(|| Some((negated()?, false)))
    }

    /// Reads one word of options, and returns how many further words it used.
    fn option(&mut self, at: usize, text: &'a str, next: Option<&'a Word>) -> usize {
        if let Some(long) = text.strip_prefix("--") {
            let (name, value) = long.split_once('=').map_or((long, None), |(name, value)| (name, Some(value)));
            let item = match self.long(name) {
                Some((option, _)) if option.takes_value => return self.assign(at, option, value, next),
                Some((option, _)) if value.is_some() => Item::RefusesValue(option),
                Some((option, on)) => Item::Flag(option, on),
                None if long.is_empty() => Item::EndOfOptions,
                None if long == "help" => Item::Help,
                None if long == "json" => Item::Json,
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
            self.items.push((at, item));
            if wrong {
                break;
            }
        }
        0
    }

    fn assign(&mut self, at: usize, option: &'a Opt, attached: Option<&'a str>, next: Option<&'a Word>) -> usize {
        match (attached, next.filter(|next| next.literal || !looks_like_option(&next.text))) {
            (Some(value), _) => self.items.push((at, Item::Assigns(option, value))),
            (None, None) => self.items.push((at, Item::LacksValue(option))),
            (None, Some(next)) => {
                self.items.extend([(at, Item::Introduces), (at + 1, Item::Assigns(option, &next.text))]);
                return 1;
            }
        }
        0
    }
}
