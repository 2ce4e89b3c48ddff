//! The items that wait for a blocking handler, and those of its own that wait for its reader.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::items::{Written, has_reader_left};
use crate::data::Data;
use crate::script::context::Output;
use crate::script::value::Failure;
use crate::script::vm::{ApiCall, Raise};

/// It is kept out of the pipes, where each value would take one of mlua's limited references.
#[derive(Default)]
pub(super) struct Backlog {
    /// What came before the handler could start.
    pub input: RefCell<VecDeque<Result<Data, Failure>>>,
    output: RefCell<VecDeque<Written>>,
    /// That of the output.
    weight: Cell<usize>,
}

impl Backlog {
    pub fn weight(&self) -> usize {
        self.weight.get()
    }

    pub fn is_empty(&self) -> bool {
        self.output.borrow().is_empty()
    }

    pub fn push(&self, written: Written) {
        self.weight.update(|weight| weight + written.weight());
        self.output.borrow_mut().push_back(written);
    }

    /// Moves into the pipe as much as that has room for. False if that is nothing.
    pub fn pass_on(&self, call: &ApiCall) -> Result<bool, Failure> {
        let Output::Pipe(pipe) = &call.context().output else { return Ok(false) };
        if has_reader_left(call.context()) {
            self.weight.take();
            self.output.take();
        }
        let before = self.weight();
        while !pipe.is_full() {
            let Some(written) = self.output.borrow_mut().pop_front() else { break };
            self.weight.update(|weight| weight - written.weight());
            written.write(call)?;
        }
        Ok(self.weight() < before)
    }

    /// Passes all of it on, once the handler has returned.
    pub async fn drain(&self, call: &ApiCall) -> Result<(), Raise> {
        while !self.is_empty() {
            if let Some(room) = call.context().backed_up() {
                room.await;
            }
            self.pass_on(call).map_err(Raise::Fail)?;
        }
        Ok(())
    }
}
