//! What the engine tells a front.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Draft, Query};
use crate::command::{Catalog, Completions, Vocabulary};
use crate::text::{Text, Theme};

#[derive(Clone, Debug)]
pub(crate) enum Event {
    /// Bytes that are ready for the stream, colours included. They may end in the middle of a row, and may come at any
    /// time: at the prompt they belong above it.
    Output {
        stream: Stream,
        bytes: Vec<u8>,
    },
    /// A run is over. In an interactive session a `Prompt` follows, unless `Done::exit` is set.
    Done {
        id: u64,
        done: Done,
    },
    /// Sent to an interactive session when it opens, after each `Done`, and whenever something in it changes.
    Prompt(Prompt),
    /// The theme for the typed line, questions, progress and the pager. Sent before it is first needed.
    Theme(Arc<Theme>),
    /// Sent where `Facts::tools` is set: after the `start` hooks, and whenever the declarations change.
    #[cfg_attr(not(feature = "remote"), expect(dead_code))]
    Tools(Arc<Catalog>),
    Completed {
        id: u64,
        completions: Completions,
    },
    Edited {
        id: u64,
        draft: Draft,
    },
    /// Needs one `Request::Reply`. Several may be open at once, from the stages of a pipeline.
    Query {
        id: u64,
        query: Query,
    },
    /// The command behind this query was cancelled: erase the question or end the program. No reply is needed.
    Withdraw {
        id: u64,
    },
    /// A bar began or moved. Sent only where `Facts::progress` is set, and at most every 50 ms for each bar.
    Progress(Bar),
    /// Erase this bar. Every bar gets one, at the latest when its command ends.
    ProgressEnd {
        id: u64,
    },
    /// The line under the prompt; an empty text removes it.
    Status(Text),
    Bell,
    ClearScreen,
    /// Undoes `Query::RawBegin`.
    RawEnd,
    /// Lua is inside one C call and no cancel can reach it.
    Stuck {
        status: i32,
    },
    /// The last event: the answer to `Request::Close`, or the engine ended the session itself. The status is that of
    /// a job that failed meanwhile or of a `shell.exit` outside a run, if there was one.
    Closed {
        status: Option<i32>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stream {
    Stdout,
    Stderr,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Done {
    pub status: i32,
    /// What the last command returned. It has been shown already.
    pub value: serde_json::Value,
    /// There was a value, but it did not fit through the link.
    pub value_is_lost: bool,
    /// Why the last command failed. It has been shown already.
    pub error: Option<String>,
    /// The line ran `exit`: the front should close the session and end with `status`.
    pub exit: bool,
}

/// All that the editor needs to read one line without asking the engine.
#[derive(Clone, Debug)]
pub(crate) struct Prompt {
    pub text: Text,
    pub vocabulary: Vocabulary,
    pub editor: EditorSettings,
    /// The key sequences that scripts have bound, each in the canonical form of [`Key`](super::Key), space-separated.
    pub bindings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct EditorSettings {
    pub vi: bool,
    pub completion: bool,
    /// Tab steps through the candidates instead of listing them.
    pub cycle: bool,
    pub hints: bool,
    pub highlight: bool,
    pub alerts: bool,
}

impl Default for EditorSettings {
    fn default() -> Self {
        Self { vi: false, completion: true, cycle: false, hints: true, highlight: true, alerts: false }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bar {
    pub id: u64,
    pub label: Text,
    pub position: u64,
    /// A spinner has none.
    pub total: Option<u64>,
}
