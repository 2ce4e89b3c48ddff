//! Asking the terminal about itself.

use std::time::{Duration, Instant};

use terminfo::{Database, Value};

use super::{Answer, Unanswered};
use crate::front::terminal::MainLoop;
use crate::front::terminal::keyboard::{Input, Report};
use crate::front::terminal::screen::Mode;
use crate::link::Reply;

pub(super) const CURSOR: &str = "\x1b[6n";

/// Nearly every terminal says who it is, and answers in order: one that ignores the first question need not be waited for.
pub(super) const BACKGROUND: &str = "\x1b]11;?\x1b\\\x1b[c";
pub(super) const IDENTITY: &str = "\x1b[c";

const PATIENCE: Duration = Duration::from_millis(400);

impl MainLoop {
    /// Keys that arrive before the answer are kept for whoever reads next.
    pub(super) fn probe(&mut self, question: &str) -> Answer {
        let mut screen = self.shared.screen();
        screen.set_modes(Mode::Raw, self.raw.last().map_or(&[], Vec::as_slice));
        screen.send(question);
        drop(screen);
        let (deadline, mut reply) = (Instant::now() + PATIENCE, Reply::End);
        loop {
            match self.keyboard.read(Some(deadline)).ok_or(Unanswered::Dropped)? {
                Input::Report(Report::Position(x, y)) if question == CURSOR => return Ok(Reply::Position(x, y)),
                Input::Report(Report::Background(red, green, blue)) => reply = Reply::Color(red, green, blue),
                Input::Report(Report::Identity) if question != CURSOR => return Ok(reply),
                Input::TimedOut => return Ok(reply),
                Input::Report(_) => {}
                other => self.keyboard.ahead.push_back(other),
            }
        }
    }
}

pub(super) fn capability(term: &str, name: &str) -> Reply {
    // The library lacks the short names of most function keys.
    let function_key = name.strip_prefix("kf").filter(|number| number.parse::<u8>().is_ok());
    let name = function_key.map_or_else(|| name.to_owned(), |number| format!("key_f{number}"));
    match Database::from_name(term).ok().as_ref().and_then(|database| database.raw(name)) {
        Some(Value::True) => Reply::Flag(true),
        Some(Value::Number(number)) => Reply::Number((*number).into()),
        Some(Value::String(bytes)) => Reply::Text(String::from_utf8_lossy(bytes).into_owned()),
        None => Reply::End,
    }
}
