//! rustyline's hooks, each passed on to the [`State`].

use std::borrow::Cow;
use std::sync::Arc;

use parking_lot::Mutex;
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::line_buffer::LineBuffer;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Changeset, Cmd, ConditionalEventHandler, Context, Event, EventContext, RepeatCount};

use super::State;
use super::paint::Hint;

#[derive(rustyline_derive::Helper)]
pub(super) struct Helper(pub Arc<Mutex<State>>);

impl ConditionalEventHandler for Helper {
    fn handle(&self, event: &Event, count: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        self.0.lock().on_key(*event.get(0)?, count.into(), context)
    }
}

/// By now the key's handler has decided on the new line. One candidate makes rustyline call `update` and no more.
impl Completer for Helper {
    type Candidate = String;

    fn complete(&self, _: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        Ok((cursor, vec![String::new()]))
    }

    fn update(&self, line: &mut LineBuffer, _: usize, _: &str, changes: &mut Changeset) {
        if let Some((text, cursor)) = self.0.lock().edit.take() {
            if text != line.as_str() {
                line.replace(0..line.len(), &text, changes);
            }
            line.set_pos(cursor);
        }
    }
}

impl Hinter for Helper {
    type Hint = Hint;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Hint> {
        self.0.lock().hint(line, cursor)
    }
}

impl Highlighter for Helper {
    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.0.lock().announce_paint(line, cursor, kind);
        true
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, default: bool) -> Cow<'b, str> {
        self.0.lock().paint((!default).then_some(prompt)).into()
    }

    fn highlight<'l>(&self, _: &'l str, _: usize) -> Cow<'l, str> {
        std::mem::take(&mut self.0.lock().paint.line).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.0.lock().paint_hint(hint).into()
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let state = self.0.lock();
        let unfinished = state.is_command() && state.shared.vocabulary().is_unfinished(context.input());
        Ok(if unfinished { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}
