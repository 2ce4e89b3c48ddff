//! The programs of `io.popen` that a script has not closed, whose work and output must not be lost for that.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Duration;

use super::runtime::Runtime;
use crate::script::app::IoDefaults;
use crate::script::context::Context;
use crate::task::{Notifier, Reason, race};

/// How far an open program has got.
pub(in crate::script) struct OpenProgram {
    /// Stands for the run of the handler that opened it, and is gone once that has ended.
    command: RefCell<Option<Weak<IoDefaults>>>,
    /// How long its command waits for it, if the script has dropped the handle.
    patience: Duration,
    is_released: Cell<bool>,
    is_done: Cell<bool>,
    changed: Notifier,
}

#[derive(Default)]
pub(in crate::script) struct OpenPrograms(RefCell<Vec<Rc<OpenProgram>>>);

impl OpenProgram {
    /// The script will not use it again.
    pub fn release(&self) {
        self.is_released.set(true);
        self.changed.notify();
    }

    pub async fn released(&self) {
        self.changed.until(|| self.is_released.get().then_some(())).await;
    }

    /// It has ended, and its output is passed on.
    pub fn mark_done(&self) {
        self.is_done.set(true);
        self.release();
    }

    pub fn has_outlived_command(&self) -> bool {
        self.command.borrow().is_none()
    }

    async fn done(&self) {
        self.changed.until(|| self.is_done.get().then_some(())).await;
    }

    fn belongs_to(&self, context: &Context) -> bool {
        self.command.borrow().as_ref().is_some_and(|command| command.as_ptr() == Rc::as_ptr(&context.io_defaults))
    }
}

impl OpenPrograms {
    pub fn add(&self, opener: &Context, patience: Duration) -> Rc<OpenProgram> {
        let command = RefCell::new(Some(Rc::downgrade(&opener.io_defaults)));
        let (is_released, is_done, changed) = Default::default();
        let program = Rc::new(OpenProgram { command, patience, is_released, is_done, changed });
        let mut programs = self.0.borrow_mut();
        programs.retain(|program| !program.is_done.get());
        programs.push(program.clone());
        program
    }

    fn unfinished(&self) -> Vec<Rc<OpenProgram>> {
        self.0.borrow().iter().filter(|program| !program.is_done.get()).cloned().collect()
    }
}

impl Runtime {
    /// At the end of a handler, while its file, pipe or capture still takes output. Handles that it has kept stay open.
    pub(in crate::script) async fn await_dropped_programs(&self, context: &Context) -> Result<(), Reason> {
        let mut programs = self.open_programs.unfinished();
        programs.retain(|program| program.belongs_to(context));
        if programs.is_empty() {
            return Ok(());
        }
        _ = self.lua.gc_collect();
        let dropped = programs.iter().filter(|program| program.is_released.get());
        let waits = dropped.map(|program| Box::pin(race(program.done(), self.executor.sleep(program.patience))) as _);
        let waited = context.cancel.guard(crate::task::join_all(waits.collect())).await;
        programs.iter().for_each(|program| drop(program.command.take()));
        waited.map(drop)
    }

    /// Whether freeing the state may do more than free memory: end a program, or run the finalizers of a C module.
    #[cfg(feature = "cli")]
    pub fn must_be_closed(&self) -> bool {
        // The list keeps the newest program even after it has ended.
        !self.open_programs.0.borrow().is_empty() || self.native.contains_key("kept_for_rocks").unwrap_or(true)
    }

    pub fn has_open_programs(&self) -> bool {
        !self.open_programs.unfinished().is_empty()
    }

    /// Closes every handle and waits for the programs, as Lua does when it ends.
    pub async fn close_programs(&self, context: &Context) {
        let programs = self.open_programs.unfinished();
        programs.iter().for_each(|program| program.release());
        for program in programs {
            _ = context.cancel.guard(program.done()).await;
        }
    }
}
