//! Writes messages from any thread, and never makes one wait for the peer unless it asks to.

use std::collections::VecDeque;
use std::sync::Arc;
use std::thread;

use parking_lot::{Condvar, Mutex};

use crate::os::socket::Socket;

/// What the socket does not take at once is queued, and a thread writes it for as long as there is any.
pub(crate) struct Outlet {
    pub socket: Socket,
    queue: Mutex<Queue>,
    drained: Condvar,
}

#[derive(Default)]
struct Queue {
    messages: VecDeque<Vec<u8>>,
    /// Counts the message that is being written too.
    bytes: usize,
    broken: bool,
}

impl Outlet {
    pub fn new(socket: Socket) -> Arc<Self> {
        Arc::new(Self { socket, queue: Mutex::default(), drained: Condvar::new() })
    }

    pub fn send(self: &Arc<Self>, message: String) {
        let (mut queue, mut line) = (self.queue.lock(), message.into_bytes());
        line.push(b'\n');
        if queue.bytes == 0 && !queue.broken {
            match self.socket.send(&line, false) {
                Ok(sent) if sent == line.len() => return,
                Ok(sent) => {
                    line.drain(..sent);
                    let this = self.clone();
                    let writer = thread::Builder::new().name("moonshell-write".into()).spawn(move || this.flush());
                    writer.err().into_iter().for_each(|_| self.give_up(&mut queue));
                }
                Err(_) => self.give_up(&mut queue),
            }
        }
        if !queue.broken {
            queue.bytes += line.len();
            queue.messages.push_back(line);
        }
    }

    fn flush(&self) {
        let mut queue = self.queue.lock();
        while !queue.messages.is_empty() {
            let batch = Vec::from(std::mem::take(&mut queue.messages)).concat();
            drop(queue);
            let written = self.write_all(&batch);
            queue = self.queue.lock();
            queue.bytes -= batch.len();
            if written.is_err() {
                self.give_up(&mut queue);
            }
            self.drained.notify_all();
        }
    }

    fn write_all(&self, mut bytes: &[u8]) -> std::io::Result<()> {
        while !bytes.is_empty() {
            bytes = &bytes[self.socket.send(bytes, true)?..];
        }
        Ok(())
    }

    fn give_up(&self, queue: &mut Queue) {
        *queue = Queue { broken: true, ..Queue::default() };
        self.disconnect();
    }

    /// Waits until at most this many bytes are queued. A peer that is gone leaves none.
    pub fn drain_to(&self, bytes: usize) {
        self.drained.wait_while(&mut self.queue.lock(), |queue| queue.bytes > bytes);
    }

    /// Ends the connection, and so frees every thread that waits on it. What has arrived can still be read.
    pub fn disconnect(&self) {
        self.socket.disconnect();
    }
}
