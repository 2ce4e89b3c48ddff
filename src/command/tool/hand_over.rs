//! Spells a tool's arguments out for a command that has its own parser, in forms that it can read in only one way.

use crate::command::{Item, Opt, Param, Reading, Refusal, Rule, Type, Verdict};
use crate::os::bytes;

impl Reading<'_> {
    /// Like `hand_over`, for the reading of a tool's arguments.
    pub fn hand_over_values(&self) -> Option<Verdict> {
        let parse = self.command()?.parser.as_ref()?.parse;
        let words = self.spelt_values().map(|values| [self.spelt_names_and_options(), values].concat());
        let words = words.map(|words| words.iter().map(|word| bytes::os_string(word)).collect::<Vec<_>>());
        Some(words.map_err(Refusal::Usage).and_then(|words| parse(&words)))
    }

    /// Each option stands beside the name of the command that declares it.
    fn spelt_names_and_options(&self) -> Vec<String> {
        let mut words = Vec::new();
        for command in &self.path {
            let own = command.options.iter();
            words.extend(own.clone().filter(|option| option.precedes_name).flat_map(|option| self.spelt(option)));
            words.extend(command.parser.as_ref().and_then(|parser| parser.spell(&command.name)).map(str::to_owned));
            words.extend(own.filter(|option| !option.precedes_name).flat_map(|option| self.spelt(option)));
        }
        words
    }

    fn spelt(&self, option: &Opt) -> impl Iterator<Item = String> {
        self.items.iter().filter_map(move |(_, item)| match *item {
            Item::Flag(given, true) if std::ptr::eq(given, option) => Some(option.label()),
            Item::Assigns(given, text) if std::ptr::eq(given, option) => {
                Some(format!("{}={}", option.label(), expanded(&option.rule, text)))
            }
            _ => None,
        })
    }

    /// All stand after `--`, unless that marks the start of the last parameter.
    fn spelt_values(&self) -> Result<Vec<String>, String> {
        let Some(command) = self.command() else { return Ok(Vec::new()) };
        let has_marked = command.params.iter().any(|param| param.follows_dashes);
        let (mut before, mut after, mut left_out) = (Vec::new(), Vec::new(), None::<&Param>);
        for param in &command.params {
            let texts = self.items.iter().filter_map(|(_, item)| match *item {
                Item::Value(Some(taker), text) if std::ptr::eq(taker, &**param) => Some(expanded(&param.rule, text)),
                _ => None,
            });
            let texts: Vec<_> = texts.collect();
            let is_ambiguous = |text: &String| {
                text.starts_with('-')
                    || (!command.subcommands.is_empty() && text == "help")
                    || command.subcommands.get(text).is_some()
            };
            match left_out {
                _ if texts.is_empty() => left_out = Some(param),
                _ if param.follows_dashes => after.extend(texts),
                Some(earlier) => return Err(format!("'{}' needs '{}'", param.field, earlier.field)),
                None if !has_marked => after.extend(texts),
                None if texts.iter().any(is_ambiguous) => {
                    return Err(format!("'{}' could be taken for an option or a subcommand", param.field));
                }
                None => before.extend(texts),
            }
        }
        before.extend((!after.is_empty()).then(|| "--".to_owned()));
        Ok([before, after].concat())
    }
}

fn expanded(rule: &Rule, text: &str) -> String {
    if rule.kind == Type::Path { crate::store::expand_home(text) } else { text.to_owned() }
}
