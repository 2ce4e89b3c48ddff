//! An option, as an app declares it.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::basics::given;
use super::rule::Rule;
use super::value::Value;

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

    pub fn describe(&self) -> Json {
        let own = [
            ("short", json!(self.short)),
            ("long", json!(self.longs)),
            ("description", json!(self.description)),
            ("type", json!(self.takes_value.then_some(self.rule.kind))),
            ("required", json!(self.required)),
            ("repeatable", json!(self.repeatable)),
        ];
        given(own.into_iter().chain(self.rule.describe()))
    }
}
