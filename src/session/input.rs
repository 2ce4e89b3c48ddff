//! A session's standard input: lines of commands, or else bytes that are decoded only when they are read as lines.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::{InputLoan, LogLevel, Session};
use crate::line::MAX_LINE;
use crate::link::{Event, Query, Reply};
use crate::text::{self, InputLine, Unread};

const FETCH_AHEAD: usize = 512;

/// Input is fetched in batches, and a batch is kept even if the command that asked for it has gone.
#[derive(Default)]
pub(super) struct Input {
    unread: RefCell<Unread>,
    /// How many batches of bytes have been added to `unread`.
    batches: Cell<u64>,
    /// Commands, or what a client sends that knows only lines. These come after `unread`.
    lines: RefCell<VecDeque<InputLine>>,
    /// What `io.read` has left of the lines that were typed for it.
    unread_answers: RefCell<Unread>,
    pub asked: Cell<Option<u64>>,
    pub ended: Cell<bool>,
    warned: Cell<bool>,
    carries_commands: Cell<bool>,
    loan: RefCell<Option<Rc<InputLoan>>>,
}

impl Session {
    pub(super) fn receive_input(&self, reply: Reply) {
        let input = &self.queries.input;
        input.asked.set(None);
        match reply {
            Reply::Lines(lines) => input.lines.borrow_mut().extend(lines),
            Reply::Bytes(bytes) => {
                input.unread.borrow_mut().push(&bytes);
                input.batches.update(|batches| batches + 1);
            }
            Reply::Failed(why) => {
                self.log(LogLevel::Error, &why.into());
                input.ended.set(true);
            }
            _ => input.ended.set(true),
        }
    }

    /// From now on standard input is the shell's, and no question may read it.
    pub fn take_commands_from_input(&self) {
        self.queries.input.carries_commands.set(true);
    }

    pub fn has_input_for_commands(&self) -> bool {
        self.facts().stdin && !self.queries.input.carries_commands.get()
    }

    pub fn unread_input(&self) -> &RefCell<Unread> {
        &self.queries.input.unread
    }

    pub fn unread_answers(&self) -> &RefCell<Unread> {
        &self.queries.input.unread_answers
    }

    pub fn lend_input(&self) -> Rc<InputLoan> {
        self.queries.input.loan.borrow_mut().insert(Rc::default()).clone()
    }

    /// Each reader calls this first, or it would skip what is on its way to a program.
    pub async fn recall_input(&self) {
        let loan = self.queries.input.loan.borrow().clone();
        if let Some(loan) = loan {
            loan.recall().await;
        }
    }

    /// Whether all that is left of the input is still with the front, which is not reading it.
    pub fn holds_no_input(&self) -> bool {
        let input = &self.queries.input;
        input.unread.borrow().is_empty() && input.lines.borrow().is_empty() && input.asked.get().is_none()
    }

    fn is_input_over(&self) -> bool {
        self.queries.input.ended.get() || !self.facts().stdin
    }

    fn ask_for_input(&self) {
        let input = &self.queries.input;
        if !self.is_input_over() && input.asked.get().is_none() {
            let id = self.queries.id();
            input.asked.set(Some(id));
            self.send(Event::Query { id, query: Query::Input { bytes: !input.carries_commands.get() } });
        }
    }

    /// Waits until there are new bytes or decoded lines. False at the end of the input.
    async fn await_input(&self) -> bool {
        let input = &self.queries.input;
        let before = input.batches.get();
        let has_come = || input.batches.get() != before || !input.lines.borrow().is_empty();
        let is_settled = || {
            if !has_come() {
                self.ask_for_input();
            }
            (has_come() || self.is_input_over()).then_some(())
        };
        self.queries.replied.until(is_settled).await;
        has_come()
    }

    /// Adds to the [unread input](Self::unread_input). False at its end.
    pub async fn fetch_input(&self) -> Result<bool, String> {
        let (input, has_more) = (&self.queries.input, self.await_input().await);
        let Some(line) = input.lines.borrow_mut().pop_front() else { return Ok(has_more) };
        let line = self.accept_line(line)? + "\n";
        let mut unread = input.unread.borrow_mut();
        unread.settle_as_bytes();
        unread.push(line.as_bytes());
        Ok(true)
    }

    /// The next line of standard input. The error is for one that is too long.
    pub async fn read_line(&self) -> Option<Result<String, String>> {
        self.recall_input().await;
        let (input, mut is_all) = (&self.queries.input, false);
        loop {
            if let Some(line) = self.next_decoded_line() {
                return Some(self.accept_line(line));
            }
            if let Some(line) = input.unread.borrow_mut().take_line(is_all, MAX_LINE) {
                return line.map(|line| self.accept_line(line.content));
            }
            // Bytes that stop short of a line end are not continued by decoded lines.
            is_all = !self.await_input().await || !input.lines.borrow().is_empty();
        }
    }

    /// What [`read_line`](Self::read_line) would give, if that is sure to be at hand.
    pub fn ready_line(&self) -> Option<Result<String, String>> {
        if self.queries.input.loan.borrow().is_some() {
            return None;
        }
        self.next_decoded_line().map(|line| self.accept_line(line))
    }

    /// A line that the front has decoded, if that is next.
    fn next_decoded_line(&self) -> Option<InputLine> {
        let input = &self.queries.input;
        let line = input.lines.borrow_mut().pop_front_if(|_| input.unread.borrow().is_empty())?;
        // Commands in bulk are fetched ahead, so that they never wait. Nothing else is read before it is needed.
        if input.carries_commands.get() && input.lines.borrow().len() == FETCH_AHEAD {
            self.ask_for_input();
        }
        Some(line)
    }

    /// Warns once of a guessed encoding.
    pub fn accept_line(&self, line: InputLine) -> Result<String, String> {
        match line {
            InputLine::Text(line) => Ok(line),
            InputLine::Guessed(line) => {
                if !self.queries.input.warned.replace(true) {
                    self.log(LogLevel::Warn, &text::guess_warning("standard input").into());
                }
                Ok(line)
            }
            InputLine::TooLong => Err("a line of standard input is longer than the limit of 1 MiB".into()),
        }
    }
}
