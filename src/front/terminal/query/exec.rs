//! Hands the terminal to a program, and takes it back.

use std::io::{self, Write};

use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{mem, thread};

use super::feed::Feeder;
use super::{Answer, Unanswered};
use crate::front::terminal::MainLoop;
use crate::front::terminal::screen::{Mode, ScreenUser};
use crate::link::{Program, Reply, Request, Stop};
use crate::os::bytes;
use crate::os::launch::{Launch, Process, Wiring};
use crate::os::process::Exit;
use crate::os::signals::Signal;
use crate::os::terminal::Settings;
use crate::os::terminal::TerminalSnapshot;

/// How long a program has to end by itself after Ctrl-C, and again after it is asked to.
const GRACE: Duration = Duration::from_secs(1);

/// How far this process's own SIGINT may lag behind the program's.
const SIGNAL_LAG: Duration = Duration::from_millis(100);

/// How often a question that waits for a program to stop reading keys looks again, since nothing tells of that.
const MODE_CHECK: Duration = Duration::from_millis(250);

impl MainLoop {
    pub(super) fn exec(&mut self, program: Program) -> Answer {
        if let Some(feed) = program.feed {
            self.await_input(feed);
            if self.shared.inbox().must_yield() {
                return Err(Unanswered::Dropped);
            }
        }
        self.lend_to_program();
        self.shared.inbox().was_stopped = false;
        let snapshot = TerminalSnapshot::take();
        let result = self.start(&program).and_then(|(process, feeder)| self.supervise(process, feeder));
        let was_stopped = self.shared.inbox().was_stopped;
        snapshot.restore(was_stopped);
        self.take_from_program();
        match result {
            Ok(Some(Exit::Signal(signal))) if program.tell_signal => Ok(Reply::Killed(signal)),
            Ok(Some(exit)) => Ok(Reply::Exited(exit.status())),
            Ok(None) => Err(Unanswered::Dropped),
            Err(error) => {
                Ok(Reply::Failed(format!("cannot run {}: {error}", program.argv.first().map_or("", String::as_str))))
            }
        }
    }

    fn lend_to_program(&self) {
        self.shared.screen().set_modes(Mode::Found, &[]);
        self.shared.screen().lend(ScreenUser::Program);
        self.shared.inbox().program_runs = true;
    }

    fn take_from_program(&self) {
        self.shared.inbox().program_runs = false;
        self.shared.screen().take_back();
    }

    fn start(&self, program: &Program) -> io::Result<(Process, Option<Feeder>)> {
        let mut process = launch(program).start()?;
        let feeder = match (process.child.stdin.take(), program.feed, program.input.clone()) {
            (Some(pipe), Some(feed), _) => Feeder::start(self.shared.clone(), feed, pipe).map(Some),
            (Some(mut pipe), None, Some(input)) => {
                // A program need not read all of its input.
                thread::Builder::new().spawn(move || pipe.write_all(&bytes::unescape(&input))).map(|_| None)
            }
            _ => Ok(None),
        };
        match feeder {
            Ok(feeder) => Ok((process, feeder)),
            Err(error) => {
                process.tree.end(true);
                process.wait().and(Err(error))
            }
        }
    }

    /// The command that feeds a program may have a question, which a program that reads no keys leaves room for.
    fn serve_feeding_command(&mut self) {
        let has_room = || Settings::current().is_some_and(|settings| settings.reads_lines());
        if !self.shared.inbox().tasks.is_empty() && has_room() {
            self.take_from_program();
            while self.serve_meanwhile() {}
            self.lend_to_program();
        }
    }

    /// How the program ended, or `None` if its command is cancelled.
    fn supervise(&mut self, process: Process, feeder: Option<Feeder>) -> io::Result<Option<Exit>> {
        let (shared, tree, (finish, finished)) = (self.shared.clone(), process.tree.clone(), mpsc::channel());
        let waiter = thread::Builder::new().spawn(move || {
            tree.await_leader();
            let _ = finish.send(());
            shared.waker.wake();
        });
        let (mut interrupted, mut cancelled) = (false, false);
        let mut ended = false;
        while waiter.is_ok() && !ended && !cancelled {
            if let Some(feeder) = &feeder {
                feeder.pass_on(&self.shared);
            }
            self.shared.waker.wait(false, feeder.as_ref().map(|_| MODE_CHECK));
            if feeder.is_some() {
                self.serve_feeding_command();
            }
            ended = finished.try_recv().is_ok();
            // A program that reads single keys, such as an editor, has its own use for Ctrl-C.
            let fresh = mem::take(&mut self.shared.inbox().interrupted);
            interrupted |= fresh;
            if fresh && Settings::current().is_none_or(|settings| settings.reads_lines()) {
                self.shared.send(Request::Cancel(Stop::Interrupt));
                cancelled = true;
                ended = ended || finished.recv_timeout(GRACE).is_ok();
            }
            let inbox = self.shared.inbox();
            cancelled |= inbox.withdrawn || inbox.ending.is_some();
        }
        if !ended {
            process.tree.end(false);
            if finished.recv_timeout(GRACE).is_err() {
                process.tree.end(true);
            }
        }
        let exit = process.wait()?;
        if !cancelled && exit.status() == Signal::Interrupt.status() && (interrupted || self.is_interrupted_soon()) {
            self.shared.send(Request::Cancel(Stop::Interrupt));
            cancelled = true;
        }
        waiter.map(|_| (!cancelled).then_some(exit))
    }

    fn is_interrupted_soon(&self) -> bool {
        let deadline = Instant::now() + SIGNAL_LAG;
        while !self.shared.inbox().interrupted && Instant::now() < deadline {
            self.shared.waker.wait(false, Some(deadline.saturating_duration_since(Instant::now())));
        }
        self.shared.inbox().interrupted
    }
}

fn launch(Program { argv, folder, environment, input, feed, .. }: &Program) -> Launch {
    let variable = |(name, value): &(String, String)| (bytes::os_string(name), bytes::os_string(value));
    Launch {
        argv: argv.iter().map(|word| bytes::os_string(word)).collect(),
        folder: (folder != ".").then(|| bytes::path(folder)),
        environment: Some(environment.iter().map(variable).collect()),
        stdin: if input.is_some() || feed.is_some() { Wiring::Pipe } else { Wiring::Shared },
        stdout: Wiring::Shared,
        stderr: Wiring::Shared,
        own_group: false,
    }
}
