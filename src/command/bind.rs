//! Turns a reading into the converted value of every parameter and option, or says what is wrong with it.

use super::declaration::quoted;
use super::presets::{Preset, Presets, Source};
use super::{Item, MASK, Opt, Param, Reading, Rule, Target, Value, did_you_mean};

/// What one parameter or option receives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Bound {
    Missing,
    /// Passed on as it is.
    Final(Value),
    /// A text, or a list of them, that the rule's `parse` function has yet to see, and where it was given unless it was typed.
    Unparsed(Value, Option<String>),
    /// A required secret, which has to be asked for.
    Ask,
}

impl Bound {
    /// Has an error, now or from the `parse` function, say where the value was given.
    pub(super) fn with_origin(converted: Result<Self, String>, origin: &str) -> Result<Self, String> {
        match converted {
            Ok(Self::Unparsed(value, _)) => Ok(Self::Unparsed(value, Some(origin.to_owned()))),
            Ok(bound) => Ok(bound),
            Err(why) => Err(format!("{why} (from {origin})")),
        }
    }
}

/// What gives an option a value other than its default.
enum Given<'a> {
    Typed,
    Session(&'a Preset),
    Env,
    File(&'a Preset),
}

#[derive(Clone, Copy)]
pub(crate) enum Slot<'a> {
    Param(&'a Param),
    Option(&'a Opt),
}

impl<'a> Slot<'a> {
    pub fn rule(self) -> &'a Rule {
        match self {
            Self::Param(param) => &param.rule,
            Self::Option(option) => &option.rule,
        }
    }

    /// How messages name it.
    pub fn label(self) -> String {
        match self {
            Self::Param(param) => format!("<{}>", param.placeholder()),
            Self::Option(option) => option.label(),
        }
    }

    pub(super) fn is_list(self) -> bool {
        match self {
            Self::Param(param) => param.list.is_some(),
            Self::Option(option) => option.repeatable,
        }
    }

    /// Converts one word, which its `separator` may make several values of.
    pub fn convert_word(self, word: &str) -> Result<Bound, String> {
        self.convert(&self.rule().split(word).collect::<Vec<_>>())
    }

    /// Converts the values that were given for it; of several for a single value, the last counts.
    pub fn convert(self, texts: &[&str]) -> Result<Bound, String> {
        let rule = self.rule();
        let read = |text: &str| rule.accept(text).map_err(|why| format!("{}: {why}", self.label()));
        let value = match texts.last() {
            Some(last) if !self.is_list() => read(last)?,
            _ => rule.gather(texts.iter().copied().map(read).collect::<Result<_, _>>()?),
        };
        Ok(if self.rule().parse.is_some() { Bound::Unparsed(value, None) } else { Bound::Final(value) })
    }

    /// Converts `texts`, or else the environment's value, or else the default.
    fn fill(self, texts: &[&str], required: bool) -> Result<Bound, String> {
        let rule = self.rule();
        if !texts.is_empty() {
            return self.convert(texts);
        }
        if let Some((name, text)) = from_env(rule) {
            return Bound::with_origin(self.convert_word(&text), &format!("${name}"));
        }
        self.by_default(required)
    }

    fn by_default(self, required: bool) -> Result<Bound, String> {
        let rule = self.rule();
        match &rule.default {
            Some(Value::Text(text)) => self.convert_word(text),
            Some(Value::List(items)) if items.iter().all(|item| matches!(item, Value::Text(_))) => {
                let texts: Vec<_> = items.iter().map(Value::to_string).collect();
                self.convert(&texts.iter().map(String::as_str).collect::<Vec<_>>())
            }
            Some(default) => Ok(Bound::Final(default.clone())),
            None if required && rule.secret => Ok(Bound::Ask),
            None if required => {
                let or_env = rule.env.as_ref().map(|name| format!(" (or set ${name})")).unwrap_or_default();
                Err(format!("missing {}{or_env}", self.label()))
            }
            None if self.is_list() && matches!(self, Self::Param(_)) => Ok(Bound::Final(rule.gather(Vec::new()))),
            None => Ok(Bound::Missing),
        }
    }
}

/// The name and the value of the rule's variable, if that is set and not empty.
pub(super) fn from_env(rule: &Rule) -> Option<(&str, String)> {
    let name = rule.env.as_deref()?;
    let text = crate::os::bytes::word(std::env::var_os(name)?);
    (!text.is_empty()).then_some((name, text))
}

/// The parameters in order, then the options.
pub(crate) type Binding<'a> = Vec<(Slot<'a>, Bound)>;

