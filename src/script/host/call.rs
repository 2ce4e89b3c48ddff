//! What the handler of a Rust command gets.

use std::any::{Any, type_name};
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use super::backlog::Backlog;
use super::environment::lend_state;
use super::exchange::Exchange;
use super::items::Written;
use super::piping::Pace;
use crate::script::value::Failure;
use crate::script::vm::ApiCall;
use crate::session::LogLevel;
use crate::text::Text;

/// One run of a [`Command`](crate::Command): its arguments, its session, and the host's lent state.
pub struct Call<'a> {
    pub(super) call: &'a ApiCall,
    state: RefCell<Option<&'a mut dyn Any>>,
    pub(super) pace: Pace,
    /// Only a blocking handler has one.
    pub(super) backlog: Option<&'a Backlog>,
    /// Only an async handler has one, which is filled if it asks for its context.
    pub(super) exchange: Option<&'a OnceCell<Arc<Exchange>>>,
}

impl<'a> Call<'a> {
    pub(super) fn new(call: &'a ApiCall, state: Option<&'a mut dyn Any>) -> Self {
        Self { call, state: RefCell::new(state), pace: Pace::default(), backlog: None, exchange: None }
    }

    /// Runs other work in the middle of the handler, which has no hold on the lent state meanwhile.
    pub(super) fn give_way<T>(&self, work: impl FnOnce() -> T) -> T {
        match &mut *self.state.borrow_mut() {
            Some(state) => lend_state(self.call.runtime(), *state, work),
            None => work(),
        }
    }

    pub(super) fn heed_interrupter(&self) {
        self.give_way(|| self.call.frame.heed_interrupter());
    }

    /// The state that was lent with [`Shell::poll_with`](crate::Shell::poll_with) or
    /// [`Shell::eval_with`](crate::Shell::eval_with).
    ///
    /// # Errors
    /// If no state of this type is lent.
    pub fn state<S: Any>(&mut self) -> Result<&mut S, Failure> {
        let state = self.state.get_mut().as_mut().and_then(|state| state.downcast_mut());
        state.ok_or_else(|| Failure::new(format!("the host has not lent its {}", type_name::<S>())))
    }

    /// Prints a line, as Lua's `print` does.
    ///
    /// # Errors
    /// If the reader has left, the output goes to a file that cannot be written, or the grace period of a cancel is over.
    pub fn print(&self, line: impl Into<Text>) -> Result<(), Failure> {
        self.check_reader()?;
        self.write(Written::line(line.into()))
    }

    /// Logs a message to the session that runs the command.
    pub fn log(&self, level: LogLevel, message: impl Into<Text>) {
        self.call.context().log(level, message.into());
    }

    /// Whether the command should stop: it was cancelled, it has timed out, the shell is ending, or the next command of
    /// its pipeline has left. Rust code cannot be interrupted, so long work should ask.
    pub fn is_cancelled(&self) -> bool {
        self.heed_interrupter();
        // A failure to write comes up again when the handler has returned.
        _ = self.run_readers();
        self.pace.knows_of_cancel.set(self.call.frame.is_cancelled());
        self.pace.knows_of_cancel.get()
    }

    /// The id of the session that runs the command, as in `shell.session.id`.
    pub fn session_id(&self) -> u64 {
        self.call.session().id
    }
}
