//! What every kind of declaration is made with: its place, its script's functions, its names and its description.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json, json};

/// A function or value that lives in the script. It means something only within the load that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Callback(pub u32);

/// Where something was declared.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Location {
    pub file: Arc<str>,
    pub line: u32,
}

impl Location {
    /// The line of the host's program that called.
    #[track_caller]
    pub fn of_caller() -> Self {
        let caller = std::panic::Location::caller();
        Self { file: caller.file().into(), line: caller.line() }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// How a declared name is typed: `Quiz Me` is `quizme`.
pub(crate) fn typed_name(name: &str) -> String {
    if is_simple(name) {
        return name.to_owned();
    }
    let mut typed = name.to_lowercase();
    typed.retain(|character| !character.is_whitespace());
    typed
}

/// The key of a parameter or option in the table that a handler gets: `First-name` is `first_name`.
pub(crate) fn field_name(name: &str) -> String {
    if is_simple(name) { name.to_owned() } else { name.to_lowercase().replace([' ', '-'], "_") }
}

fn is_simple(name: &str) -> bool {
    name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
}

/// An object without the fields that a declaration would leave out.
pub(super) fn given(fields: impl IntoIterator<Item = (&'static str, Json)>) -> Json {
    let is_given = |(key, value): &(&str, Json)| {
        !value.is_null() && (*key == "default" || ![json!(false), json!(""), json!([])].contains(value))
    };
    fields.into_iter().filter(is_given).map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>().into()
}
