//! What the editor knows about the line, beyond what rustyline holds.

use std::sync::Arc;
use std::time::Instant;

use super::Purpose;
use super::bindings::Pressed;
use super::browse::{Browse, Search};
use super::completion::Offer;
use super::sequence_rest::SequenceRest;
use crate::front::terminal::TerminalState;
use crate::front::terminal::field::ReadOutcome;
use crate::front::terminal::keyboard::Input;
use crate::front::terminal::screen::Geometry;
use crate::history::History;
use crate::link::{Draft, EditorSettings, Prompt};
use crate::os::readline::{DRAWS_WITH_CODES, ReadlineCall, ReadlineInterrupter};
use crate::text::Text;

/// Where Unicode's pictures of the ASCII control characters begin.
const PICTURES: u32 = 0x2400;
const DELETE_PICTURE: char = '␡';

pub(super) struct State {
    pub shared: Arc<TerminalState>,
    pub purpose: Purpose,
    pub history: History,
    pub prompt: Option<Arc<Prompt>>,
    pub lead: Text,
    /// As it was when the line began. A new size begins it again.
    pub geometry: Geometry,
    /// The line and the cursor as rustyline last painted them.
    pub line: String,
    pub cursor: usize,
    /// Control characters in the line have been replaced by their pictures.
    spelled: bool,

    pub browse: Option<Browse>,
    pub search: Option<Search>,
    pub offer: Option<Offer>,
    /// The first keys of a script's binding.
    pub sequence: Vec<Pressed>,
    /// The line and cursor that the next `Cmd::Complete` puts in place. No other command can set both.
    /// With an `exit`, they are what the draft is left as.
    pub edit: Option<(String, usize)>,
    /// Why `Cmd::AcceptLine` was given, if not to accept. Unlike `Cmd::Interrupt`, it keeps what is typed ahead.
    pub exit: Option<ReadOutcome>,
    /// While this is set, keys are collected instead of obeyed.
    pub captured: Option<Vec<Input>>,
    /// The bytes of a marked paste whose end has yet to come.
    pub paste: Option<Vec<u8>>,
    pub sequence_rest: SequenceRest,
    pub painted_at: Instant,

    /// Until its first paint.
    pub call: Option<ReadlineCall>,
    pub interrupter: Option<ReadlineInterrupter>,
    pub paint: super::paint::Paint,
}

impl State {
    pub fn new(shared: Arc<TerminalState>, history: History) -> Self {
        let geometry = shared.screen().geometry();
        Self {
            shared,
            geometry,
            purpose: Purpose::Command,
            history,
            prompt: None,
            lead: Text::default(),
            line: String::new(),
            cursor: 0,
            spelled: false,
            browse: None,
            search: None,
            offer: None,
            sequence: Vec::new(),
            edit: None,
            exit: None,
            captured: None,
            paste: None,
            sequence_rest: SequenceRest::default(),
            painted_at: Instant::now(),
            call: None,
            interrupter: None,
            paint: Default::default(),
        }
    }

    pub fn begin(&mut self, purpose: Purpose, history: History, draft: &Draft) {
        if self.is_command() != matches!(purpose, Purpose::Command) {
            self.forget_line();
        }
        self.prompt = self.shared.inbox().prompt.clone();
        self.lead = purpose.lead(&self.shared);
        self.geometry = self.shared.screen().geometry();
        (self.purpose, self.history, self.spelled) = (purpose, history, false);
        (self.line, self.cursor) = self.spell(&draft.text, draft.cursor);
    }

    /// Just before `readline`: returns the lead, the line and the cursor to start it with.
    pub fn enter(&mut self) -> (String, String, usize) {
        (self.call, self.interrupter) = (Some(ReadlineCall::prepare()), None);
        (self.lead.plain().to_owned(), self.line.clone(), self.cursor)
    }

    pub fn forget_line(&mut self) {
        (self.browse, self.search, self.offer) = (None, None, None);
        self.sequence.clear();
    }

    pub fn is_command(&self) -> bool {
        matches!(self.purpose, Purpose::Command)
    }

    /// Whether positions in the history are held, which new entries might shift.
    pub fn is_browsing(&self) -> bool {
        self.browse.is_some() || self.search.is_some()
    }

    pub fn settings(&self) -> EditorSettings {
        self.prompt.as_ref().map(|prompt| prompt.editor).unwrap_or_default()
    }

    /// Rings the bell for a key that can do nothing.
    pub fn alert(&self) {
        if self.settings().alerts {
            self.shared.screen().beep();
        }
    }

    pub fn set_line(&mut self, text: &str, cursor: usize) {
        self.edit = Some(self.spell(text, cursor));
    }

    /// rustyline gives a control character no width, so in its buffer a picture stands in for each.
    pub fn spell(&mut self, text: &str, cursor: usize) -> (String, usize) {
        let picture = |character: char| match character {
            '\x7f' => {
                self.spelled = true;
                DELETE_PICTURE
            }
            '\n' | ' '.. => character,
            '\t' if DRAWS_WITH_CODES => character,
            _ => {
                self.spelled = true;
                char::from_u32(PICTURES + u32::from(character)).unwrap_or(character)
            }
        };
        mapped(text, cursor, picture)
    }

    pub fn draft(&self) -> Draft {
        let original = |character: char| match u32::from(character).checked_sub(PICTURES) {
            Some(code @ 0..0x20) if self.spelled => char::from(code as u8),
            _ if self.spelled && character == DELETE_PICTURE => '\x7f',
            _ => character,
        };
        let (text, cursor) = mapped(&self.line, self.cursor, original);
        Draft { text, cursor, accept: false }
    }
}

fn mapped(text: &str, cursor: usize, mut map: impl FnMut(char) -> char) -> (String, usize) {
    let (before, after) = text.split_at(text.floor_char_boundary(cursor));
    let mut result: String = before.chars().map(&mut map).collect();
    let cursor = result.len();
    result.extend(after.chars().map(map));
    (result, cursor)
}
