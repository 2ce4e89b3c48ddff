//! The line editor, on rustyline.
//!
//! rustyline edits and draws the line. Whatever would send it into a loop of its own, where it takes no output
//! (searching, listing, cycling), is kept here as [`State`] and drawn under the line instead.

mod bindings;
mod browse;
mod completion;
mod helper;
mod keys;
mod listing;
mod long_line;
mod paint;
mod paste;
mod sequence_rest;
mod state;
mod typed_ahead;
mod waking;

use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use helper::Helper;
use parking_lot::Mutex;
use rustyline::config::{BellStyle, Configurer};
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, EditMode, Event, EventHandler};
use state::State;
use waking::Waking;

use super::TerminalState;
use super::field::ReadOutcome;
use super::keyboard::Keyboard;
use super::screen::{HUNG_UP, ScreenUser};
use crate::history::{History, Settings};
use crate::link::{Draft, Stream};
use crate::os::{readline, terminal};
use crate::text::Text;

/// How long the rest of an escape sequence may take.
const SEQUENCE_MILLIS: u16 = 40;

type Rustyline = rustyline::Editor<Helper, MemHistory>;

#[derive(Clone)]
pub(super) enum Purpose {
    Command,
    Answer { lead: Text, complete: bool },
}

impl Purpose {
    /// What stands before the typed text.
    pub fn lead(&self, shared: &TerminalState) -> Text {
        match self {
            Self::Command => {
                shared.inbox().prompt.as_ref().map(|prompt| prompt.text.visible_lines()).unwrap_or_default()
            }
            Self::Answer { lead, .. } => lead.clone(),
        }
    }
}

pub(super) struct Editor {
    shared: Arc<TerminalState>,
    state: Arc<Mutex<State>>,
    rustyline: Option<Rustyline>,
    waking: Waking,
    /// Why rustyline last failed, unless it has worked since.
    failure: Option<String>,
    /// Answers are browsed like commands, but never saved.
    answers: History,
    /// rustyline may have read past the last line that it returned.
    may_hold_keys: bool,
}

impl Editor {
    pub fn new(shared: Arc<TerminalState>) -> Self {
        let answers = History::new(Settings { file: None, ..Settings::default() });
        let state = Arc::new(Mutex::new(State::new(shared.clone(), answers.clone())));
        Self { shared, state, rustyline: None, waking: Waking::Undecided, failure: None, answers, may_hold_keys: false }
    }

    /// Reads a line, going on from `draft`. `None` if rustyline cannot work on this terminal, or has failed.
    pub fn read(&mut self, purpose: &Purpose, draft: &mut Draft, keyboard: &mut Keyboard) -> Option<ReadOutcome> {
        let command = matches!(purpose, Purpose::Command);
        let history = if command { self.shared.lifecycle.link.history() } else { self.answers.clone() };
        if history.is_loaded() && !self.state.lock().is_browsing() {
            history.merge();
        }
        let mut pasting = false;
        let outcome = loop {
            self.rustyline = self.rustyline.take().or_else(|| self.build());
            self.rustyline.as_ref()?;
            let early =
                typed_ahead::replay(draft, keyboard, command.then(|| self.shared.vocabulary()).as_ref(), pasting);
            self.state.lock().begin(purpose.clone(), history.clone(), draft);
            if let Some(outcome) = early {
                let line = self.state.lock().final_text();
                self.shared.screen().settle(&line);
                break outcome;
            }
            let is_too_long = self.state.lock().is_too_long();
            let outcome =
                if is_too_long { self.edit_long(purpose, draft, keyboard) } else { self.edit(draft, keyboard)? };
            pasting = !keyboard.ahead.is_empty();
            if outcome != ReadOutcome::Yielded
                || self.shared.inbox().must_yield()
                || self.shared.lifecycle.is_terminating()
            {
                break outcome;
            }
        };
        if outcome == ReadOutcome::Accepted && !command {
            self.answers.add(&draft.text);
        }
        if outcome != ReadOutcome::Yielded || !command {
            self.state.lock().forget_line();
        }
        Some(outcome)
    }

