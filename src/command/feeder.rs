//! Which columns reach a command through its pipe, as far as the line alone tells.

use std::sync::Arc;

use super::{Command, Item, Reading, Target, Vocabulary};
use crate::line::{self, Token};

/// The built-ins whose output has nothing of their input's columns.
const WITHOUT_COLUMNS: [&str; 8] = ["get", "count", "sum", "json", "csv", "from", "sh", "each"];

#[derive(Debug)]
pub(crate) enum Feeder {
    /// A command that declares columns.
    Declares(Arc<Command>),
    /// A filter that makes these.
    Makes(Vec<String>),
}

impl Vocabulary {
    /// The nearest command before the last of `tokens` in its pipeline that decides the columns.
    pub(super) fn feeder(&self, tokens: &[Token]) -> Option<Feeder> {
        let mut commands = line::commands(tokens.iter().cloned());
        while commands.pop()?.first()?.after_pipe {
            let (before, earlier) = commands.split_last()?;
            let inner = self.walk(earlier, |_, _| {}).innermost(before, |_| true);
            let feeder = inner.vocabulary.read(&inner.words).as_feeder();
            if feeder.is_some() || inner.wrapper.is_some() {
                return feeder;
            }
        }
        None
    }
}

impl Reading<'_> {
    /// `None` if it passes on the columns that it gets.
    fn as_feeder(&self) -> Option<Feeder> {
        let command = self.command()?;
        let values = self.items.iter().filter_map(|(_, item)| match item {
            Item::Value(_, text) => Some((*text).to_owned()),
            _ => None,
        });
        let counts = || self.has(|item| matches!(item, Item::Flag(option, true) if option.field == "count"));
        match command.name.as_str() {
            _ if !command.columns.is_empty() => Some(Feeder::Declares(command.clone())),
            _ if self.target != Target::Builtin => None,
            "select" => Some(Feeder::Makes(values.collect())),
            "uniq" if counts() => Some(Feeder::Makes(vec!["value".into(), "count".into()])),
            name => WITHOUT_COLUMNS.contains(&name).then(|| Feeder::Makes(Vec::new())),
        }
    }
}
