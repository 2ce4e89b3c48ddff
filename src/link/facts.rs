//! What the engine knows about a session's far end.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::command::OptionValues;
use crate::text::ColorDepth;

/// What a front can do. The default is no terminal at all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Facts {
    /// A person types lines at a prompt.
    pub interactive: bool,
    /// The front has a keyboard and a screen, so it answers every [`Query`](super::Query).
    pub keyboard: bool,
    /// Without a keyboard, it still answers questions and menus. It is never asked for a secret.
    pub questions: bool,
    /// It calls commands as tools, so hints about the command line mean nothing to it.
    pub agent: bool,
    /// It gets [`Event::Tools`](super::Event::Tools).
    pub tools: bool,
    /// Standard output is a terminal.
    pub screen: bool,
    /// The front draws progress bars.
    pub progress: bool,
    /// The front answers [`Query::Input`](super::Query::Input).
    pub stdin: bool,
    /// The front answers [`Query::Feed`](super::Query::Feed).
    pub feeds: bool,
    /// Its pager takes the rest of a text from such queries.
    pub feeds_pager: bool,
    /// Standard input is a pipe or a file rather than a terminal.
    pub piped: bool,
    /// The terminal's size, or 0 where it is unknown.
    pub columns: u16,
    pub rows: u16,
    pub stdout_colors: ColorDepth,
    pub stderr_colors: ColorDepth,
    /// The value of `TERM`.
    pub term: String,
    pub encoding: String,
}

/// What a session's command line asked for.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SessionOptions {
    pub facts: Facts,
    pub json: bool,
    /// A run's result needs no `value`, so none is held for it.
    pub omit_values: bool,
    pub answers: Vec<String>,
    pub yes: bool,
    #[serde(with = "seconds")]
    pub timeout: Option<Duration>,
    pub theme: Option<String>,
    /// What the theme's file holds, for a shell that reads no files for its clients.
    pub theme_text: Option<String>,
    pub log_level: Option<String>,
    /// Those of the app's own options. A client sends words, which the server checks and turns into these.
    #[serde(skip)]
    pub option_values: OptionValues,
}

/// A duration travels as a number of seconds.
pub(super) mod seconds {
    use std::time::Duration;

    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    pub fn serialize<S: Serializer>(duration: &Option<Duration>, serializer: S) -> Result<S::Ok, S::Error> {
        duration.map(|duration| duration.as_secs_f64()).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Duration>, D::Error> {
        Option::deserialize(deserializer)?.map(Duration::try_from_secs_f64).transpose().map_err(D::Error::custom)
    }
}