    /// One call of `readline`. `None` if it fails.
    fn edit(&mut self, draft: &mut Draft, keyboard: &mut Keyboard) -> Option<ReadOutcome> {
        let result = catch_unwind(AssertUnwindSafe(|| self.readline()))
            .unwrap_or_else(|_| Err(io::Error::other("it panicked").into()));
        let last_failure = self.failure.take();
        let mut state = self.state.lock();
        if let Some(left) = state.edit.take() {
            (state.line, state.cursor) = left;
        }
        *draft = state.draft();
        keyboard.ahead.extend(state.captured.take().into_iter().flatten());
        let (exit, paste) = (state.exit.take(), state.paste.take());
        drop(state);
        let mut screen = self.shared.screen();
        let expected = matches!(result, Ok(_) | Err(ReadlineError::Eof)) || screen.editor_is_stopping();
        let outcome = match &result {
            Ok(_) => exit.unwrap_or(ReadOutcome::Accepted),
            Err(ReadlineError::Eof) => ReadOutcome::End,
            Err(ReadlineError::Interrupted) if !expected => ReadOutcome::Cancelled,
            Err(_) => ReadOutcome::Yielded,
        };
        let moved_to_end = matches!(result, Ok(_) | Err(ReadlineError::Interrupted));
        screen.editor_returned(moved_to_end, !matches!(outcome, ReadOutcome::Yielded | ReadOutcome::Bound(_)));
        if !expected {
            // The printer may have been used after rustyline stopped listening, and would never be answered.
            (self.rustyline, self.waking) = (None, Waking::Undecided);
        }
        match result {
            Ok(_) | Err(ReadlineError::Eof | ReadlineError::Interrupted) => {
                drop(screen);
                if let Some(begun) = paste {
                    keyboard.finish_paste(begun);
                }
            }
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                let warning = Text::styled("warning:", screen.theme.style("WARNING"));
                screen.settle(&(warning + " skipped input that is not UTF-8"));
                drop(screen);
                if paste.is_some() {
                    typed_ahead::skip_paste(keyboard);
                }
            }
            // An unblocking that came late.
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::Interrupted => {}
            Err(_) if terminal::Settings::current().is_none() => self.shared.lifecycle.terminate(HUNG_UP),
            Err(error) => {
                let why = self.failure.insert(error.to_string());
                if last_failure.as_ref() != Some(why) {
                    let warning = Text::styled("warning:", screen.theme.style("WARNING"));
                    screen.settle(
                        &(warning + format!(" the line editor failed, so only basic keys work: {why}").as_str()),
                    );
                }
                return None;
            }
        }
        Some(outcome)
    }

    fn readline(&mut self) -> rustyline::Result<String> {
        let Some(rustyline) = &mut self.rustyline else { return Err(ReadlineError::Eof) };
        self.waking.update(rustyline, &self.shared)?;
        let mut screen = self.shared.screen();
        screen.lend(ScreenUser::Editor);
        screen.reclaim_signals();
        drop(screen);
        let mut state = self.state.lock();
        rustyline.set_edit_mode(if state.settings().vi { EditMode::Vi } else { EditMode::Emacs });
        // Setting the mode has reset it.
        rustyline.set_keyseq_timeout(Some(SEQUENCE_MILLIS));
        let (lead, line, cursor) = state.enter();
        drop(state);
        let result = rustyline.readline_with_initial(&lead, line.split_at(cursor));
        self.may_hold_keys = readline::READS_AHEAD && result.is_ok();
        result.map_err(readline::portable_error)
    }

    fn build(&self) -> Option<Rustyline> {
        let screen = self.shared.screen();
        let behavior = match () {
            () if screen.dumb => return None,
            () if screen.shows(Stream::Stdout) => Behavior::Stdio,
            () if screen.device.is_controlling_terminal() => Behavior::PreferTerm,
            () => return None,
        };
        let mut config = Config::builder()
            .behavior(behavior)
            // The highlighter is how the prompt is drawn, with colours or without.
            .color_mode(ColorMode::Forced)
            .completion_type(CompletionType::List)
            .bell_style(BellStyle::None)
            .grapheme_cluster_mode(screen.graphemes);
        // It would turn the one write of each key into three.
        config.enable_synchronized_output(false);
        let mut rustyline = Rustyline::with_history(config.build(), MemHistory::new()).ok()?;

        rustyline.set_helper(Some(Helper(self.state.clone())));
        rustyline.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(Helper(self.state.clone()))));
        Some(rustyline)
    }
}
