//! Input for a program that has the terminal, and the questions of the command that produces it.

use std::io::{self, Write};
use std::process::ChildStdin;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use crate::front::terminal::inbox::FeedChunk;
use crate::front::terminal::{MainLoop, TerminalState};
use crate::link::{Reply, Request};
use crate::os::bytes;

/// How long a program's start is put off for a command that may have a question before it has output.
const HEAD_START: Duration = Duration::from_millis(100);

/// Writes on a thread of its own, since a program need not read.
pub(super) struct Feeder {
    feed: u64,
    chunks: mpsc::Sender<FeedChunk>,
}

impl Feeder {
    pub fn start(shared: Arc<TerminalState>, feed: u64, pipe: ChildStdin) -> io::Result<Self> {
        let (chunks, queued) = mpsc::channel();
        let mut pipe = Some(pipe);
        thread::Builder::new().spawn(move || {
            for FeedChunk { id, data, .. } in queued {
                pipe.take_if(|pipe| data.is_empty() || pipe.write_all(&bytes::unescape(&data)).is_err());
                shared.send(Request::Reply { id, reply: if pipe.is_some() { Reply::Ok } else { Reply::End } });
            }
        })?;
        Ok(Self { feed, chunks })
    }

    pub fn pass_on(&self, shared: &TerminalState) {
        let mut inbox = shared.inbox();
        let own = inbox.chunks.extract_if(.., |chunk| chunk.feed == self.feed);
        own.for_each(|chunk| _ = self.chunks.send(chunk));
    }
}

impl MainLoop {
    /// Serves questions until the first input is there, since none can be asked once a pager has the screen.
    pub(super) fn await_input(&mut self, feed: u64) {
        let mut deadline = Instant::now() + HEAD_START;
        loop {
            let inbox = self.shared.inbox();
            if inbox.must_yield() || inbox.chunks.iter().any(|chunk| chunk.feed == feed) {
                return;
            }
            drop(inbox);
            if self.serve_meanwhile() {
                deadline = Instant::now() + HEAD_START;
            }
            let Some(left) = deadline.checked_duration_since(Instant::now()) else { return };
            if self.shared.inbox().tasks.is_empty() {
                self.shared.waker.wait(false, Some(left));
            }
        }
    }

    /// Serves the next task, if there is one, with the current query set aside.
    pub(super) fn serve_meanwhile(&mut self) -> bool {
        let mut inbox = self.shared.inbox();
        let Some(outer) = inbox.serving.filter(|_| !inbox.withdrawn) else { return false };
        let Some(task) = inbox.tasks.pop_front() else { return false };
        inbox.set_aside.push(outer);
        inbox.serving = task.query_id();
        drop(inbox);
        self.serve(task);
        let mut inbox = self.shared.inbox();
        let is_wanted = inbox.set_aside.pop_if(|waiting| *waiting == outer).is_some();
        (inbox.serving, inbox.withdrawn) = (Some(outer), !is_wanted);
        true
    }
}
