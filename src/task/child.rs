//! A child process whose pipes and exit a task can wait for. Threads do the blocking.

use std::cell::Cell;
use std::io::{self, Read, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;

use super::{LocalFuture, Receiver, Sender, channel};
use crate::os::launch::Launch;
use crate::os::process::{Exit, Tree};
use crate::os::terminal::TerminalSnapshot;

const CHUNK: usize = 32 << 10;

/// How many chunks may wait to be read before the program is held up.
const QUEUED_CHUNKS: usize = 2;

pub(crate) enum ChildEvent {
    Stdout(Vec<u8>),
    StdoutEnded,
    Stderr(Vec<u8>),
    Exited(Exit),
}

/// Dropping it kills a program that is still running, unless that has been let go.
pub(crate) struct Child {
    tree: Option<Arc<Tree>>,
    own_group: bool,
    exit: Cell<Option<Exit>>,
    is_let_go: Cell<bool>,
    stdout_unwanted: Arc<AtomicBool>,
    /// Its id is free for another process, whether or not anyone has asked how it ended.
    is_reaped: Arc<AtomicBool>,
    events: Receiver<ChildEvent>,
}

/// The program's standard input. A pipe closes when this is dropped.
pub(crate) struct Feed(Box<dyn Fn(Vec<u8>) -> LocalFuture<'static, bool>>);

impl Child {
    /// There is a feed if standard input is wired to a pipe.
    pub fn spawn(launch: &Launch) -> io::Result<(Self, Option<Feed>)> {
        let snapshot = (!launch.own_group).then(TerminalSnapshot::take);
        let mut process = launch.start()?;
        let (sender, events) = channel();
        let (tree, own_group) = (Some(process.tree.clone()), launch.own_group);
        let (exit, is_let_go, stdout_unwanted, is_reaped) = Default::default();
        let child = Self { tree, own_group, exit, is_let_go, stdout_unwanted, is_reaped, events };
        if let Some(pipe) = process.child.stdout.take() {
            let (sender, unwanted) = (sender.clone(), child.stdout_unwanted.clone());
            thread::Builder::new().spawn(move || {
                relay(pipe, &sender, ChildEvent::Stdout, &unwanted);
                sender.send(ChildEvent::StdoutEnded)
            })?;
        }
        if let Some(pipe) = process.child.stderr.take() {
            let sender = sender.clone();
            thread::Builder::new().spawn(move || relay(pipe, &sender, ChildEvent::Stderr, &AtomicBool::new(false)))?;
        }
        let feed = process.child.stdin.take().map(Feed::start).transpose()?;
        let is_reaped = child.is_reaped.clone();
        thread::Builder::new().spawn(move || {
            let exit = process.wait().unwrap_or(Exit::Status(1));
            is_reaped.store(true, SeqCst);
            snapshot.into_iter().for_each(|snapshot| snapshot.restore_if_disturbed(matches!(exit, Exit::Signal(_))));
            sender.send(ChildEvent::Exited(exit))
        })?;
        Ok((child, feed))
    }

    /// One with no process behind it, whose events come from the sender.
    pub fn without_process() -> (Self, Sender<ChildEvent>) {
        let (sender, events) = channel();
        let (exit, is_let_go, stdout_unwanted) = Default::default();
        let is_reaped = Arc::new(AtomicBool::new(true));
        (Self { tree: None, own_group: false, exit, is_let_go, stdout_unwanted, is_reaped, events }, sender)
    }

    /// `None` once the program has exited and nothing holds its pipes open.
    pub async fn next(&self) -> Option<ChildEvent> {
        let event = self.events.receive().await;
        if let Some(ChildEvent::Exited(exit)) = event {
            self.exit.set(Some(exit));
        }
        event
    }

    /// How it ended, once [`next`](Self::next) has told of that.
    pub fn exit(&self) -> Option<Exit> {
        self.exit.get()
    }

    pub fn has_exited(&self) -> bool {
        self.exit().is_some()
    }

    pub fn is_running(&self) -> bool {
        !self.is_reaped.load(SeqCst)
    }

    /// A program that goes on writing there gets SIGPIPE.
    pub fn close_stdout(&self) {
        self.stdout_unwanted.store(true, SeqCst);
    }

    /// Lets the program outlive this.
    pub fn let_go(&self) {
        self.is_let_go.set(true);
    }

    pub fn end(&self, force: bool) {
        // A group's id is not reused while it has members, but a lone process's may be as soon as it is gone.
        if let Some(tree) = self.tree.as_ref().filter(|_| self.own_group || self.is_running()) {
            tree.end(force);
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if !self.has_exited() && !self.is_let_go.get() {
            self.end(true);
        }
    }
}

fn relay(mut pipe: impl Read, sender: &Sender<ChildEvent>, event: fn(Vec<u8>) -> ChildEvent, unwanted: &AtomicBool) {
    let mut buffer = vec![0; CHUNK];
    while !unwanted.load(SeqCst) {
        match pipe.read(&mut buffer) {
            Ok(length @ 1..) if sender.send_within(event(buffer[..length].to_vec()), QUEUED_CHUNKS).is_ok() => {}
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

impl Feed {
    /// For a program that runs elsewhere.
    pub fn through(write: impl Fn(Vec<u8>) -> LocalFuture<'static, bool> + 'static) -> Self {
        Self(Box::new(write))
    }

    pub fn start(mut pipe: impl Write + Send + 'static) -> io::Result<Self> {
        let ((chunks, queued), (acknowledge, written)) = (std::sync::mpsc::channel::<Vec<u8>>(), channel());
        thread::Builder::new()
            .spawn(move || queued.iter().all(|chunk| pipe.write_all(&chunk).is_ok() && acknowledge.send(())))?;
        let written = Rc::new(written);
        Ok(Self::through(move |chunk| {
            let (is_queued, written) = (chunks.send(chunk).is_ok(), written.clone());
            Box::pin(async move { is_queued && written.receive().await.is_some() })
        }))
    }

    /// False once the program has stopped reading.
    pub async fn write(&self, chunk: Vec<u8>) -> bool {
        self.0(chunk).await
    }
}
