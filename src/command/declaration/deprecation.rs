//! The mark of a command or an option that still works, but is on its way out.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Deprecation {
    /// What to do instead; may be empty.
    pub advice: String,
}

impl Deprecation {
    /// `deprecated`, and then the advice.
    pub fn note(&self) -> String {
        if self.advice.is_empty() { "deprecated".into() } else { format!("deprecated: {}", self.advice) }
    }

    pub fn describe(&self) -> Json {
        if self.advice.is_empty() { json!(true) } else { json!(self.advice) }
    }
}
