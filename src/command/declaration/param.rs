//! A parameter, as an app declares it.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::basics::given;
use super::rule::Rule;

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
    /// Its command's own parser takes it only after `--`.
    #[serde(skip)]
    pub follows_dashes: bool,
    /// It takes the rest of the command as it was typed.
    #[serde(default)]
    pub raw: Option<RawText>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct RawText {
    pub terminator: Option<String>,
    /// The name of its syntax as it was declared, and the rules, since an attached editor may be unable to read the file.
    pub syntax: Option<(String, std::sync::Arc<str>)>,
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

    pub fn placeholder(&self) -> &str {
        self.rule.value_name.as_deref().unwrap_or(&self.name)
    }

    /// How usage writes it: `<city>`, `[city]`, `<cities...>` or `[cities...]`.
    pub fn label(&self) -> String {
        let dots = if self.list.is_some() { "..." } else { "" };
        let name = self.placeholder();
        if self.is_required() { format!("<{name}{dots}>") } else { format!("[{name}{dots}]") }
    }

    pub fn describe(&self) -> Json {
        let list = self.list.map(|list| given([("min", json!(list.min)), ("max", json!(list.max))]));
        let own = [
            ("name", json!(self.name)),
            ("description", json!(self.description)),
            ("type", json!(self.rule.kind)),
            ("optional", json!(self.optional)),
            ("list", json!(list)),
            ("rest", json!(self.rest)),
            ("raw", json!(self.raw.is_some())),
            ("terminator", json!(self.raw.as_ref().and_then(|raw| raw.terminator.as_ref()))),
            ("syntax", json!(self.raw.as_ref().and_then(|raw| raw.syntax.as_ref()).map(|(name, _)| name))),
        ];
        given(own.into_iter().chain(self.rule.describe()))
    }
}
