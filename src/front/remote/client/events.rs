//! Turns a server's messages back into a session's events.

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine as _};
use serde_json::value::RawValue;

use super::incoming::{Message, read, strange};
use crate::command::{Candidate, Completions, Registry, Vocabulary};
use crate::front::remote::wire::byte_offset;
use crate::front::remote::wire::messages::{
    Asked, Completed, Edited, Ended, Id, Offer, Output, Prompted, Ran, StatusLine, Styles,
};
use crate::history::History;
use crate::link::{Done, Draft, Event, Program, Prompt, Query};
use crate::text::Theme;

/// What describes the terminal that a program is handed, which is this process's and not the server's.
const TERMINAL_VARIABLES: [&str; 5] = ["TERM", "COLORTERM", "TERMINFO", "COLUMNS", "LINES"];

/// What a reply is to become, with the front's own id for it.
pub(super) enum Awaited {
    Run(u64),
    Complete(u64, String),
    Key(u64, Draft),
    Nothing,
}

pub(super) struct Translator {
    history: History,
    registry: Arc<Registry>,
}

impl Translator {
    pub fn new(history: History) -> Self {
        Self { history, registry: Arc::default() }
    }

    /// An error ends the link.
    pub fn translate(&mut self, message: Message, awaited: Option<Awaited>) -> Result<Option<Event>, String> {
        match (message, awaited) {
            (Message::Notification { method, params }, _) => self.notification(&method, &params),
            (Message::Result { result, .. }, awaited) => reply(&result, awaited.unwrap_or(Awaited::Nothing)),
            (Message::Error { .. }, Some(Awaited::Complete(id, _))) => {
                Ok(Some(Event::Completed { id, completions: Completions::default() }))
            }
            (Message::Error { .. }, Some(Awaited::Key(id, draft))) => Ok(Some(Event::Edited { id, draft })),
            (Message::Error { .. }, Some(Awaited::Nothing)) => Ok(None),
            (Message::Error { error, .. }, _) => Err(error.message),
        }
    }

    fn notification(&mut self, method: &str, params: &RawValue) -> Result<Option<Event>, String> {
        Ok(Some(match method {
            "output" => {
                let Output { stream, text, bytes } = read(params)?;
                let bytes = bytes.map_or(Ok(text.into_bytes()), |bytes| BASE64_STANDARD.decode(bytes));
                Event::Output { stream, bytes: bytes.map_err(strange)? }
            }
            "prompt" => {
                let Prompted { text, module, aliases, editor, bindings } = read(params)?;
                let module = module.and_then(|name| self.registry.modules.get(&name).cloned());
                let vocabulary = Vocabulary { registry: self.registry.clone(), module, aliases };
                Event::Prompt(Prompt { text, vocabulary, editor, bindings })
            }
            "theme" => {
                let (Styles { styles }, mut theme) = (read(params)?, Theme::default());
                styles.into_iter().for_each(|(token, style)| theme.set_style(&token, style));
                Event::Theme(Arc::new(theme))
            }
            "query" => match read(params)? {
                Asked { id, query: Query::Exec(program) } => {
                    Event::Query { id, query: Query::Exec(on_this_terminal(program)) }
                }
                Asked { id, query } => Event::Query { id, query },
            },
            "tools" => Event::Tools(read(params)?),
            "withdraw" => Event::Withdraw { id: read::<Id>(params)?.id },
            "progress" => Event::Progress(read(params)?),
            "progress_end" => Event::ProgressEnd { id: read::<Id>(params)?.id },
            "status" => Event::Status(read::<StatusLine>(params)?.text),
            "bell" => Event::Bell,
            "clear" => Event::ClearScreen,
            "raw_end" => Event::RawEnd,
            "stuck" => Event::Stuck { status: read::<Ended>(params)?.status.unwrap_or(1) },
            "closed" => Event::Closed { status: read::<Ended>(params)?.status },
            "registry" => return read(params).map(|registry| self.registry = registry).map(|()| None),
            "history" => return read(params).map(|changes| self.history.apply(changes)).map(|()| None),
            // A later server may have more to tell.
            _ => return Ok(None),
        }))
    }
}

fn reply(result: &RawValue, awaited: Awaited) -> Result<Option<Event>, String> {
    Ok(Some(match awaited {
        Awaited::Run(id) => {
            let Ran { status, error, exit, truncated, .. } = read(result)?;
            let value = read::<serde_json::Value>(result).map(|mut result| result["value"].take());
            let value_is_lost = truncated || value.is_err();
            Event::Done { id, done: Done { status, value: value.unwrap_or_default(), value_is_lost, error, exit } }
        }
        Awaited::Complete(id, line) => {
            let Completed { start, end, candidates, omitted, common } = read(result)?;
            let candidate = |Offer { value, description, word, partial }| Candidate {
                value: word,
                replacement: value,
                description,
                partial,
            };
            let span = byte_offset(&line, start)..byte_offset(&line, end.max(start));
            let candidates = candidates.into_iter().map(candidate).collect();
            Event::Completed { id, completions: Completions { span, candidates, omitted, common } }
        }
        Awaited::Key(id, _) => {
            let Edited { line, cursor, accept } = read(result)?;
            Event::Edited { id, draft: Draft { cursor: byte_offset(&line, cursor), text: line, accept } }
        }
        Awaited::Nothing => return Ok(None),
    }))
}

fn on_this_terminal(mut program: Program) -> Program {
    program.environment.retain(|(name, _)| !TERMINAL_VARIABLES.contains(&name.as_str()));
    let own = TERMINAL_VARIABLES
        .into_iter()
        .filter_map(|name| Some((name.to_owned(), crate::os::bytes::word(std::env::var_os(name)?))));
    program.environment.extend(own);
    program
}
