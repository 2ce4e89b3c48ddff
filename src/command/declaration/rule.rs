//! What parameters and options have in common: the rule that a value must follow.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value as Json, json};

use super::basics::Callback;
use super::exists::Exists;
use super::near::did_you_mean;
use super::value::{Type, Value};

/// What stands in for a secret.
pub(crate) const MASK: &str = "***";

/// How much of a wrong value an error repeats.
const QUOTED_CHARACTERS: usize = 60;

/// An attached editor gets only what it needs to read and complete a line. A default stays here: it may be a secret.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Rule {
    #[serde(serialize_with = "as_editors_know_it")]
    pub kind: Type,
    pub choices: Vec<String>,
    pub parse: Option<Callback>,
    /// As declared: a text is read as though it had been typed.
    #[serde(skip_serializing_if = "gives_no_negation")]
    pub default: Option<Value>,
    #[serde(skip)]
    pub min: Option<Value>,
    #[serde(skip)]
    pub max: Option<Value>,
    #[serde(skip)]
    pub env: Option<String>,
    pub complete: Option<Completer>,
    pub secret: bool,
    /// Its placeholder in usage.
    pub value_name: Option<String>,
    /// Splits a word into several values of a list.
    pub separator: Option<String>,
    pub exists: Option<Exists>,
    /// A path that names a folder, which need not exist.
    #[serde(default)]
    pub is_folder: bool,
}

/// An editor of version 0.1.0 would refuse the later types, and no editor needs to tell them from text.
fn as_editors_know_it<S: Serializer>(kind: &Type, serializer: S) -> Result<S::Ok, S::Error> {
    if matches!(kind, Type::Time | Type::Pair) { Type::String } else { *kind }.serialize(serializer)
}

/// Only a default of `true` changes how a line is read: it gives a flag its `--no-` form.
fn gives_no_negation(default: &Option<Value>) -> bool {
    *default != Some(Value::Boolean(true))
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Completer {
    Fixed(Vec<Suggestion>),
    Function(Callback),
}

/// A word that could stand at the cursor, before filtering and quoting.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Suggestion {
    pub value: String,
    pub description: String,
    /// More is likely to follow in the same word, as after a folder.
    pub partial: bool,
}

impl Suggestion {
    pub fn new(value: impl Into<String>, description: &str) -> Self {
        Self { value: value.into(), description: description.to_owned(), partial: false }
    }
}

impl Rule {
    /// The values that one word holds.
    pub fn split<'a>(&self, word: &'a str) -> impl Iterator<Item = &'a str> {
        let parts = self.separator.as_deref().map(|separator| word.split(separator));
        let whole = parts.is_none().then_some(word);
        parts.into_iter().flatten().chain(whole)
    }

    /// Reads a value for a command that is about to run, which is when a path has to exist.
    pub fn accept(&self, text: &str) -> Result<Value, String> {
        let value = self.read(text)?;
        if let Some(exists) = self.exists {
            exists.check(self.choose(text)?).map_err(|why| format!("{} {why}", self.quoted(text)))?;
        }
        Ok(value)
    }

    /// What the handler gets for a list of values: pairs make one table.
    pub fn gather(&self, values: Vec<Value>) -> Value {
        if self.kind != Type::Pair || self.parse.is_some() {
            return Value::List(values);
        }
        let pairs = |value| if let Value::Pairs(pairs) = value { pairs } else { Vec::new() };
        Value::Pairs(values.into_iter().flat_map(pairs).collect())
    }

    /// Converts typed text. With `parse`, the result is the text for that function, and the bounds are still to check.
    pub fn read(&self, text: &str) -> Result<Value, String> {
        let text = self.choose(text)?;
        let value = self.kind.read(text).map_err(|why| format!("{} {why}", self.quoted(text)))?;
        match (self.parse, value) {
            (Some(_), value @ Value::Text(_)) => Ok(value),
            (Some(_), _) => Ok(Value::Text(text.to_owned())),
            (None, value) => self.check_bounds(&value, text).map(|()| value),
        }
    }

    /// The declared spelling of `text`, if it is among the choices.
    fn choose<'a>(&'a self, text: &'a str) -> Result<&'a str, String> {
        if self.choices.is_empty() || self.choices.iter().any(|choice| choice == text) {
            return Ok(text);
        }
        let (lower, value) = (text.to_lowercase(), self.kind.read(text));
        let choices = || self.choices.iter().map(String::as_str);
        let same = |choice: &&str| choice.to_lowercase() == lower || (value.is_ok() && self.kind.read(choice) == value);
        choices().find(same).ok_or_else(|| match self.secret {
            true => format!("{MASK} is not one of its choices"),
            false => {
                format!("{} is not one of {}{}", quoted(text), self.choices.join(", "), did_you_mean(text, choices()))
            }
        })
    }

    pub fn check_bounds(&self, value: &Value, text: &str) -> Result<(), String> {
        let limits =
            [(&self.min, Ordering::Less, "below the minimum"), (&self.max, Ordering::Greater, "above the maximum")];
        for (bound, beyond, relation) in limits {
            if let Some(bound) = bound.as_ref().filter(|bound| value.compare(bound) == Some(beyond)) {
                return Err(format!("{} is {relation} of {bound}", self.quoted(text)));
            }
        }
        Ok(())
    }

    /// How an error may repeat a value of this rule.
    pub fn quoted(&self, text: &str) -> String {
        if self.secret { MASK.to_owned() } else { quoted(text) }
    }

    pub fn describe(&self) -> [(&'static str, Json); 9] {
        let value = |value: &Option<Value>| value.as_ref().map(Value::describe).unwrap_or_default();
        let unless_secret = |json: Json| if self.secret { Json::Null } else { json };
        [
            ("choices", unless_secret(json!(self.choices))),
            ("default", unless_secret(value(&self.default))),
            ("min", value(&self.min)),
            ("max", value(&self.max)),
            ("env", json!(self.env)),
            ("secret", json!(self.secret)),
            ("value_name", json!(self.value_name)),
            ("separator", json!(self.separator)),
            ("exists", json!(self.exists)),
        ]
    }
}

/// `text` in quotes, cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((cut, _)) => format!("'{}…'", &text[..cut]),
        None => format!("'{text}'"),
    }
}
