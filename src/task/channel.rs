//! A queue from any number of threads to one task.
//!
//! Dropping the receiver drops what is queued, which is how a host learns that a stopped engine will never answer it.
//! async-channel would keep those items for as long as any sender lives.

use std::collections::VecDeque;
use std::future::poll_fn;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use parking_lot::{Condvar, Mutex};

struct Channel<T> {
    state: Mutex<State<T>>,
    drained: Condvar,
}

struct State<T> {
    items: VecDeque<T>,
    waker: Option<Waker>,
    senders: usize,
    blocked: usize,
    closed: bool,
}

pub(crate) struct Sender<T>(Arc<Channel<T>>);

pub(crate) struct Receiver<T>(Arc<Channel<T>>);

pub(crate) fn channel<T>() -> (Sender<T>, Receiver<T>) {
    let state = State { items: VecDeque::new(), waker: None, senders: 1, blocked: 0, closed: false };
    let shared = Arc::new(Channel { state: Mutex::new(state), drained: Condvar::new() });
    (Sender(shared.clone()), Receiver(shared))
}

impl<T> Sender<T> {
    /// Never blocks. False if the receiver is gone.
    pub fn send(&self, item: T) -> bool {
        self.offer(item).is_ok()
    }

    /// Like `send`, but gives the item back if the receiver is gone.
    pub fn offer(&self, item: T) -> Result<(), T> {
        self.send_within(item, usize::MAX)
    }

    /// Blocks this thread while `capacity` items are queued.
    pub fn send_within(&self, item: T, capacity: usize) -> Result<(), T> {
        let mut state = self.0.state.lock();
        while state.items.len() >= capacity && !state.closed {
            state.blocked += 1;
            self.0.drained.wait(&mut state);
            state.blocked -= 1;
        }
        if state.closed {
            return Err(item);
        }
        state.items.push_back(item);
        let waker = state.waker.take();
        drop(state);
        waker.into_iter().for_each(Waker::wake);
        Ok(())
    }
}

impl<T> Clone for Sender<T> {
    fn clone(&self) -> Self {
        self.0.state.lock().senders += 1;
        Self(self.0.clone())
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        let mut state = self.0.state.lock();
        state.senders -= 1;
        let waker = if state.senders == 0 { state.waker.take() } else { None };
        drop(state);
        waker.into_iter().for_each(Waker::wake);
    }
}

impl<T> Receiver<T> {
    /// `None` once the queue is empty and every sender is gone.
    pub async fn receive(&self) -> Option<T> {
        poll_fn(|context| self.poll(context)).await
    }

    pub fn try_receive(&self) -> Option<T> {
        let item = self.0.state.lock().items.pop_front();
        item.inspect(|_| _ = self.0.drained.notify_all())
    }

    pub fn poll(&self, context: &Context) -> Poll<Option<T>> {
        let mut state = self.0.state.lock();
        if state.items.is_empty() && state.senders > 0 {
            state.waker = Some(context.waker().clone());
            return Poll::Pending;
        }
        if state.blocked > 0 {
            self.0.drained.notify_all();
        }
        Poll::Ready(state.items.pop_front())
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        let mut state = self.0.state.lock();
        state.closed = true;
        let unread = std::mem::take(&mut state.items);
        drop(state);
        self.0.drained.notify_all();
        drop(unread);
    }
}

/// Notices from other threads that something has changed. Those that pile up count as one.
#[cfg(feature = "watch")]
pub(crate) struct Changes(Receiver<()>);

#[cfg(feature = "watch")]
impl Changes {
    /// Also gives the function that reports a change.
    pub fn new() -> (Self, impl Fn() + Send + 'static) {
        let (sender, receiver) = channel();
        (Self(receiver), move || _ = sender.send(()))
    }

    pub async fn next(&self) -> Option<()> {
        self.0.receive().await.inspect(|()| self.0.0.state.lock().items.clear())
    }
}
