//! What the handler of a Rust command gets.

use std::any::{Any, type_name};
use std::cell::RefCell;

use mlua::Value;
use serde::de::DeserializeOwned;

use super::arguments::from_lua;
use super::environment::lend_state;
use crate::command::field_name;
use crate::script::context::Output;
use crate::script::value::Failure;
use crate::script::vm::ApiCall;
use crate::session::{Chunk, LogLevel};
use crate::task::{Siblings, poll_siblings};
use crate::text::Text;

/// One run of a [`Command`](crate::Command): its arguments, its session, and the host's lent state.
pub struct Call<'a> {
    call: &'a ApiCall,
    state: RefCell<Option<&'a mut dyn Any>>,
}

impl<'a> Call<'a> {
    pub(super) fn new(call: &'a ApiCall, state: Option<&'a mut dyn Any>) -> Self {
        Self { call, state: RefCell::new(state) }
    }

    /// Runs other work in the middle of the handler, which has no hold on the lent state meanwhile.
    fn give_way(&self, work: impl FnOnce()) {
        match &mut *self.state.borrow_mut() {
            Some(state) => lend_state(self.call.runtime(), *state, work),
            None => work(),
        }
    }

    /// The later commands of its pipeline could otherwise read nothing until the handler returns.
    fn run_readers(&self) {
        if matches!(self.call.context().output, Output::Pipe(_)) {
            self.give_way(|| _ = poll_siblings(Siblings::All));
        }
    }

    fn field<T: DeserializeOwned>(&self, position: usize, name: &str) -> Result<T, Failure> {
        let table = self.call.arg(position).as_table();
        let value = table.and_then(|table| table.raw_get::<Value>(field_name(name)).ok()).unwrap_or_default();
        from_lua(self.call.lua(), value)
            .map_err(|error| Failure::new(format!("cannot read '{name}' as {}: {error}", type_name::<T>())))
    }

    /// The converted value of a parameter. Ask for an `Option` if it is optional, and a `Vec` if it is a list.
    ///
    /// # Errors
    /// If the value does not fit `T`.
    pub fn arg<T: DeserializeOwned>(&self, name: &str) -> Result<T, Failure> {
        self.field(1, name)
    }

    /// The value of an option, by its first long name or else its short one. A flag is a `bool`, or a count.
    ///
    /// # Errors
    /// If the value does not fit `T`.
    pub fn opt<T: DeserializeOwned>(&self, name: &str) -> Result<T, Failure> {
        self.field(2, name)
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
    /// If the output goes to a file that cannot be written.
    pub fn print(&self, line: impl Into<Text>) -> Result<(), Failure> {
        self.call.context().print(Chunk::Styled(&(line.into() + Text::from("\n"))))?;
        if self.call.context().backed_up().is_some() {
            self.run_readers();
        }
        Ok(())
    }

    /// Logs a message to the session that runs the command.
    pub fn log(&self, level: LogLevel, message: impl Into<Text>) {
        self.call.context().log(level, message.into());
    }

    /// Whether the command should stop: it was cancelled, it has timed out, the shell is ending, or the next command of
    /// its pipeline has left. Rust code cannot be interrupted, so long work should ask.
    pub fn is_cancelled(&self) -> bool {
        self.give_way(|| self.call.frame.heed_interrupter());
        self.run_readers();
        self.call.frame.is_cancelled()
    }

    /// The id of the session that runs the command, as in `shell.session.id`.
    pub fn session_id(&self) -> u64 {
        self.call.session().id
    }
}
