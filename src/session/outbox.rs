//! The bounded queue of events from the engine to one front's thread.

use std::collections::VecDeque;
use std::future::poll_fn;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::task::{Poll, Waker};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use crate::link::{Event, Stream};

/// Past this many bytes, writers that can wait do.
const ROOM: usize = 256 << 10;

/// Past this many bytes, output that cannot wait is dropped.
const OVERFLOW: usize = 8 << 20;

/// What one event is taken to weigh, so that a flood of small ones is bounded too.
const EVENT_WEIGHT: usize = 128;

/// Enough for a quick command, and too short for anyone to notice that the thread does nothing else.
const LONGEST_INTERCEPTION: Duration = Duration::from_millis(10);

#[derive(Default)]
pub(crate) struct Outbox {
    state: Mutex<State>,
    filled: Condvar,
    filled_for_interceptor: Condvar,
}

#[derive(Default)]
struct State {
    events: VecDeque<Event>,
    weight: usize,
    dropped: usize,
    writers: Vec<Waker>,
    reader_waits: bool,
    /// The reader has an event, which no later one may overtake.
    reader_is_busy: bool,
    /// Another thread reads in the reader's place.
    intercepted: bool,
    /// Wakes a reader that does not block.
    wake_reader: Option<Arc<dyn Fn() + Send + Sync>>,
    /// The reader is left asleep, because more is about to follow.
    held: bool,
    closed: bool,
}

fn weight(event: &Event) -> usize {
    match event {
        Event::Output { bytes, .. } => EVENT_WEIGHT + bytes.len(),
        // The front has yet to write the value out, and many small runs would otherwise pile up.
        Event::Done { done, .. } if !done.value.is_null() => ROOM / 4,
        _ => EVENT_WEIGHT,
    }
}

impl Outbox {
    pub fn send(&self, event: Event) {
        self.change(|state| state.push(event));
    }

    pub fn write(&self, stream: Stream, new: &[u8]) {
        self.change(|state| state.write(stream, new));
    }

    /// Writes unless the reader is hopelessly behind, in which case it is told later how much it missed.
    pub fn offer(&self, stream: Stream, new: &[u8]) {
        self.change(|state| if state.weight < OVERFLOW { state.write(stream, new) } else { state.dropped += 1 });
    }

    /// Sends an event that a later one would make up for, unless the reader is behind.
    pub fn send_if_room(&self, event: Event) -> bool {
        self.has_room().then(|| self.send(event)).is_some()
    }

    /// Wakes the reader only once, for all that `send` queues.
    pub fn batch(&self, send: impl FnOnce()) {
        self.state.lock().held = true;
        send();
        self.change(|state| state.held = false);
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state.lock();
        if !state.closed {
            change(&mut state);
        }
        if !state.held && std::mem::take(&mut state.reader_waits) {
            let wake_reader = state.wake_reader.clone();
            let filled = if state.intercepted { &self.filled_for_interceptor } else { &self.filled };
            drop(state);
            filled.notify_one();
            wake_reader.iter().for_each(|wake| wake());
        }
    }

    pub fn has_room(&self) -> bool {
        let state = self.state.lock();
        state.weight < ROOM || state.closed
    }

    /// Whether the reader has dealt with everything, and waits for more.
    pub fn is_settled(&self) -> bool {
        let state = self.state.lock();
        (state.reader_waits && state.events.is_empty()) || state.closed
    }

    pub fn is_closed(&self) -> bool {
        self.state.lock().closed
    }

    pub async fn room(&self) {
        poll_fn(|context| {
            let mut state = self.state.lock();
            if state.weight < ROOM || state.closed {
                return Poll::Ready(());
            }
            if !state.writers.iter().any(|writer| writer.will_wake(context.waker())) {
                state.writers.push(context.waker().clone());
            }
            Poll::Pending
        })
        .await;
    }

    /// What is queued can still be received; nothing more is accepted. False if it was closed already.
    pub fn close(&self) -> bool {
        let mut writers = None;
        self.change(|state| {
            (state.closed, state.held, writers) = (true, false, Some(std::mem::take(&mut state.writers)))
        });
        writers.map(|writers| writers.into_iter().for_each(Waker::wake)).is_some()
    }

