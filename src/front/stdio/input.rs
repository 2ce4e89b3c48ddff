//! Answers `Query::Input` from a thread that reads standard input only while the engine waits for it.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::{io, thread};

use parking_lot::{Mutex, MutexGuard};

use crate::line::MAX_LINE;
use crate::link::{Link, Reply, Request};
use crate::os::stream::STDIN;
use crate::text::LineDecoder;

const BATCH_BYTES: usize = 64 << 10;

/// The thread is never joined: it may be blocked in a read when the run ends.
pub(crate) struct Reader {
    shared: Arc<ReaderState>,
    wake: Option<Sender<()>>,
}

struct ReaderState {
    link: Arc<dyn Link>,
    /// The open queries, oldest first.
    waiting: Mutex<VecDeque<Asked>>,
}

#[derive(Clone, Copy)]
struct Asked {
    id: u64,
    bytes: bool,
}

impl Reader {
    pub fn new(link: Arc<dyn Link>) -> Self {
        Self { shared: Arc::new(ReaderState { link, waiting: Mutex::default() }), wake: None }
    }

    pub fn ask(&mut self, id: u64, bytes: bool) {
        if self.wake.is_none() {
            let (shared, (wake, woken)) = (self.shared.clone(), mpsc::channel());
            match thread::Builder::new().name("moonshell-stdin".into()).spawn(move || shared.serve(woken)) {
                Ok(_) => self.wake = Some(wake),
                Err(error) => return self.shared.link.send(Request::Reply { id, reply: failure(&error) }),
            }
        }
        self.shared.waiting().push_back(Asked { id, bytes });
        let _ = self.wake.as_ref().map(|wake| wake.send(()));
    }

    /// What arrives for a withdrawn query is kept for the next.
    pub fn withdraw(&self, id: u64) {
        self.shared.waiting().retain(|waiting| waiting.id != id);
    }
}

impl ReaderState {
    fn serve(&self, woken: Receiver<()>) {
        let mut source = Source { decoder: Some(LineDecoder::new(MAX_LINE)), buffer: vec![0; BATCH_BYTES] };
        let mut ready = None;
        for () in woken {
            while let (None, Some(asked)) = (&ready, self.oldest()) {
                ready = source.read(asked.bytes);
            }
            let mut waiting = self.waiting();
            if let Some(reply) = ready.take_if(|_| !waiting.is_empty())
                && let Some(Asked { id, .. }) = waiting.pop_front()
            {
                self.link.send(Request::Reply { id, reply });
            }
        }
    }

    fn oldest(&self) -> Option<Asked> {
        self.waiting().front().copied()
    }

    fn waiting(&self) -> MutexGuard<'_, VecDeque<Asked>> {
        self.waiting.lock()
    }
}

struct Source {
    /// Gone once the input has ended.
    decoder: Option<LineDecoder>,
    buffer: Vec<u8>,
}

impl Source {
    /// Reads once, which may not complete a line.
    fn read(&mut self, as_bytes: bool) -> Option<Reply> {
        let Some(decoder) = &mut self.decoder else { return Some(Reply::End) };
        let mut lines = Vec::new();
        match STDIN.read(&mut self.buffer) {
            Ok(0) => {
                decoder.finish(&mut lines);
                self.decoder = None;
            }
            Ok(length) if as_bytes => return Some(Reply::Bytes(self.buffer[..length].to_vec())),
            Ok(length) => decoder.feed(&self.buffer[..length], &mut lines),
            Err(error) => return Some(failure(&error)),
        }
        (!lines.is_empty()).then_some(Reply::Lines(lines))
    }
}

fn failure(error: &io::Error) -> Reply {
    Reply::Failed(format!("cannot read standard input: {error}"))
}
