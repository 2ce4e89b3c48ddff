//! Drops the rest of an escape sequence. rustyline gives up at the first byte that it does not know, and reads what
//! follows as typed. It does not say how far it got, so the rest is known by its form and by coming at once.

use std::time::{Duration, Instant};

use rustyline::{KeyCode as Code, KeyEvent, Modifiers};

use super::SEQUENCE_MILLIS;

/// How the sequences of keys end. Any other letter right after an unknown sequence is taken as typed.
const KEY_ENDINGS: &str = "~uABCDEFHPQRS";

#[derive(Clone, Copy)]
enum Part {
    /// The sequence may be complete already.
    Unknown,
    Parameters,
    /// A terminal's answer in words, such as its colour or its name.
    Text,
}

/// What may still come of a sequence, and when its last byte came.
#[derive(Default)]
pub(super) struct SequenceRest(Option<(Part, Instant)>);

impl SequenceRest {
    /// Whether the key belongs to a sequence. It is `counted` if vi has taken the digits before it for a count.
    pub fn takes(&mut self, event: KeyEvent, counted: bool) -> bool {
        let patience = Duration::from_millis(SEQUENCE_MILLIS.into());
        let part = self.0.take().filter(|(_, at)| at.elapsed() < patience).map(|(part, _)| part);
        let next = match (part, event) {
            (_, KeyEvent(Code::UnknownEscSeq, _)) => Some(Part::Unknown),
            (
                Some(Part::Text),
                KeyEvent(Code::Char('\\'), Modifiers::ALT) | KeyEvent(Code::Char('G'), Modifiers::CTRL),
            ) => None,
            (Some(part), KeyEvent(Code::Char(character), Modifiers::NONE)) => match (part, character) {
                (Part::Text, _) => Some(Part::Text),
                (_, '0'..='?') | (Part::Parameters, ' '..='/') => Some(Part::Parameters),
                (Part::Parameters, '@'..='~') => None,
                _ => return counted || KEY_ENDINGS.contains(character),
            },
            _ => return false,
        };
        self.0 = next.map(|part| (part, Instant::now()));
        true
    }

    /// For after the keys that also open a terminal's answer.
    pub fn expect_text(&mut self) {
        self.0 = Some((Part::Text, Instant::now()));
    }
}
