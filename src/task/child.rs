//! A child process whose pipes and exit a task can wait for. Threads do the blocking.

use std::cell::Cell;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::thread;

use super::{Receiver, Sender, channel};
use crate::os::process;

const CHUNK: usize = 32 << 10;

/// How many chunks may wait to be read before the program is held up.
const QUEUED_CHUNKS: usize = 2;

pub(crate) enum ChildEvent {
    Stdout(Vec<u8>),
    Stderr(Vec<u8>),
    Exited(i32),
}

/// Dropping it kills a program that is still running.
pub(crate) struct Child {
    id: u32,
    own_group: bool,
    exited: Cell<bool>,
    events: Receiver<ChildEvent>,
}

/// The program's standard input, which closes when this is dropped.
pub(crate) struct Feed {
    chunks: std::sync::mpsc::Sender<Vec<u8>>,
    written: Receiver<()>,
}

impl Child {
    /// In a group of its own, ending it ends what it started too, but it cannot use the terminal.
    pub fn spawn(argv: &[String], fed: bool, own_group: bool) -> io::Result<(Self, Option<Feed>)> {
        let (program, arguments) = argv.split_first().ok_or(io::ErrorKind::InvalidInput)?;
        let mut command = Command::new(program);
        command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.stdin(if fed { Stdio::piped() } else { Stdio::null() });
        let mut process = if own_group { process::in_own_group(&mut command) } else { &mut command }.spawn()?;
        let (sender, events) = channel();
        let child = Self { id: process.id(), own_group, exited: Cell::new(false), events };
        process.stdout.take().map(|pipe| relay(pipe, sender.clone(), ChildEvent::Stdout)).transpose()?;
        process.stderr.take().map(|pipe| relay(pipe, sender.clone(), ChildEvent::Stderr)).transpose()?;
        let feed = process.stdin.take().map(Feed::start).transpose()?;
        thread::Builder::new()
            .spawn(move || sender.send(ChildEvent::Exited(process.wait().map_or(1, process::shell_status))))?;
        Ok((child, feed))
    }

    /// `None` once the program has exited and nothing holds its pipes open.
    pub async fn next(&self) -> Option<ChildEvent> {
        let event = self.events.receive().await;
        self.exited.set(self.exited.get() || matches!(event, Some(ChildEvent::Exited(_))));
        event
    }

    pub fn has_exited(&self) -> bool {
        self.exited.get()
    }

    pub fn end(&self, force: bool) {
        // A group's id is not reused while it has members, but a lone process's may be as soon as it is gone.
        if self.own_group || !self.has_exited() {
            process::end(self.id, self.own_group, force);
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if !self.has_exited() {
            self.end(true);
        }
    }
}

fn relay(
    mut pipe: impl Read + Send + 'static,
    sender: Sender<ChildEvent>,
    event: fn(Vec<u8>) -> ChildEvent,
) -> io::Result<()> {
    let work = move || {
        let mut buffer = vec![0; CHUNK];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length @ 1..) if sender.send_within(event(buffer[..length].to_vec()), QUEUED_CHUNKS).is_ok() => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    };
    thread::Builder::new().spawn(work).map(drop)
}

impl Feed {
    fn start(mut pipe: impl Write + Send + 'static) -> io::Result<Self> {
        let ((chunks, queued), (acknowledge, written)) = (std::sync::mpsc::channel::<Vec<u8>>(), channel());
        thread::Builder::new()
            .spawn(move || queued.iter().all(|chunk| pipe.write_all(&chunk).is_ok() && acknowledge.send(())))?;
        Ok(Self { chunks, written })
    }

    /// False once the program has stopped reading.
    pub async fn write(&self, chunk: Vec<u8>) -> bool {
        self.chunks.send(chunk).is_ok() && self.written.receive().await.is_some()
    }
}
