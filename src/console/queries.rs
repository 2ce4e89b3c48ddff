//! Asking a front for something and waiting for the reply, lines of standard input included.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{LogLevel, Session};
use crate::session::{Event, Query, Reply};
use crate::task::Signal;
use crate::text::{self, InputLine};

const FETCH_AHEAD: usize = 512;

#[derive(Default)]
pub(super) struct Queries {
    next_id: Cell<u64>,
    open: RefCell<FxHashMap<u64, Option<Reply>>>,
    replied: Signal,
    input: Input,
}

/// Lines are fetched in batches, and a batch is kept even if the command that asked for it has gone.
#[derive(Default)]
struct Input {
    lines: RefCell<VecDeque<InputLine>>,
    asked: Cell<Option<u64>>,
    ended: Cell<bool>,
    warned: Cell<bool>,
    carries_commands: Cell<bool>,
}

impl Queries {
    fn id(&self) -> u64 {
        self.next_id.update(|id| id + 1);
        self.next_id.get()
    }

    pub fn abandon(&self) {
        self.input.ended.set(true);
        self.open.borrow_mut().values_mut().for_each(|reply| *reply = Some(Reply::End));
        self.replied.notify();
    }
}

/// Withdraws its query if it is dropped before the reply came.
struct Open<'a>(&'a Session, u64);

impl Drop for Open<'_> {
    fn drop(&mut self) {
        if let Some(None) = self.0.queries.open.borrow_mut().remove(&self.1) {
            self.0.send(Event::Withdraw { id: self.1 });
        }
    }
}

impl Session {
    /// `Reply::End` where there is no keyboard.
    pub async fn query(&self, query: Query) -> Reply {
        if !self.facts().keyboard {
            return Reply::End;
        }
        let queries = &self.queries;
        let open = Open(self, queries.id());
        queries.open.borrow_mut().insert(open.1, None);
        self.send(Event::Query { id: open.1, query });
        queries.replied.until(|| queries.open.borrow().get(&open.1)?.clone()).await
    }

    /// A reply that nobody waits for is ignored.
    pub fn reply(&self, id: u64, reply: Reply) {
        let Queries { open, replied, input, .. } = &self.queries;
        if input.asked.get() == Some(id) {
            input.asked.set(None);
            match reply {
                Reply::Lines(lines) => input.lines.borrow_mut().extend(lines),
                Reply::Failed(why) => {
                    self.log(LogLevel::Error, &why.into());
                    input.ended.set(true);
                }
                _ => input.ended.set(true),
            }
        } else if let Some(slot) = open.borrow_mut().get_mut(&id) {
            *slot = Some(reply);
        }
        replied.notify();
    }

    /// From now on standard input is the shell's, and no question may read it.
    pub fn take_commands_from_input(&self) {
        self.queries.input.carries_commands.set(true);
    }

    pub fn has_input_for_commands(&self) -> bool {
        self.facts().stdin && !self.queries.input.carries_commands.get()
    }

    /// The next line of standard input. The error is for one that is too long.
    pub async fn read_line(&self) -> Option<Result<String, String>> {
        let Queries { replied, input, .. } = &self.queries;
        let next = || {
            let line = input.lines.borrow_mut().pop_front();
            let is_over = input.ended.get() || !self.facts().stdin;
            // Commands in bulk are fetched ahead, so that they never wait. Nothing else is read before it is needed.
            let runs_low = input.carries_commands.get() && input.lines.borrow().len() == FETCH_AHEAD;
            if !is_over && (line.is_none() || runs_low) && input.asked.get().is_none() {
                let id = self.queries.id();
                input.asked.set(Some(id));
                self.send(Event::Query { id, query: Query::Input });
            }
            (line.is_some() || is_over).then_some(line)
        };
        Some(match replied.until(next).await? {
            InputLine::Text(line) => Ok(line),
            InputLine::Guessed(line) => {
                if !input.warned.replace(true) {
                    self.log(LogLevel::Warn, &text::guess_warning("standard input").into());
                }
                Ok(line)
            }
            InputLine::TooLong => Err("a line of standard input is longer than the limit of 1 MiB".into()),
        })
    }
}
