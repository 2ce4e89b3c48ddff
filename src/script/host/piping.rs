//! How a [`Call`] reads and writes, and runs the rest of its pipeline meanwhile.

use std::cell::Cell;
use std::future::poll_fn;
use std::task::Poll;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::backlog::Backlog;
use super::call::Call;
use super::environment::Environment;
use super::items::{self, Next, Written, failure_of, has_reader_left, reader_left};
use crate::data::MAX_HELD;
use crate::script::context::{CommandInput, Output, too_much};
use crate::script::value::Failure;
use crate::task::{Reason, Siblings, poll_siblings, race};

/// How many bytes a handler may be ahead of a reader that it can wait for.
const MOST_AHEAD: usize = 4 << 20;

/// A handler that writes less often than this has each item passed on and shown at once.
const SLOW: Duration = Duration::from_millis(20);

const DEADLOCK: &str = "cannot wait for input here: an earlier command of the pipeline is blocked";

/// How far one handler has come with its output.
#[derive(Default)]
pub(super) struct Pace {
    /// How many bytes it has emitted since its session's front last had room.
    unshown: Cell<usize>,
    wrote_at: Cell<Option<Instant>>,
    /// `is_cancelled` has said yes, so what it prints now is part of its cleanup.
    pub knows_of_cancel: Cell<bool>,
}

