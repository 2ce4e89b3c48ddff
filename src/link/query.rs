//! What a command can ask of a front, and the replies.
//!
//! A front without `Facts::keyboard` gets only `Input`, and with `Facts::questions` also `Ask`, `Confirm` and `Menu`: the
//! engine answers the rest itself.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::facts::seconds;
use crate::text::{InputLine, Text};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum Query {
    /// Some more of standard input, as soon as there is any: `Lines`, or `End`.
    Input {
        /// `Bytes` is wanted in place of `Lines`, though a client may know only those.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        bytes: bool,
    },
    /// `Text` (empty where the default is taken), or `End` for Ctrl-D.
    Ask(Ask),
    /// `Flag`, or `End`.
    Confirm { question: Text, default: Option<bool> },
    /// `Picked`, with the positions in `items`: exactly one unless `multiple`.
    Menu { question: Text, items: Vec<MenuItem>, multiple: bool },
    /// `Ok` once the reader leaves the pager. Sent only for a text that is longer than the screen.
    Page {
        text: Text,
        /// More lines come in `Query::Feed`s with this number, styled by escape codes. Only with `Facts::feeds_pager`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        feed: Option<u64>,
    },
    /// Hands the terminal to a program: `Exited` or `Killed`, or `Failed` if it cannot start.
    Exec(Program),
    /// More input for the program or pager with this `feed`: `Ok`, or `End` if it reads no more. Empty `data` ends the input.
    Feed { feed: u64, data: String },
    /// `Position`, or `End` if the terminal does not say.
    Cursor,
    /// `Color`, or `End` if the terminal does not say.
    Background,
    /// A terminfo capability: `Text`, `Number`, `Flag`, or `End` if the terminal lacks it.
    Capability { name: String },
    /// Raw mode until `Event::RawEnd`: `Ok`. Output still arrives meanwhile, with plain line ends.
    RawBegin { mouse: bool, focus: bool },
    /// `Raw`, or `End` when the time is up.
    RawNext {
        #[serde(with = "seconds")]
        timeout: Option<Duration>,
    },
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Ask {
    /// Shown with a space after it. It is empty for `io.read`, which reads after whatever was last printed.
    pub question: Text,
    /// Shown beside the question.
    pub default: Option<String>,
    pub secret: bool,
    /// Tab sends `Request::Complete`.
    pub complete: bool,
    /// Ctrl-C drops what was typed and is answered with `Dropped`, instead of cancelling the command.
    pub droppable: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct MenuItem {
    pub label: Text,
    /// A heading, which cannot be picked.
    pub separator: bool,
    /// Ticked to begin with; in a single-choice menu, where the cursor starts.
    pub checked: bool,
    /// Why it cannot be picked or changed.
    pub disabled: Option<String>,
}

/// Its strings are bytes, [escaped](crate::os::bytes).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Program {
    pub argv: Vec<String>,
    /// The engine's working folder and whole environment, which an attached client does not share.
    pub folder: String,
    pub environment: Vec<(String, String)>,
    /// Its standard input; without this or `feed` the program reads the terminal.
    pub input: Option<String>,
    /// Its standard input comes in `Query::Feed`s with this number. Only for a front with `Facts::feeds`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub feed: Option<u64>,
    /// The engine understands `Reply::Killed`.
    #[serde(default)]
    pub tell_signal: bool,
}

/// On Ctrl-C a front sends `Request::Cancel` instead of a reply.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "value", rename_all = "snake_case")]
pub(crate) enum Reply {
    Ok,
    End,
    Dropped,
    Failed(String),
    Lines(Vec<InputLine>),
    Bytes(#[cfg_attr(feature = "remote", serde(with = "in_base64"))] Vec<u8>),
    Text(String),
    Flag(bool),
    Number(i64),
    Picked(Vec<usize>),
    /// An exit status, or 128 plus the signal that ended the program.
    Exited(i32),
    /// The signal that ended the program, in place of `Exited` if `Program::tell_signal` allows.
    Killed(i32),
    /// Column and row, from 1.
    Position(u16, u16),
    Color(u8, u8, u8),
    Raw(RawEvent),
}

#[cfg(feature = "remote")]
mod in_base64 {
    use base64::prelude::{BASE64_STANDARD, Engine as _};
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
        BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// Scripts receive these as tables with the same field names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum RawEvent {
    /// In the canonical form of [`Key`](super::Key).
    Key {
        key: String,
    },
    /// `button` is left, middle, right, wheel-up, wheel-down or none; `action` is press, release, drag, move or scroll.
    Mouse {
        x: u16,
        y: u16,
        button: String,
        action: String,
    },
    Focus {
        focused: bool,
    },
    Paste {
        text: String,
    },
    Resize {
        columns: u16,
        rows: u16,
    },
}
