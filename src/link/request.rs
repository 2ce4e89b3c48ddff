//! What a front asks of the engine.

use serde::{Deserialize, Serialize};

use super::{Facts, Reply};
use crate::command::ToolCall;

#[derive(Clone, Debug)]
pub(crate) enum Request {
    /// Answered by `Event::Done` with the same id. Runs wait for each other, in order.
    Run { id: u64, input: Input },
    /// Answered by `Event::Completed`. The cursor is a byte offset. While an `Ask` is open, this completes its answer.
    Complete { id: u64, line: String, cursor: usize },
    /// Calls the handler of one of `Prompt::bindings`. Answered by `Event::Edited`.
    Key { id: u64, keys: String, draft: Draft },
    /// Answers the `Event::Query` with this id.
    Reply { id: u64, reply: Reply },
    /// The terminal was resized.
    Facts(Facts),
    /// The process got a signal, named as in `"INT"`, `"WINCH"`, `"CONT"`; scripts may listen for it.
    Signal(String),
    /// Stops the running line. A second one cuts its cleanup short.
    Cancel(Stop),
    /// Ends the session, and is answered by `Event::Closed`. Jobs are waited for or cancelled first.
    Close,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Input {
    Line(String),
    /// A line that a person typed at the prompt: history expands it and records it.
    Typed(String),
    /// One command, whose words are never split again.
    Words(Vec<String>),
    /// One command, whose arguments are values.
    Tool(ToolCall),
    /// Every line of standard input, which the engine fetches with `Query::Input`.
    Stdin {
        keep_going: bool,
    },
}

/// Why a front cancels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stop {
    /// Ctrl-C: the session goes on.
    Interrupt,
    /// SIGTERM, SIGHUP or a closed pipe: the session's jobs are cancelled too, quietly, and `Close` follows.
    Terminate,
}

/// The half-typed line, as a key handler sees it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Draft {
    pub text: String,
    /// A byte offset on a character boundary.
    pub cursor: usize,
    /// Run the line, as Enter does.
    pub accept: bool,
}