    /// Blocks the front's thread until there is an event, or the outbox is closed and empty.
    pub fn receive(&self) -> Option<Event> {
        let mut state = self.state.lock();
        state.reader_is_busy = false;
        while state.intercepted || state.is_idle() {
            state.reader_waits |= !state.intercepted;
            self.filled.wait(&mut state);
        }
        (state.reader_is_busy, state.reader_waits) = (true, false);
        take_next(state)
    }

    /// See [`Link::intercept`](crate::link::Link::intercept).
    pub fn intercept(&self, take: &mut dyn FnMut(Event) -> ControlFlow<Option<Event>>) {
        let mut state = self.state.lock();
        if state.reader_is_busy {
            return;
        }
        state.intercepted = true;
        drop(state);
        let mut interception = Interception { outbox: self, left: None };
        let deadline = Instant::now() + LONGEST_INTERCEPTION;
        while let Some(event) = self.receive_before(deadline) {
            if let ControlFlow::Break(left) = take(event) {
                interception.left = left;
                return;
            }
        }
    }

    fn receive_before(&self, deadline: Instant) -> Option<Event> {
        let mut state = self.state.lock();
        while Instant::now() < deadline {
            state.reader_waits = state.is_idle();
            if !state.reader_waits {
                return take_next(state);
            }
            self.filled_for_interceptor.wait_until(&mut state, deadline);
        }
        None
    }

    /// For a reader that does not block: all that is queued, and whether that is the last.
    pub fn take_all(&self) -> (VecDeque<Event>, bool) {
        let mut state = self.state.lock();
        state.report_dropped();
        (state.weight, state.reader_waits) = (0, true);
        let (taken, writers) = ((std::mem::take(&mut state.events), state.closed), std::mem::take(&mut state.writers));
        drop(state);
        writers.into_iter().for_each(Waker::wake);
        taken
    }

    /// Calls `wake` now, and at the first change after each [`take_all`](Self::take_all).
    pub fn wake_with(&self, wake: Arc<dyn Fn() + Send + Sync>) {
        self.state.lock().wake_reader = Some(wake.clone());
        wake();
    }
}

fn take_next(mut state: MutexGuard<State>) -> Option<Event> {
    let event = state.events.pop_front()?;
    state.weight -= weight(&event);
    if state.weight < ROOM {
        state.report_dropped();
        let writers = std::mem::take(&mut state.writers);
        drop(state);
        writers.into_iter().for_each(Waker::wake);
    }
    Some(event)
}

/// Gives the events back to the reader however the interception ends, a panic included.
struct Interception<'a> {
    outbox: &'a Outbox,
    left: Option<Event>,
}

impl Drop for Interception<'_> {
    fn drop(&mut self) {
        let mut state = self.outbox.state.lock();
        if let Some(event) = self.left.take() {
            state.weight += weight(&event);
            state.events.push_front(event);
        }
        (state.intercepted, state.reader_waits) = (false, state.is_idle());
        if !state.reader_waits {
            self.outbox.filled.notify_one();
        }
    }
}

impl State {
    fn is_idle(&self) -> bool {
        self.events.is_empty() && !self.closed
    }

    fn report_dropped(&mut self) {
        if let dropped @ 1.. = std::mem::take(&mut self.dropped) {
            self.write(Stream::Stderr, format!("({dropped} messages came too fast to show)\n").as_bytes());
        }
    }

    fn push(&mut self, event: Event) {
        // Only the newest of these matters, so a reader that is behind gets just that.
        let outdated = |last: &mut Event| {
            matches!(event, Event::Prompt(_) | Event::Status(_) | Event::Tools(_))
                && std::mem::discriminant(last) == std::mem::discriminant(&event)
        };
        if self.events.pop_back_if(outdated).is_none() {
            self.weight += weight(&event);
        }
        self.events.push_back(event);
    }

    fn write(&mut self, stream: Stream, new: &[u8]) {
        match self.events.back_mut() {
            Some(Event::Output { stream: last, bytes }) if *last == stream && bytes.len() < ROOM => {
                bytes.extend_from_slice(new);
                self.weight += new.len();
            }
            _ => self.push(Event::Output { stream, bytes: new.to_vec() }),
        }
    }
}
