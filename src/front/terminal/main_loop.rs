//! The loop of the thread that reads keys: it serves queries, and reads a line whenever none is running.

use std::mem;
use std::sync::Arc;

use super::editor::{Editor, Purpose};
use super::field::{self, Content, ReadOutcome};
use super::inbox::{Phase, Task};
use super::keyboard::Keyboard;
use super::screen::{Feature, Mode};
use super::{TerminalState, events};
use crate::link::{Draft, Ending, Input, Request, Stop};
use crate::text::Text;

pub(super) struct MainLoop {
    pub shared: Arc<TerminalState>,
    pub keyboard: Keyboard,
    pub editor: Editor,
    /// What each open `terminal.raw` has asked for, outermost first.
    pub raw: Vec<Vec<Feature>>,
    /// The size that raw events last told of.
    pub raw_size: (u16, u16),
    /// The half-typed command line.
    draft: Draft,
}

impl MainLoop {
    pub fn new(shared: Arc<TerminalState>) -> Self {
        let (keyboard, editor) = (Keyboard::new(shared.clone()), Editor::new(shared.clone()));
        Self { shared, keyboard, editor, raw: Vec::new(), raw_size: (0, 0), draft: Draft::default() }
    }

    pub fn run(mut self) -> Ending {
        let shared = self.shared.clone();
        self.rest();
        loop {
            let mut inbox = shared.inbox();
            if let Some(ending) = inbox.ending {
                return ending;
            } else if mem::take(&mut inbox.interrupted) {
                if matches!(inbox.phase, Phase::Bound(_)) {
                    inbox.phase = Phase::Ready;
                }
                drop(inbox);
                self.discard_typed_ahead();
                shared.screen().repeat_modes();
            } else if let Some(task) = inbox.tasks.pop_front() {
                if let Task::Query(id, _) = task {
                    (inbox.serving, inbox.withdrawn) = (Some(id), false);
                }
                drop(inbox);
                self.serve(task);
            } else if let Phase::Edited(draft) = inbox.phase.clone() {
                inbox.phase = Phase::Ready;
                drop(inbox);
                self.draft = Draft { cursor: draft.text.floor_char_boundary(draft.cursor), ..draft };
            } else if inbox.phase == Phase::Ready && self.raw.is_empty() {
                drop(inbox);
                self.read_command();
            } else {
                drop(inbox);
                shared.waker.wait(false, None);
            }
        }
    }

    fn read_command(&mut self) {
        let mut draft = mem::take(&mut self.draft);
        let outcome = self.read_line(Purpose::Command, &mut draft);
        let shared = self.shared.clone();
        match outcome {
            ReadOutcome::Accepted => {
                shared.inbox().phase = Phase::Running;
                shared.send(Request::Run { id: shared.next_id(), input: Input::Typed(draft.text) });
                events::intercept_until_prompt(&shared);
            }
            ReadOutcome::End => {
                shared.inbox().phase = Phase::Last;
                shared.lifecycle.close(0, true);
            }
            // No line runs, so this reaches only a script that keeps the engine busy, such as a timer.
            ReadOutcome::Cancelled if draft.text.is_empty() => shared.send(Request::Cancel(Stop::Interrupt)),
            ReadOutcome::Cancelled => {}
            ReadOutcome::Bound(keys) => {
                let id = shared.next_id();
                shared.inbox().phase = Phase::Bound(id);
                shared.send(Request::Key { id, keys, draft: draft.clone() });
                self.draft = draft;
            }
            ReadOutcome::Yielded if shared.lifecycle.is_terminating() => shared.inbox().phase = Phase::Last,
            ReadOutcome::Yielded if shared.inbox().interrupted => shared.screen().keep_panel(),
            ReadOutcome::Yielded => self.draft = draft,
        }
    }

    /// Reads with the line editor, or with a plain field where that cannot run.
    pub fn read_line(&mut self, purpose: Purpose, draft: &mut Draft) -> ReadOutcome {
        // A paste may go on between two calls of the editor, and none of its bytes may raise a signal there.
        self.shared.screen().set_modes(Mode::Keys, &[]);
        let content = if matches!(purpose, Purpose::Command) { Content::Command } else { Content::Answer };
        let edited = self.editor.read(&purpose, draft, &mut self.keyboard);
        let outcome = edited.unwrap_or_else(|| self.read_field(|front| purpose.lead(&front.shared), draft, content));
        self.rest();
        outcome
    }

    /// Turns echo off, and fetches the keys that the editor has read but not used.
    pub fn take_keyboard(&mut self) {
        self.editor.hand_over(&mut self.keyboard);
        self.shared.screen().set_modes(Mode::Keys, &[Feature::Paste]);
    }

    /// Sets the modes that hold while nothing reads keys.
    pub fn rest(&self) {
        let mut screen = self.shared.screen();
        match self.raw.last() {
            Some(features) => screen.set_modes(Mode::Raw, features),
            None if self.shared.facts.interactive => screen.set_modes(Mode::Quiet, &[]),
            None => screen.set_modes(Mode::Found, &[]),
        }
    }

    /// Ctrl-C drops what the terminal holds, so the lines that were pasted behind a command must go too.
    fn discard_typed_ahead(&mut self) {
        self.editor.hand_over(&mut self.keyboard);
        self.keyboard.ahead.clear();
    }
}

impl Drop for MainLoop {
    fn drop(&mut self) {
        let mut screen = self.shared.screen();
        if !screen.has_editor() {
            screen.keep_panel();
        }
        screen.close();
    }
}

impl MainLoop {
    /// Reads a line after `lead`, which is asked for again when it may have changed.
    pub(super) fn read_field(
        &mut self,
        lead: impl Fn(&Self) -> Text,
        draft: &mut Draft,
        content: Content,
    ) -> ReadOutcome {
        self.take_keyboard();
        let screen = self.shared.screen();
        let hidden = content == Content::Secret || (screen.dumb && !screen.echoed());
        drop(screen);
        let show = |main_loop: &Self, draft: &Draft| {
            let nothing = Draft::default();
            let panel = field::panel(&lead(main_loop), if hidden { &nothing } else { draft });
            main_loop.shared.screen().show(panel);
        };
        show(self, draft);
        loop {
            let Some(input) = self.keyboard.next(None) else { return ReadOutcome::Yielded };
            let outcome =
                field::apply(draft, &input, (content == Content::Command).then(|| self.shared.vocabulary()).as_ref());
            if outcome.is_some() || !self.keyboard.has_more() {
                show(self, draft);
            }
            if let Some(outcome) = outcome {
                self.shared.screen().keep_panel();
                return outcome;
            }
        }
    }
}
