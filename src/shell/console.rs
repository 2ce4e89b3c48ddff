//! The console on the process's own standard streams. Its front has a thread of its own; the engine stays on the host's.

use std::sync::Arc;
use std::thread::{self, JoinHandle, Thread};

use super::{Error, Shell};
use crate::engine::SessionControl;
use crate::front::stdio::{self, SignalOwner};
use crate::link::{Ending, Facts, Input, Link, SessionOptions, Stop};
use crate::session::SessionKind;
use crate::text::ColorChoice;

#[derive(Default)]
pub(crate) struct Console {
    pub front: ConsoleOptions,
    /// Gets the status of the cancel that could not get through.
    pub on_stuck: Option<Box<dyn FnOnce(i32) + Send>>,
    thread: Option<JoinHandle<Ending>>,
    ending: Option<Ending>,
}

/// What a front on the standard streams is to do.
#[derive(Clone, Default)]
pub(crate) struct ConsoleOptions {
    /// Without one: a prompt at a terminal, and otherwise the lines of standard input.
    pub input: Option<Input>,
    pub keep_going: bool,
    pub color: ColorChoice,
    /// The process is the shell's, signals and all.
    pub owns_process: bool,
}

impl ConsoleOptions {
    /// What the streams allow, and the function that serves a session on them until it ends.
    pub fn prepare(self) -> (Facts, impl FnOnce(Arc<dyn Link>) -> Ending + Send) {
        let signals = if self.owns_process { SignalOwner::Shell } else { SignalOwner::Host };
        #[cfg(feature = "terminal")]
        let terminal = crate::front::terminal::facts(self.color, self.input.is_none());
        #[cfg(not(feature = "terminal"))]
        let terminal: Option<Facts> = None;
        let facts = terminal.clone().unwrap_or_else(|| stdio::facts(self.color));
        // A person's next line would otherwise go to whatever started the shell.
        let piped = Input::Stdin { keep_going: self.keep_going || !facts.piped };
        (facts, move |link| match terminal {
            #[cfg(feature = "terminal")]
            Some(facts) => {
                let input = self.input.or((!facts.interactive).then_some(piped));
                crate::front::terminal::run(link, facts, input, signals)
            }
            _ => stdio::run(link, self.input.unwrap_or(piped), signals),
        })
    }
}

impl Console {
    /// Waits for the front to restore the terminal. Its session must be closed already.
    pub(super) fn join(&mut self) -> Option<Ending> {
        // A front that has panicked is lost, and the panic has been reported.
        self.ending = self.ending.or_else(|| Some(self.thread.take()?.join().unwrap_or(Ending::Lost)));
        self.ending
    }

    /// The front's work has been done elsewhere, so its thread is not waited for.
    #[cfg(feature = "cli")]
    pub(super) fn end_without_thread(&mut self, ending: Ending) {
        (self.thread, self.ending) = (None, Some(ending));
    }
}

impl Shell {
    /// Runs a console on standard input until it ends, and returns the status to exit with.
    ///
    /// At a terminal that is a prompt with the line editor. Otherwise it runs the lines of the input and stops at the
    /// first that fails. The end of the console is the end of the shell: its timers stop and its `exit` hooks are called.
    ///
    /// # Errors
    /// If the console's thread cannot be started.
    pub fn run(&mut self) -> Result<i32, Error> {
        self.open_console()?;
        Ok(self.serve())
    }

    /// Opens the console of [`run`](Self::run) and returns at once, for a host that calls [`poll`](Self::poll).
    ///
    /// # Errors
    /// If the console's thread cannot be started.
    pub fn open_console(&mut self) -> Result<(), Error> {
        if self.handle.console.get().is_some() {
            return Ok(());
        }
        let (facts, serve) = self.console.front.clone().prepare();
        self.open_console_with(facts, serve)
    }

    /// Opens the console with `serve` as its front.
    pub(crate) fn open_console_with(
        &mut self,
        facts: Facts,
        serve: impl FnOnce(Arc<dyn Link>) -> Ending + Send + 'static,
    ) -> Result<(), Error> {
        let control = self.open_console_session(facts);
        self.start_front(control, serve).map(drop)
    }

    pub(super) fn open_console_session(&self, facts: Facts) -> Arc<SessionControl> {
        let control = self.engine.sender.open(SessionKind::Console, SessionOptions { facts, ..self.options.clone() });
        self.handle.console.get_or_init(|| control.clone());
        control
    }

    pub(super) fn start_front(
        &mut self,
        control: Arc<SessionControl>,
        serve: impl FnOnce(Arc<dyn Link>) -> Ending + Send + 'static,
    ) -> Result<Thread, Error> {
        let on_stuck = self.console.on_stuck.take();
        let front = move || {
            let _leave = CloseOnDrop(control.clone());
            let ending = serve(control.link());
            if let (Ending::Stuck(status), Some(report)) = (ending, on_stuck) {
                report(status);
            }
            ending
        };
        let spawned = thread::Builder::new().name("moonshell-console".into()).spawn(front)?;
        Ok(self.console.thread.insert(spawned).thread().clone())
    }

    /// Serves handles, clients and timers, with no console of its own, until [`Handle::stop`](crate::Handle::stop) or
    /// `shutdown`. Returns the status to exit with.
    pub fn serve(&mut self) -> i32 {
        self.engine.start(&self.handle.session);
        let status = self.engine.run_until(|| self.engine.ended());
        self.conclude(status)
    }

    /// Takes on what the command line asks for, which can be read only once the app has said which options are its own.
    #[cfg(feature = "cli")]
    pub(crate) fn adopt(
        &mut self,
        options: SessionOptions,
        front: ConsoleOptions,
        reload: Option<crate::Reload>,
        level: Option<crate::LogLevel>,
    ) {
        (self.options, self.console.front) = (options, front);
        self.engine.choose_reload(reload);
        level.into_iter().for_each(|level| self.engine.runtime.sessions.log_level.set(level));
    }

    /// The status of a shell that has ended.
    pub(super) fn conclude(&mut self, status: i32) -> i32 {
        #[cfg(feature = "remote")]
        self.servers.clear();
        let was_open = self.console.thread.is_some();
        match self.console.join() {
            None => status,
            Some(Ending::Finished(0)) => self.engine.failed_exit_hook().unwrap_or(0),
            Some(Ending::Finished(status) | Ending::Stuck(status)) => status,
            Some(Ending::Lost) => 1,
            Some(Ending::Signalled(signal)) => {
                // The front only put off what this signal would have done to the host, to restore the terminal first.
                if was_open && !self.console.front.owns_process {
                    crate::os::signals::reraise(signal);
                }
                signal.status()
            }
        }
    }
}

/// Ends the session however its front ends, so that the engine never waits for one that is gone.
struct CloseOnDrop(Arc<SessionControl>);

impl Drop for CloseOnDrop {
    fn drop(&mut self) {
        if self.0.close_outbox() {
            self.0.cancel(Stop::Terminate);
            self.0.close();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_console_that_panics_is_a_failure() {
        let mut shell = Shell::builder().build().unwrap();
        shell.open_console_with(Facts::default(), |_| panic!("the front broke")).unwrap();
        assert_eq!(shell.run().unwrap(), 1);
    }
}
