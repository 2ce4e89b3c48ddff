//! Starts the process of one test, stops it if need be, and reads what it left behind.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use super::worker::{Progress, Task, WORKER};
use crate::os::process::{Exit, Tree};
use crate::os::signals::{Signal, SignalQueue};
use crate::script::{Fault, status};
use crate::task::{Interrupter, Reason};

/// The most of a test's output that is read back, in bytes.
const OUTPUT_TAIL: u64 = 16 << 10;

pub(super) struct Attempt {
    /// The file's tests, if it got as far as declaring them.
    pub names: Option<Vec<String>>,
    pub failure: Option<String>,
    pub output: String,
}

enum Event {
    Ended(io::Result<ExitStatus>),
    Signal(Signal),
}

pub(super) struct Supervisor<'a> {
    app: &'a str,
    word: &'a str,
    timeout: Duration,
    sandbox: bool,
    events: (Sender<Event>, Receiver<Event>),
}

impl<'a> Supervisor<'a> {
    pub fn new(app: &'a str, word: &'a str, timeout: Duration, sandbox: bool) -> Self {
        let events = mpsc::channel();
        // An interrupted run still ends its test and removes the test's folder.
        if let Some(queue) = SignalQueue::install(&[Signal::Interrupt, Signal::Terminate, Signal::HangUp]) {
            let sender = events.0.clone();
            thread::spawn(
                move || while queue.wait().is_some_and(|signal| sender.send(Event::Signal(signal)).is_ok()) {},
            );
        }
        Self { app, word, timeout, sandbox, events }
    }

    /// Runs the test at this position in `file`. An error ends the whole run.
    pub fn attempt(&self, file: &Path, position: usize) -> Result<Attempt, Fault> {
        let cannot = |error: io::Error| format!("cannot run a test: {error}");
        let removed_at_the_end = tempfile::Builder::new().prefix("moonshell-test").tempdir().map_err(cannot)?;
        let scratch = std::path::absolute(removed_at_the_end.path()).map_err(cannot)?;
        let file = crate::os::bytes::word(file);
        let task =
            Task { app: self.app.into(), file, word: self.word.into(), position, sandbox: self.sandbox, scratch };
        let tree = self.start(&task).map_err(cannot)?;
        let (ended, timed_out) = match self.events.1.recv_timeout(self.timeout) {
            Ok(Event::Ended(ended)) => (ended, false),
            Ok(Event::Signal(signal)) => {
                _ = self.stop(&tree);
                return Err(Fault::new(signal.status(), Fault::from(Reason::Interrupt).message()));
            }
            Err(_) => (self.stop(&tree), true),
        };
        let (ended, progress) = (ended.map_err(cannot)?, Progress::read(&task.scratch));
        if let Some(why) = progress.not_loaded {
            return Err(Fault::new(status::NOT_LOADED, why));
        }
        let failure = match progress.result {
            _ if timed_out => Some(format!("timed out after {:?}", self.timeout)),
            Some(Err(why)) => Some(why),
            Some(Ok(())) if ended.success() => None,
            _ => Some(format!("the test's process ended with status {}", Exit::from(ended).status())),
        };
        Ok(Attempt { names: progress.names, failure, output: tail(&task.scratch.join("output")).unwrap_or_default() })
    }

    fn start(&self, task: &Task) -> io::Result<Tree> {
        fs::create_dir(task.folder())?;
        let output = File::options().create_new(true).append(true).open(task.scratch.join("output"))?;
        let mut command = Command::new(std::env::current_exe()?);
        command.args([WORKER, &serde_json::to_string(task)?]).env("XDG_STATE_HOME", task.scratch.join("state"));
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
        let (mut child, tree) = Tree::start(&mut command, true)?;
        let sender = self.events.0.clone();
        thread::Builder::new().spawn(move || sender.send(Event::Ended(child.wait())))?;
        Ok(tree)
    }

    /// Asks the process to end, and kills it if its cleanup outlasts the grace period or a signal comes meanwhile.
    fn stop(&self, tree: &Tree) -> io::Result<ExitStatus> {
        tree.end(false);
        let mut signal = None;
        loop {
            match self.events.1.recv_timeout(Interrupter::DEFAULT_GRACE + Duration::from_millis(500)) {
                Ok(Event::Ended(ended)) => {
                    // The signal was meant for the whole run, so the next test must see it.
                    signal.into_iter().for_each(|signal| _ = self.events.0.send(signal));
                    return ended;
                }
                other => signal = other.ok().or(signal),
            }
            tree.end(true);
        }
    }
}

fn tail(path: &Path) -> io::Result<String> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(OUTPUT_TAIL)))?;
    file.take(OUTPUT_TAIL).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