impl Call<'_> {
    /// Passes an item on, as `shell.emit` does: to the next command of the pipeline, or as a row of the result.
    ///
    /// ```
    /// # use moonshell::{Command, Shell};
    /// let count = Command::new("numbers").run(|call| (1..).try_for_each(|n: u64| call.emit(n)));
    /// assert_eq!(Shell::builder().command(count).build()?.eval("numbers | head 2").output(), "1\n2\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the reader has left, the command is cancelled, or the item cannot be written.
    pub fn emit(&self, item: impl Serialize) -> Result<(), Failure> {
        let item = Written::item(&item)?;
        self.check_cancel()?;
        let (context, weight) = (self.call.context(), item.weight());
        self.write(item)?;
        if !matches!(context.output, Output::Pipe(_)) {
            let room = context.backed_up().filter(|_| !context.quiet);
            self.pace.unshown.update(|unshown| if room.is_some() { unshown + weight } else { 0 });
            if let Some(room) = room.filter(|_| self.pace.unshown.get() > MOST_AHEAD) {
                self.block_on(room)?;
            }
        }
        self.check_cancel()
    }

    /// The items that the command before it gives, or the lines of piped input. A printed line is a string.
    ///
    /// It blocks the shell's thread while it waits. An error ends it: the command was cancelled, or an earlier one failed.
    ///
    /// ```
    /// # use moonshell::{Command, Shell};
    /// let words = Command::new("words").run(|_| Ok(["a", "b"]));
    /// let twice = Command::new("twice").run(|call| call.input().try_for_each(|item| call.emit(item?.to_string().repeat(2))));
    /// let mut shell = Shell::builder().command(words).command(twice).build()?;
    /// assert_eq!(shell.eval("words | count | twice").output(), "22\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn input(&self) -> impl Iterator<Item = Result<serde_json::Value, Failure>> {
        let mut has_failed = false;
        std::iter::from_fn(move || {
            let next = if has_failed { None } else { self.read() };
            next.inspect(|item| has_failed = item.is_err()).map(|item| Ok(item?.to_json()))
        })
    }

    fn read(&self) -> Next {
        self.heed_interrupter();
        let gathered = self.backlog.and_then(|backlog| backlog.input.borrow_mut().pop_front());
        if let Some(item) = gathered {
            return Some(self.check_cancel().and(item));
        }
        if let Poll::Ready(next) = items::try_read(self.call) {
            return next;
        }
        let lacks_input = || matches!(&self.call.context().input, CommandInput::Pipe(pipe) if pipe.is_awaited());
        let deadlock = poll_fn(|_| match !poll_siblings(Siblings::None) && lacks_input() {
            true => Poll::Ready(Some(Err(Failure::new(DEADLOCK)))),
            false => Poll::Pending,
        });
        self.block_on(race(items::read(self.call), deadlock)).unwrap_or_else(|failure| Some(Err(failure)))
    }

    fn check_cancel(&self) -> Result<(), Failure> {
        self.call.cancel().reason().map_or(Ok(()), |reason| Err(failure_of(reason.into())))
    }

    /// A handler may go on printing after Ctrl-C, as it cleans up, until the grace period is over.
    pub(super) fn check_reader(&self) -> Result<(), Failure> {
        let cancel = self.call.cancel();
        let is_news = cancel.reason() == Some(Reason::Unwanted) && !self.pace.knows_of_cancel.get();
        if is_news || has_reader_left(self.call.context()) {
            return Err(reader_left());
        }
        if cancel.is_forced() { self.check_cancel() } else { Ok(()) }
    }

    pub(super) fn write(&self, written: Written) -> Result<(), Failure> {
        let (context, now) = (self.call.context(), Instant::now());
        let is_slow = self.pace.wrote_at.replace(Some(now)).is_some_and(|then| now - then > SLOW);
        match (&context.output, self.backlog) {
            (Output::Pipe(pipe), Some(backlog)) if !context.quiet => {
                backlog.push(written);
                backlog.pass_on(self.call)?;
                if is_slow || pipe.is_full() {
                    self.run_readers()?;
                }
                self.limit(backlog)?;
            }
            (Output::Pipe(pipe), _) if pipe.is_overfull() && matches!(written, Written::Item(..)) => {
                return Err(too_much().into());
            }
            _ => {
                written.write(self.call)?;
                if context.backed_up().is_some() {
                    self.run_readers()?;
                } else if is_slow {
                    context.write_waiting()?;
                }
            }
        }
        self.heed_interrupter();
        Ok(())
    }

    fn limit(&self, backlog: &Backlog) -> Result<(), Failure> {
        if backlog.weight() <= MOST_AHEAD {
            return Ok(());
        }
        // A reader that this handler runs inside of cannot go on before it returns.
        let is_inside_another = Environment::of(self.call.lua()).blocking.count() > 1;
        if !is_inside_another && !self.call.runtime().executor.is_blocked() {
            self.block_on(poll_fn(
                |_| if backlog.weight() <= MOST_AHEAD / 2 { Poll::Ready(()) } else { Poll::Pending },
            ))?;
        }
        if backlog.weight() > MAX_HELD { Err(too_much().into()) } else { Ok(()) }
    }

    /// The later commands of its pipeline could otherwise read nothing until the handler returns.
    pub(super) fn run_readers(&self) -> Result<(), Failure> {
        if !matches!(self.call.context().output, Output::Pipe(_)) {
            return Ok(());
        }
        self.call.runtime().executor.wake_sleepers();
        self.give_way(|| self.run_pipeline())
    }

    fn run_pipeline(&self) -> Result<(), Failure> {
        loop {
            poll_siblings(Siblings::All);
            if !self.backlog.map_or(Ok(false), |backlog| backlog.pass_on(self.call))? {
                return Ok(());
            }
        }
    }

    /// Keeps other sessions waiting, as a busy script does. Urgent requests and the rest of its pipeline go on.
    fn block_on<T>(&self, future: impl Future<Output = T>) -> Result<T, Failure> {
        let (frame, mut future) = (&self.call.frame, std::pin::pin!(future));
        let with_pipeline = poll_fn(|context| match self.run_pipeline() {
            Ok(()) => future.as_mut().poll(context).map(Ok),
            Err(failure) => Poll::Ready(Err(failure)),
        });
        let attend = || {
            frame.heed_interrupter();
            frame.serve_urgent();
        };
        self.call.context().flush_file();
        let result =
            self.give_way(|| self.call.runtime().executor.block_on(frame.cancel().guard(with_pipeline), attend));
        result.unwrap_or_else(|reason| Err(failure_of(reason.into())))
    }
}
