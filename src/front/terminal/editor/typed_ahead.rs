//! Passes typed-ahead keys between rustyline, which keeps a buffer to itself, and the keyboard of the other readers.

use std::mem;
use std::time::{Duration, Instant};

use super::{Editor, Purpose};
use crate::front::terminal::field::{self, ReadOutcome};
use crate::front::terminal::keyboard::{Input, Keyboard};
use crate::link::Draft;
use crate::text::Text;

/// A longer gap between keys ends a paste that the terminal has not marked.
const PASTE_GAP: Duration = Duration::from_millis(20);

impl Editor {
    /// Moves the keys in rustyline's buffer to the keyboard's. The only way to get at them is to let it read them.
    pub fn hand_over(&mut self, keyboard: &mut Keyboard) {
        if !mem::take(&mut self.may_hold_keys) || self.rustyline.is_none() {
            return;
        }
        let mut state = self.state.lock();
        let purpose = Purpose::Answer { lead: Text::default(), complete: false };
        state.begin(purpose, self.answers.clone(), &Draft::default());
        state.captured = Some(Vec::new());
        drop(state);
        self.edit(&mut Draft::default(), keyboard);
        self.shared.screen().dismiss();
    }
}

/// Applies the keys that were read before the editor started. rustyline cannot be given them.
pub(super) fn replay(
    draft: &mut Draft,
    keyboard: &mut Keyboard,
    command: Option<&crate::command::Vocabulary>,
    pasting: bool,
) -> Option<ReadOutcome> {
    if mem::take(&mut draft.accept) {
        return Some(ReadOutcome::Accepted);
    }
    while pasting || !keyboard.ahead.is_empty() {
        let input = keyboard.next(Some(Instant::now() + PASTE_GAP)).filter(|input| *input != Input::TimedOut)?;
        if let Some(outcome) = field::apply(draft, &input, command) {
            return Some(outcome);
        }
    }
    None
}

/// What is left of a broken paste must not run as if it had been typed.
pub(super) fn skip_paste(keyboard: &mut Keyboard) {
    while keyboard.read(Some(Instant::now() + PASTE_GAP)).is_some_and(|input| input != Input::TimedOut) {}
}
