//! Keeps from rustyline the lines that it cannot measure, since it counts rows and columns in 16 bits.

use rustyline::Cmd;

use super::{Editor, Purpose, State};
use crate::front::terminal::field::{self, ReadOutcome};
use crate::front::terminal::keyboard::{Input, Keyboard, ctrl, plain, typed};
use crate::front::terminal::screen::{Feature, Mode};
use crate::link::{Draft, Key, KeyCode};
use crate::os::readline::DRAWS_WITH_CODES;

/// The bytes of a line, and so its rows, that rustyline can hold, with room to spare for a prompt and a repeated key.
const MAX_LINE: usize = 50_000;

/// The cells that it can erase on a console, likewise.
const MAX_CELLS: usize = 30_000;

impl State {
    pub fn is_too_long(&self) -> bool {
        !self.can_hold(&self.line)
    }

    pub fn can_hold(&self, line: &str) -> bool {
        let fits_window = || {
            let rows = self.geometry.advance(self.geometry.end_of(self.lead.plain()), line).row + 1;
            rows <= self.geometry.rows && rows * self.geometry.columns <= MAX_CELLS
        };
        line.len() <= MAX_LINE && (DRAWS_WITH_CODES || fits_window())
    }

    /// Refuses a key that would put back too many rows of what was cut. No cut is taller than the tallest line so far.
    pub fn refuse_yank(&self, key: Key, count: usize, in_command_mode: bool) -> Option<Cmd> {
        let yanks = (key.code == KeyCode::Char('y') && (key.ctrl || key.alt))
            || (in_command_mode && matches!(typed(key), Some('p' | 'P' | '.')));
        let overflows = yanks && self.paint.rows + count * self.paint.most_rows > MAX_LINE;
        overflows.then(|| self.alert()).map(|()| Cmd::Noop)
    }
}

impl Editor {
    /// Edits with the keys of a plain field and those of the history. Yields once the line is short enough.
    pub(super) fn edit_long(&mut self, purpose: &Purpose, draft: &mut Draft, keyboard: &mut Keyboard) -> ReadOutcome {
        let mut state = self.state.lock();
        let (history, browse) = (state.history.clone(), state.browse.take());
        drop(state);
        self.hand_over(keyboard);
        let mut state = self.state.lock();
        state.begin(purpose.clone(), history, draft);
        (state.browse, state.search, state.offer) = (browse, None, None);
        self.shared.screen().set_modes(Mode::Keys, &[Feature::Paste]);
        let show = |draft: &Draft| {
            let panel = field::panel(&purpose.lead(&self.shared), draft);
            self.shared.screen().show(panel);
        };
        let outcome = loop {
            if !keyboard.has_more() {
                show(draft);
            }
            let Some(input) = keyboard.next(None) else { break ReadOutcome::Yielded };
            if let Some(by) = history_step(&input, draft) {
                (state.line, state.cursor) = state.spell(&draft.text, draft.cursor);
                state.step(by);
                if let Some(recalled) = state.edit.take() {
                    (state.line, state.cursor) = recalled;
                    *draft = state.draft();
                }
            } else if let Some(outcome) =
                field::apply(draft, &input, state.is_command().then(|| self.shared.vocabulary()).as_ref())
            {
                show(draft);
                self.shared.screen().keep_panel();
                break outcome;
            }
            if draft.text.len() <= MAX_LINE {
                let (spelled, _) = state.spell(&draft.text, 0);
                if state.can_hold(&spelled) {
                    break ReadOutcome::Yielded;
                }
            }
        };
        self.shared.screen().set_modes(Mode::Keys, &[]);
        outcome
    }
}

fn history_step(input: &Input, draft: &Draft) -> Option<isize> {
    let Input::Key(key) = *input else { return None };
    let (before, after) = draft.text.split_at(draft.cursor);
    if key == ctrl('p') || (key == plain(KeyCode::Up) && !before.contains('\n')) {
        Some(-1)
    } else if key == ctrl('n') || (key == plain(KeyCode::Down) && !after.contains('\n')) {
        Some(1)
    } else {
        None
    }
}