/// Binds a whole command. The error is the first line of a usage error.
pub(crate) fn bind<'a>(reading: &Reading<'a>, presets: Presets) -> Result<Binding<'a>, String> {
    reading.check_words()?;
    let set_aside = reading.check_constraints(presets)?;
    let mut binding =
        Vec::with_capacity(reading.command().map_or(0, |command| command.params.len()) + reading.options.len());
    for (slot, bound) in reading.slots(presets) {
        let bound = match slot {
            Slot::Option(option) if set_aside.iter().any(|other| std::ptr::eq(*other, option)) => {
                match option.takes_value {
                    true => slot.by_default(false),
                    false => Ok(Bound::Final(reading.typed_flag(option))),
                }
            }
            _ => bound,
        };
        binding.push((slot, bound?));
    }
    Ok(binding)
}

impl<'a> Reading<'a> {
    /// Binds what can be bound of a half-typed command, for a completer.
    pub fn bind_leniently(&self, presets: Presets) -> Binding<'a> {
        self.slots(presets).map(|(slot, bound)| (slot, bound.unwrap_or(Bound::Missing))).collect()
    }

    fn slots(&self, presets: Presets) -> impl Iterator<Item = (Slot<'a>, Result<Bound, String>)> {
        let params = self.command().into_iter().flat_map(|command| &command.params);
        let params = params.map(|param| (Slot::Param(param), self.bind_param(param)));
        params.chain(self.options.iter().map(move |option| (Slot::Option(option), self.bind_option(option, presets))))
    }

    fn bind_param(&self, param: &Param) -> Result<Bound, String> {
        let mut given = self.items.iter().filter_map(|(at, item)| match item {
            Item::Value(Some(taker), text) if std::ptr::eq(*taker, param) => Some((*at, *text)),
            _ => None,
        });
        // Only a list can have a separator.
        if param.raw.is_none() && param.list.is_none() {
            return Slot::Param(param).fill(given.next().map(|(_, text)| text).as_slice(), !param.optional);
        }
        let given = given.flat_map(|(at, text)| self.values_in(at, text, &param.rule));
        let Some(list) = param.list.filter(|_| param.raw.is_none()) else {
            let text = given.map(str::to_owned).reduce(|text, word| text + " " + &word);
            return Slot::Param(param).fill(text.as_deref().as_slice(), !param.optional);
        };
        let texts: Vec<_> = given.collect();
        let (name, count) = (param.placeholder(), texts.len());
        let values = |count: usize| if count == 1 { "1 value".to_owned() } else { format!("{count} values") };
        match list.max {
            Some(max) if count > max => Err(format!("<{name}> takes at most {}, not {count}", values(max))),
            _ if (1..list.min).contains(&count) => {
                Err(format!("<{name}> needs at least {}, not {count}", values(list.min)))
            }
            _ => Slot::Param(param).fill(&texts, param.is_required()),
        }
    }

    /// The one place that puts the sources of a value in order.
    fn given<'p>(&self, option: &Opt, presets: Presets<'p>) -> Option<Given<'p>> {
        if self
            .has(|item| matches!(*item, Item::Flag(given, _) | Item::Assigns(given, _) if std::ptr::eq(given, option)))
        {
            return Some(Given::Typed);
        }
        (self.session_preset(option, presets).map(Given::Session))
            .or_else(|| from_env(&option.rule).map(|_| Given::Env))
            .or_else(|| self.file_preset(option, presets).map(Given::File))
    }

    pub(super) fn is_given(&self, option: &Opt, presets: Presets) -> bool {
        self.given(option, presets).is_some()
    }

    /// How a message names an option that the user may not have typed.
    pub(super) fn label_with_origin(&self, option: &Opt, presets: Presets) -> String {
        let label = option.label();
        match (self.given(option, presets), &option.rule.env) {
            (Some(Given::Session(preset) | Given::File(preset)), _) => format!("{label} (from {})", preset.origin),
            (Some(Given::Env), Some(name)) => format!("{label} (from ${name})"),
            _ => label,
        }
    }

    /// Where the option's value comes from. A default, a flag that is off and an empty list have no source.
    pub(super) fn source_of(&self, option: &Opt, presets: Presets) -> Option<Source> {
        let source = match self.given(option, presets)? {
            Given::Typed => Source::Typed,
            Given::Session(_) => Source::Session,
            Given::Env => Source::Env,
            Given::File(_) => Source::File,
        };
        match self.bind_option(option, presets) {
            Ok(Bound::Final(Value::Boolean(false) | Value::Integer(0))) if !option.takes_value => None,
            Ok(Bound::Final(Value::List(items)) | Bound::Unparsed(Value::List(items), _)) if items.is_empty() => None,
            Ok(Bound::Final(Value::Pairs(pairs))) if pairs.is_empty() => None,
            _ => Some(source),
        }
    }

    fn bind_option(&self, option: &Opt, presets: Presets) -> Result<Bound, String> {
        match self.given(option, presets) {
            Some(Given::Session(preset) | Given::File(preset)) => preset.convert(option),
            _ if option.takes_value => Slot::Option(option).fill(&self.typed_texts(option), option.required),
            _ => Ok(Bound::Final(self.typed_flag(option))),
        }
    }

    /// The values in the text of the word at this position. Data is always one.
    fn values_in(&self, at: usize, text: &'a str, rule: &Rule) -> impl Iterator<Item = &'a str> {
        let parts = (!self.words[at].is_data).then(|| rule.split(text));
        let whole = parts.is_none().then_some(text);
        parts.into_iter().flatten().chain(whole)
    }

    pub(super) fn typed_texts(&self, option: &Opt) -> Vec<&'a str> {
        let texts = self.items.iter().filter_map(|(at, item)| match *item {
            Item::Assigns(given, text) if std::ptr::eq(given, option) => Some(self.values_in(*at, text, &option.rule)),
            _ => None,
        });
        texts.flatten().collect()
    }

    /// A flag's state, or a counted flag's count.
    pub(super) fn typed_flag(&self, option: &Opt) -> Value {
        let mut states = self.items.iter().filter_map(|(_, item)| match *item {
            Item::Flag(given, state) if std::ptr::eq(given, option) => Some(state),
            _ => None,
        });
        match option.repeatable {
            true => Value::Integer(states.count() as i64),
            false => Value::Boolean(states.next_back().unwrap_or(option.is_negatable())),
        }
    }

    /// Finds the first word that fits nowhere.
    pub fn check_words(&self) -> Result<(), String> {
        let group = self.command().filter(|command| command.run.is_none() || command.params.is_empty());
        let group = group.filter(|command| !command.subcommands.is_empty());
        let applies = |option: &Opt| self.options.iter().any(|known| std::ptr::eq(*known, option));
        for (_, item) in &self.items {
            return Err(match (item, group) {
                (Item::UnknownOption(name), _) => self.explain_unknown_option(name),
                (Item::LacksValue(option), _) => format!("{} needs a value", option.label()),
                (Item::Answer(None), _) => "--answer needs a value".to_owned(),
                (Item::RefusesValue(option), _) => format!("{} takes no value", option.label()),
                (Item::Flag(option, _) | Item::Assigns(option, _), _)
                    if self.target != Target::Builtin && !applies(option) =>
                {
                    format!("{} does not apply to this command", option.label())
                }
                (Item::Value(None, text), Some(group)) => {
                    let hint = did_you_mean(text, group.subcommands.visible_names());
                    format!("unknown subcommand {}{hint}", quoted(text))
                }
                (Item::Value(None, _), None) if self.may_take_secret() => format!("unexpected value {MASK}"),
                (Item::Value(None, text), None) => format!("unexpected value {}", quoted(text)),
                _ => continue,
            });
        }
        match group.filter(|group| group.run.is_none()) {
            Some(group) => {
                let names: Vec<_> = group.subcommands.visible().map(|command| command.name.as_str()).collect();
                Err(format!("missing a subcommand: {}", names.join(", ")))
            }
            None => Ok(()),
        }
    }

    fn explain_unknown_option(&self, name: &str) -> String {
        let longs = self.options.iter().filter(|option| option.is_suggested()).flat_map(|option| option.spellings());
        let longs: Vec<_> = longs.filter_map(|spelling| Some(spelling.strip_prefix("--")?.to_owned())).collect();
        let near = super::nearest(
            name.trim_start_matches('-'),
            longs.iter().map(String::as_str).chain(["help", "json", "yes", "answer"]),
        );
        let hint = match near {
            Some(long) => format!("; did you mean '--{long}'?"),
            None if self.command().is_some_and(|command| !command.params.is_empty()) => {
                "; a value that starts with a dash goes after --".into()
            }
            None => String::new(),
        };
        format!("unknown option {}{hint}", if self.has_secret_param() { MASK.to_owned() } else { quoted(name) })
    }
}
