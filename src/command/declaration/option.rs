//! An option, as an app declares it.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::basics::given;
use super::deprecation::Deprecation;
use super::rule::Rule;
use super::value::Value;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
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
    /// The names of other options, without dashes.
    pub conflicts: Vec<String>,
    pub requires: Vec<String>,
    pub hidden: bool,
    pub deprecated: Option<Deprecation>,
    /// Subcommands do not inherit it. Only a command that stands alone has such options.
    pub is_local: bool,
    /// Its value stands after `=`, and is never the next word.
    pub needs_equals: bool,
    /// Its command's own parser takes it only before the command's name, which is why it is hidden.
    #[serde(skip)]
    pub precedes_name: bool,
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

    /// Whether another declaration means this option by `name`.
    pub fn is_named(&self, name: &str) -> bool {
        let is_short = self.short.is_some_and(|short| name.chars().eq([short]));
        // The field of `-V` is `v`, which may be another option's short name.
        is_short || self.longs.iter().any(|long| long == name) || (!self.longs.is_empty() && self.field == name)
    }

    pub fn is_constrained(&self) -> bool {
        !self.conflicts.is_empty() || !self.requires.is_empty()
    }

    /// It is enough for one of the two to say so.
    pub fn conflicts_with(&self, other: &Self) -> bool {
        self.conflicts.iter().any(|name| other.is_named(name)) || other.conflicts.iter().any(|name| self.is_named(name))
    }

    /// Whether completion and near matches may bring it up.
    pub fn is_suggested(&self) -> bool {
        !self.hidden && self.deprecated.is_none()
    }

    /// How messages name it.
    pub fn label(&self) -> String {
        match self.longs.first() {
            Some(long) => format!("--{long}"),
            None => self.short.iter().map(|short| format!("-{short}")).collect(),
        }
    }

    pub fn describe(&self) -> Json {
        let own = [
            ("short", json!(self.short)),
            ("long", json!(self.longs)),
            ("description", json!(self.description)),
            ("type", json!(self.takes_value.then_some(self.rule.kind))),
            ("required", json!(self.required)),
            ("repeatable", json!(self.repeatable)),
            ("conflicts", json!(self.conflicts)),
            ("requires", json!(self.requires)),
            ("hidden", json!(self.hidden)),
            ("deprecated", json!(self.deprecated.as_ref().map(Deprecation::describe))),
        ];
        given(own.into_iter().chain(self.rule.describe()))
    }
}
