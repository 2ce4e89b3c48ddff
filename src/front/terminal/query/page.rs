//! Serves a page query: gives the pager the screen, its keys, and the rest of its text as that is wanted.

use std::time::{Duration, Instant};

use super::pager::{Pager, visible_lines};
use super::{Answer, Unanswered};
use crate::front::terminal::MainLoop;
use crate::front::terminal::keyboard::{CTRL_C, ESCAPE, Input};
use crate::front::terminal::screen::{Feature, Mode, ScreenUser};
use crate::link::{KeyCode, Reply, Request};
use crate::text::{ColorDepth, Text};

/// How often a pager that waits for text looks whether the writer has a question.
const QUESTION_INTERVAL: Duration = Duration::from_millis(100);

impl MainLoop {
    pub(super) fn page(&mut self, text: &Text, feed: Option<u64>) -> Answer {
        let text = text.ansi(ColorDepth::TrueColor);
        self.shared.inbox().pager_waits = feed.is_some();
        let dumb = self.shared.screen().dumb;
        let answer = if dumb { self.print_all(text, feed) } else { self.run_pager(&text, feed) };
        self.shared.inbox().pager_waits = false;
        answer
    }

    fn run_pager(&mut self, text: &str, mut feed: Option<u64>) -> Answer {
        let mut pager = Pager::new(text, feed.is_some());
        self.enter_pager();
        let mut has_changed = true;
        let answer = loop {
            pager.fit(&self.shared.screen());
            if let Some(part) = feed.and_then(|feed| self.take_part(feed, pager.wants_more())) {
                feed = feed.filter(|_| !part.is_empty());
                pager.add(&part);
                has_changed = true;
            }
            if feed.is_some() && !self.shared.inbox().tasks.is_empty() {
                self.leave_pager();
                self.serve_meanwhile();
                self.enter_pager();
                has_changed = true;
            }
            if has_changed {
                pager.draw(&mut self.shared.screen());
            }
            let mut input = self.keyboard.next(feed.map(|_| Instant::now() + QUESTION_INTERVAL));
            has_changed = !matches!(input, Some(Input::TimedOut));
            // A fast writer must not keep keys from being read.
            while matches!(input, Some(Input::Stale | Input::TimedOut)) && self.keyboard.has_more() {
                (input, has_changed) = (self.keyboard.next(Some(Instant::now())), true);
            }
            match input {
                None => break Err(Unanswered::Dropped),
                Some(Input::Key(CTRL_C)) => break Err(Unanswered::Cancelled),
                Some(Input::Stale | Input::TimedOut) => {}
                Some(input) if pager.is_typing() => pager.type_search(&input),
                Some(Input::Key(key)) if key == ESCAPE || matches!(key.code, KeyCode::Char('q' | 'Q')) => {
                    break Ok(Reply::Ok);
                }
                Some(Input::Key(key)) => pager.obey(key),
                Some(_) => {}
            }
        };
        self.leave_pager();
        answer
    }

    /// For a terminal that can have no pager.
    fn print_all(&mut self, mut text: String, feed: Option<u64>) -> Answer {
        while !text.is_empty() {
            self.shared.screen().settle(&Text::join(&"\n".into(), visible_lines(&text)));
            let Some(feed) = feed else { break };
            text = loop {
                if self.shared.inbox().must_yield() {
                    return Err(Unanswered::Dropped);
                } else if let Some(part) = self.take_part(feed, true) {
                    break part;
                } else if !self.serve_meanwhile() {
                    self.shared.waker.wait(false, Some(QUESTION_INTERVAL));
                }
            };
        }
        Ok(Reply::Ok)
    }

    /// The writer waits for the reply, so it is never more than one part ahead. The end is taken even if not wanted.
    fn take_part(&self, feed: u64, is_wanted: bool) -> Option<String> {
        let mut inbox = self.shared.inbox();
        let at = inbox.chunks.iter().position(|chunk| chunk.feed == feed && (is_wanted || chunk.data.is_empty()))?;
        let chunk = inbox.chunks.remove(at);
        drop(inbox);
        self.shared.send(Request::Reply { id: chunk.id, reply: Reply::Ok });
        Some(chunk.data)
    }

    fn enter_pager(&mut self) {
        self.take_keyboard();
        self.shared.screen().lend(ScreenUser::Pager);
        self.shared.screen().set_modes(Mode::Keys, &[Feature::Paste, Feature::FullScreen]);
    }

    fn leave_pager(&self) {
        let mut screen = self.shared.screen();
        // A terminal with no second screen goes on from the last row.
        screen.send("\r\x1b[K");
        screen.set_modes(Mode::Keys, &[]);
        screen.take_back();
    }
}
