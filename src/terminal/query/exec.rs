//! Hands the terminal to a program, and takes it back.

use std::io::{self, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{mem, thread};

use super::{Answer, Unanswered};
use crate::os::job;
use crate::os::signals::SIGINT;
use crate::os::stream::STDIN;
use crate::os::tty::Settings;
use crate::session::{Program, Reply, Request, Stop};
use crate::terminal::Front;
use crate::terminal::screen::{Mode, Tenant};

/// How long a program has to end by itself after Ctrl-C, and again after it is asked to.
const GRACE: Duration = Duration::from_secs(1);

/// How far this process's own SIGINT may lag behind the program's.
const SIGNAL_LAG: Duration = Duration::from_millis(100);

impl Front {
    pub(super) fn exec(&mut self, program: Program) -> Answer {
        self.shared.screen().set_modes(Mode::Found, &[]);
        let found = Settings::current();
        self.shared.screen().lend(Tenant::Program);
        self.shared.inbox().program_runs = true;
        let name = program.argv.first().cloned().unwrap_or_default();
        let result = spawn(program).and_then(|child| self.supervise(child));
        self.shared.inbox().program_runs = false;
        // Whatever the program has left the terminal in.
        found.filter(|_| !STDIN.is_lent_out()).inspect(Settings::apply);
        self.shared.screen().take_back();
        match result {
            Ok(Some(status)) => Ok(Reply::Exited(status)),
            Ok(None) => Err(Unanswered::Dropped),
            Err(error) => Ok(Reply::Failed(format!("cannot run {name}: {error}"))),
        }
    }

    /// The program's status, or `None` if its command is cancelled.
    fn supervise(&self, mut child: Child) -> io::Result<Option<i32>> {
        let (shared, id, (finish, finished)) = (self.shared.clone(), child.id(), mpsc::channel());
        let waiter = thread::Builder::new().spawn(move || {
            job::await_end(id);
            let _ = finish.send(());
            shared.waker.wake();
        });
        let (mut interrupted, mut cancelled) = (false, false);
        let mut ended = false;
        while waiter.is_ok() && !ended && !cancelled {
            self.shared.waker.wait(false, None);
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
            job::end_tree(id, false);
            if finished.recv_timeout(GRACE).is_err() {
                job::end_tree(id, true);
            }
        }
        let status = job::status_number(child.wait()?);
        if !cancelled && status == 128 + SIGINT && (interrupted || self.is_interrupted_soon()) {
            self.shared.send(Request::Cancel(Stop::Interrupt));
            cancelled = true;
        }
        waiter.map(|_| (!cancelled).then_some(status))
    }

    fn is_interrupted_soon(&self) -> bool {
        let deadline = Instant::now() + SIGNAL_LAG;
        while !self.shared.inbox().interrupted && Instant::now() < deadline {
            self.shared.waker.wait(false, Some(deadline.saturating_duration_since(Instant::now())));
        }
        self.shared.inbox().interrupted
    }
}

fn spawn(Program { argv, folder, environment, input }: Program) -> io::Result<Child> {
    let (name, arguments) = argv.split_first().ok_or(io::ErrorKind::NotFound)?;
    let mut command = Command::new(name);
    command.args(arguments).current_dir(folder).env_clear().envs(environment);
    let mut child = command.stdin(if input.is_some() { Stdio::piped() } else { Stdio::inherit() }).spawn()?;
    if let (Some(mut pipe), Some(input)) = (child.stdin.take(), input) {
        // A program need not read all of its input.
        let _ = thread::Builder::new().spawn(move || pipe.write_all(input.as_bytes()));
    }
    Ok(child)
}
