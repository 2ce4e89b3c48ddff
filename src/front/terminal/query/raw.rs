//! Raw keys, mouse, focus and paste, for a script that reads them itself.

use std::time::{Duration, Instant};

use super::{Answer, Unanswered, probe};
use crate::front::stdio;
use crate::front::terminal::MainLoop;
use crate::front::terminal::keyboard::{CTRL_C, Input};
use crate::front::terminal::screen::Feature;
use crate::link::{RawEvent, Reply};

impl MainLoop {
    pub(super) fn begin_raw(&mut self, mouse: bool, focus: bool) -> Answer {
        self.editor.hand_over(&mut self.keyboard);
        let wanted = [(Feature::Paste, true), (Feature::Mouse, mouse), (Feature::Focus, focus)];
        self.raw.push(wanted.into_iter().filter_map(|(feature, on)| on.then_some(feature)).collect());
        self.raw_size = stdio::size();
        Ok(Reply::Ok)
    }

    pub(super) fn next_raw(&mut self, timeout: Option<Duration>) -> Answer {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        loop {
            let (columns, rows) = stdio::size();
            if std::mem::replace(&mut self.raw_size, (columns, rows)) != (columns, rows) {
                return Ok(Reply::Raw(RawEvent::Resize { columns, rows }));
            }
            return Ok(Reply::Raw(match self.keyboard.next(deadline).ok_or(Unanswered::Dropped)? {
                Input::Key(CTRL_C) => return Err(Unanswered::Cancelled),
                Input::Key(key) => RawEvent::Key { key: key.to_string() },
                Input::Paste(text) => RawEvent::Paste { text },
                Input::Pointer(event) => event,
                Input::TimedOut => return Ok(Reply::End),
                Input::Report(_) | Input::Stale => continue,
            }));
        }
    }

    pub(super) fn end_raw(&mut self) {
        let had_pointer = self.raw.pop().is_some_and(|features| features != [Feature::Paste]);
        if had_pointer && self.raw.is_empty() && !self.shared.screen().dumb {
            // Reports that are on their way would reach the prompt as text. They all come before this answer.
            let _ = self.probe(probe::IDENTITY);
            self.keyboard.ahead.retain(|input| !matches!(input, Input::Pointer(_)));
        }
        self.rest();
    }
}
