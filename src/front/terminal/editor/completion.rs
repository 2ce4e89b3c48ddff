//! What Tab does: asks the engine, then inserts, lists or cycles.

use std::time::{Duration, Instant};

use super::{Purpose, State, listing};
use crate::command::Completions;
use crate::link::Request;
use crate::text::{Text, Theme};

/// The engine gives a script's completer one second.
const PATIENCE: Duration = Duration::from_millis(1200);

/// The candidates, for as long as Tab is pressed again and again.
pub(super) struct Offer {
    completions: Completions,
    /// The line and cursor that they complete.
    line: String,
    cursor: usize,
    cycles: bool,
    /// The page of the list, or the candidate on the line. One past the last candidate is the line as it was.
    at: usize,
}

impl Offer {
    pub fn rows(&self, theme: &Theme, room: (usize, usize)) -> Vec<Text> {
        if self.cycles { Vec::new() } else { listing::page(&self.completions, self.at, theme, room) }
    }

    fn with(&self, replacement: &str) -> (String, usize) {
        let span = &self.completions.span;
        ([&self.line[..span.start], replacement, &self.line[span.end..]].concat(), span.start + replacement.len())
    }
}

impl State {
    /// Returns whether the key did anything.
    pub fn complete(&mut self, backward: bool) -> bool {
        let (mut offer, is_new) = match self.offer.take() {
            Some(offer) => (offer, false),
            None => {
                let Some(completions) = self.fetch() else { return false };
                let (cycles, line) = (self.settings().cycle, self.line.clone());
                let at = if cycles { completions.candidates.len() } else { 0 };
                (Offer { completions, line, cursor: self.cursor, cycles, at }, true)
            }
        };
        let turn = |at: usize, count: usize| (at + if backward { count - 1 } else { 1 }) % count;
        let edit = match &offer.completions.candidates[..] {
            [] => return false,
            [only] => {
                let (mut line, mut cursor) = offer.with(&only.replacement);
                if !only.partial && self.is_command() {
                    if !line[cursor..].starts_with(' ') {
                        line.insert(cursor, ' ');
                    }
                    cursor += 1;
                }
                self.set_line(&line, cursor);
                return true;
            }
            several if offer.cycles => {
                offer.at = turn(offer.at, several.len() + 1);
                let candidate = several.get(offer.at).map(|candidate| offer.with(&candidate.replacement));
                candidate.or_else(|| Some((offer.line.clone(), offer.cursor)))
            }
            _ if is_new => offer.completions.common.as_ref().map(|common| offer.with(common)),
            _ => {
                let room = self.room_below(&self.shared.screen());
                offer.at = turn(offer.at, listing::page_count(&offer.completions, room));
                None
            }
        };
        if let Some((line, cursor)) = edit {
            self.set_line(&line, cursor);
        }
        self.offer = Some(offer);
        true
    }

    /// Puts back the line as it was before the first Tab, if candidates are being cycled through.
    pub fn undo_cycle(&mut self) -> bool {
        self.edit = self.offer.take_if(|offer| offer.cycles).map(|offer| (offer.line, offer.cursor));
        self.edit.is_some()
    }

    fn fetch(&self) -> Option<Completions> {
        let wanted = match self.purpose {
            Purpose::Command => self.settings().completion,
            Purpose::Answer { complete, .. } => complete,
        };
        if !wanted {
            return None;
        }
        let shared = &self.shared;
        let (id, deadline) = (shared.next_id(), Instant::now() + PATIENCE);
        let columns = shared.screen().geometry().columns;
        shared.screen().stand_in_for_editor(true);
        shared.send(Request::Complete { id, line: self.line.clone(), cursor: self.cursor });
        let answer = loop {
            let mut inbox = shared.inbox();
            let answer = inbox.completed.take().filter(|(answered, _)| *answered == id);
            if answer.is_some() || inbox.must_yield() || Instant::now() >= deadline {
                break answer.map(|(_, completions)| completions);
            }
            drop(inbox);
            shared.waker.wait(false, Some(deadline.saturating_duration_since(Instant::now())));
        };
        let mut screen = shared.screen();
        screen.stand_in_for_editor(false);
        screen.set_editor_waiting(self.interrupter);
        if shared.inbox().must_yield() || screen.geometry().columns != columns {
            screen.stop_editor();
        }
        drop(screen);
        let declared = || Some(self.prompt.as_ref()?.vocabulary.complete_without_scripts(&self.line, self.cursor));
        let completions = answer.or_else(|| declared().filter(|_| self.is_command()))?;
        self.line.get(completions.span.clone()).is_some().then_some(completions)
    }
}
