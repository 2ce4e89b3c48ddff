//! The params and results of the protocol. Their field names are fixed for ever, and so is the order of those that may
//! be given by position. Offsets count characters.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::command::{Aliases, Registry, ToolCall};
use crate::link::{EditorSettings, Query, Reply, SessionOptions, Stream};
use crate::text::{Style, Text};

/// Goes up only if a documented message changes in a way that breaks a client.
pub(crate) const PROTOCOL: u32 = 1;

/// The format of the `registry` notification, which is [`Registry`] as serde writes it. It goes up only with a change
/// that the other end could not read, so a new field there has a default.
pub(crate) const REGISTRY_FORMAT: u32 = 1;

/// The params or the result of a message that has nothing to say yet.
#[derive(Serialize, Deserialize)]
pub(crate) struct Nothing {}

#[derive(Serialize, Deserialize)]
pub(crate) struct Hello {
    pub protocol: u32,
    /// The server's version of this crate.
    pub version: String,
    pub sandbox: bool,
    pub reload: String,
    /// The app's options that may stand before a command's name.
    pub options: Vec<Spelling>,
    /// An older server does not tell.
    pub surroundings: Option<super::Surroundings>,
    /// `open` takes `app_options`. An older server would ignore them.
    #[serde(default)]
    pub takes_app_options: bool,
    /// It sends `tools`, and `run` takes a `tool`.
    #[serde(default)]
    pub offers_tools: bool,
}

/// One way to write an option, dashes included.
#[derive(Serialize, Deserialize)]
pub(crate) struct Spelling {
    pub name: String,
    pub takes_value: bool,
}

impl Spelling {
    /// Those of the app and of its home module.
    pub fn leading(registry: &Registry) -> Vec<Self> {
        let home = registry.home.as_deref().and_then(|home| registry.modules.get(home));
        let options = registry.options.iter().chain(home.iter().flat_map(|home| &home.options));
        options
            .flat_map(|option| {
                option.spellings().into_iter().map(|name| Self { name, takes_value: option.takes_value })
            })
            .collect()
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Open {
    #[serde(flatten)]
    pub options: SessionOptions,
    /// Asks for `registry` notifications, in this format.
    pub registry_format: Option<u32>,
    /// Options of the app that hold for the whole session, as the words of a command line.
    #[serde(default)]
    pub app_options: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Run {
    pub line: Option<String>,
    pub words: Option<Vec<String>>,
    pub typed: bool,
    pub stdin: bool,
    pub keep_going: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tool: Option<ToolCall>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Ran {
    pub status: i32,
    /// Our own client reads it apart, since it may be nested too deeply for that.
    #[serde(skip_deserializing)]
    pub value: serde_json::Value,
    pub error: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub exit: bool,
    /// The value or the error was too large for a message.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub truncated: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Complete {
    pub line: String,
    #[serde(default)]
    pub cursor: Option<usize>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Completed {
    pub start: usize,
    pub end: usize,
    pub candidates: Vec<Offer>,
    pub omitted: usize,
    pub common: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Offer {
    /// As it has to be typed.
    pub value: String,
    pub description: String,
    /// As the command would receive it.
    pub word: String,
    pub partial: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Key {
    pub keys: String,
    pub line: String,
    #[serde(default)]
    pub cursor: Option<usize>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Edited {
    pub line: String,
    pub cursor: usize,
    pub accept: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Resize {
    pub columns: u16,
    pub rows: u16,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Asked {
    pub id: u64,
    pub query: Query,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Replied {
    pub id: u64,
    pub reply: Reply,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Output {
    pub stream: Stream,
    pub text: String,
    /// In base64, where they are not UTF-8.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bytes: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Prompted {
    pub text: Text,
    pub module: Option<String>,
    pub aliases: Arc<Aliases>,
    pub editor: EditorSettings,
    pub bindings: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Styles {
    pub styles: BTreeMap<String, Style>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StatusLine {
    pub text: Text,
}

/// Names a query or a progress bar.
#[derive(Serialize, Deserialize)]
pub(crate) struct Id {
    pub id: u64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Ended {
    pub status: Option<i32>,
}

/// A piece of a notification that is too long for one message.
#[derive(Serialize, Deserialize)]
pub(crate) struct Part {
    pub text: String,
    pub last: bool,
}
