//! Commands, parameters and options, as an app declares them.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Rule, Scope, Value};

/// A function or value that lives in the script. It means something only within the load that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Callback(pub u32);

/// Where something was declared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Location {
    pub file: Arc<str>,
    pub line: u32,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Command {
    /// Tells it from every other command and module of its load.
    pub id: u32,
    /// As it is typed.
    pub name: String,
    pub aliases: Vec<String>,
    pub description: String,
    pub params: Vec<Arc<Param>>,
    pub options: Vec<Arc<Opt>>,
    pub examples: Vec<String>,
    pub hidden: bool,
    pub available: Option<Callback>,
    pub columns: Vec<String>,
    /// A command that only groups subcommands has none.
    pub run: Option<Callback>,
    pub subcommands: Scope,
    pub place: Location,
}

impl Command {
    /// The parameter that takes the value at this position.
    pub fn param_at(&self, position: usize) -> Option<&Param> {
        self.params.get(position).or(self.params.last().filter(|last| last.list.is_some())).map(Arc::as_ref)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Param {
    pub name: String,
    /// Its name in `args`.
    pub field: String,
    pub description: String,
    pub rule: Rule,
    pub optional: bool,
    pub list: Option<ListBounds>,
    /// It takes every remaining word, dashes or not.
    pub rest: bool,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ListBounds {
    pub min: usize,
    pub max: Option<usize>,
}

impl Param {
    pub fn is_required(&self) -> bool {
        !self.optional && self.list.is_none_or(|list| list.min > 0)
    }

    /// How usage writes it: `<city>`, `[city]`, `<cities...>` or `[cities...]`.
    pub fn label(&self) -> String {
        let dots = if self.list.is_some() { "..." } else { "" };
        if self.is_required() { format!("<{}{dots}>", self.name) } else { format!("[{}{dots}]", self.name) }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Opt {
    pub short: Option<char>,
    pub longs: Vec<String>,
    /// Its name in `opts`.
    pub field: String,
    pub description: String,
    pub rule: Rule,
    pub takes_value: bool,
    pub required: bool,
    pub repeatable: bool,
}

impl Opt {
    /// Whether it is a flag that is on by default, and so has a `--no-` form.
    pub fn is_negatable(&self) -> bool {
        !self.takes_value && self.rule.default == Some(Value::Boolean(true))
    }

    /// Every way to write it, dashes included.
    pub fn spellings(&self) -> Vec<String> {
        let negated = self.longs.iter().filter(|_| self.is_negatable()).map(|long| format!("--no-{long}"));
        let longs = self.longs.iter().map(|long| format!("--{long}"));
        self.short.iter().map(|short| format!("-{short}")).chain(longs).chain(negated).collect()
    }

    /// How messages name it.
    pub fn label(&self) -> String {
        match self.longs.first() {
            Some(long) => format!("--{long}"),
            None => self.short.iter().map(|short| format!("-{short}")).collect(),
        }
    }
}

/// How a declared name is typed: `Quiz Me` is `quizme`.
pub(crate) fn typed_name(name: &str) -> String {
    let mut typed = name.to_lowercase();
    typed.retain(|character| !character.is_whitespace());
    typed
}

/// The key of a parameter or option in the table that a handler gets: `First-name` is `first_name`.
pub(crate) fn field_name(name: &str) -> String {
    let lower = name.to_lowercase();
    if lower.contains([' ', '-']) { lower.replace([' ', '-'], "_") } else { lower }
}
