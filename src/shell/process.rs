//! A shell that is the whole process, as in the binary. It leaves out what only a process that goes on would need.

use std::sync::Arc;
use std::time::Duration;

use super::{Error, Shell};
use crate::front::stdio::{self, OneShot};
use crate::link::{Facts, Input};

/// How long a one-shot run that never waits is left to itself. Until then its output and signals are held.
const HEAD_START: Duration = Duration::from_millis(3);

impl Shell {
    /// Like [`run`](Self::run), for a caller that exits next.
    pub(crate) fn run_to_exit(mut self) -> Result<i32, Error> {
        let front = &self.console.front;
        let status = match front.input.clone().filter(|_| crate::front::terminal::facts(front.color, false).is_none()) {
            Some(input) => self.run_one_shot(stdio::facts(front.color), input)?,
            None => self.run()?,
        };
        let runtime = self.engine.runtime.clone();
        drop(self);
        // Freeing the state takes a tenth of a short run, and the system is about to do it anyway.
        if !runtime.must_be_closed() {
            std::mem::forget(runtime);
            crate::os::c_library::flush_files();
        }
        Ok(status)
    }

    /// A quick run stays on this thread from its first step to writing its output, since waking another costs more.
    fn run_one_shot(&mut self, facts: Facts, input: Input) -> Result<i32, Error> {
        let control = self.open_console_session(facts);
        let front = Arc::new(OneShot::begin(control.link(), input));
        control.close_in_turn();
        let for_thread = front.clone();
        let thread = self.start_front(control, move |_| {
            std::thread::park_timeout(HEAD_START);
            for_thread.serve()
        })?;
        let engine = self.engine.clone();
        engine.run_until(|| (engine.runtime.executor.idle_for() != Some(Duration::ZERO)).then_some(()));
        match engine.ended().and_then(|_| front.finish()) {
            Some(ending) => self.console.end_without_thread(ending),
            None => thread.unpark(),
        }
        Ok(self.serve())
    }
}
