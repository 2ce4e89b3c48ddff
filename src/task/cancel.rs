//! The token that stops a task: first by asking, so that it can clean up, and after the grace period by force.

use std::future::poll_fn;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, OnceLock, Weak};
use std::task::{Poll, Waker};
use std::time::Duration;

use parking_lot::Mutex;

use super::{Alarm, Interrupter, race};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reason {
    /// Ctrl-C, or the `cancel` built-in.
    Interrupt,
    Timeout,
    /// Nobody wants the result any more, so nothing is reported: a reader that left, a session that closed.
    Unwanted,
    /// `shell.exit`, with its status.
    Exit(i32),
}

impl Reason {
    pub fn status(self) -> i32 {
        match self {
            Self::Interrupt | Self::Unwanted => 130,
            Self::Timeout => 124,
            Self::Exit(status) => status,
        }
    }
}

/// A token and its descendants serve one task, which any of them wakes.
#[derive(Clone)]
pub(crate) struct Cancel(Arc<Token>);

struct Token {
    parent: Option<Cancel>,
    /// It hears its parent only once that is forced.
    shielded: bool,
    reason: OnceLock<Reason>,
    forced: AtomicBool,
    grace: OnceLock<Alarm>,
    task: Arc<Task>,
}

struct Task {
    interrupter: Arc<Interrupter>,
    waker: Mutex<Option<Waker>>,
    branches: Mutex<Vec<Weak<Task>>>,
}

impl Task {
    fn new(interrupter: &Arc<Interrupter>) -> Arc<Self> {
        Arc::new(Self { interrupter: interrupter.clone(), waker: Mutex::default(), branches: Mutex::default() })
    }

    fn wake(&self) {
        let waker = self.waker.lock().clone();
        waker.into_iter().for_each(Waker::wake);
        let branches = self.branches.lock().clone();
        branches.iter().filter_map(Weak::upgrade).for_each(|branch| branch.wake());
    }
}

impl Cancel {
    pub fn new(interrupter: &Arc<Interrupter>) -> Self {
        Self::with(None, false, Task::new(interrupter))
    }

    fn with(parent: Option<Self>, shielded: bool, task: Arc<Task>) -> Self {
        let (reason, grace) = (OnceLock::new(), OnceLock::new());
        Self(Arc::new(Token { parent, shielded, reason, forced: AtomicBool::new(false), grace, task }))
    }

    /// A token that can be cancelled alone, and is cancelled with this one.
    pub fn child(&self) -> Self {
        Self::with(Some(self.clone()), false, self.0.task.clone())
    }

    /// A [child](Self::child) for a future that has a waker of its own.
    pub fn branch(&self) -> Self {
        let task = Task::new(&self.0.task.interrupter);
        let mut branches = self.0.task.branches.lock();
        if branches.len() == branches.capacity() {
            branches.retain(|branch| branch.strong_count() > 0);
        }
        branches.push(Arc::downgrade(&task));
        Self::with(Some(self.clone()), false, task)
    }

    /// A token for cleanup, which goes on after this one is cancelled, until it is forced.
    pub fn shield(&self) -> Self {
        Self::with(Some(self.clone()), true, self.0.task.clone())
    }

    pub fn reason(&self) -> Option<Reason> {
        let inherited = self.0.parent.as_ref().and_then(|parent| match self.0.shielded {
            true => parent.forced_reason(),
            false => parent.reason(),
        });
        inherited.or(self.0.reason.get().copied())
    }

    fn forced_reason(&self) -> Option<Reason> {
        let own = self.0.reason.get().filter(|_| self.0.forced.load(SeqCst)).copied();
        own.or_else(|| self.0.parent.as_ref()?.forced_reason())
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether it is not cancelled, and only the caller's `holders` are left that could cancel it.
    pub fn is_unused_beyond(&self, holders: usize) -> bool {
        let is_unshared = Arc::strong_count(&self.0) == holders;
        // Another thread may have cancelled it just before it let go.
        std::sync::atomic::fence(std::sync::atomic::Ordering::Acquire);
        is_unshared && self.0.reason.get().is_none()
    }

    pub fn serves_same_task(&self, other: &Self) -> bool {
        self.root().is(other.root())
    }

    fn root(&self) -> &Self {
        self.0.parent.as_ref().map_or(self, Self::root)
    }

    pub fn is_forced(&self) -> bool {
        self.forced_reason().is_some()
    }

    /// Asks the task to stop, and starts the grace period. False if it has been asked before.
    pub fn request(&self, reason: Reason) -> bool {
        if self.0.reason.set(reason).is_err() {
            return false;
        }
        let (interrupter, token) = (&self.0.task.interrupter, Arc::downgrade(&self.0));
        let expire = move || token.upgrade().into_iter().for_each(|token| Self(token).force(reason));
        self.0.grace.get_or_init(|| interrupter.after(interrupter.grace(), expire));
        self.notify();
        true
    }

    /// Stops the task without waiting for its cleanup.
    pub fn force(&self, reason: Reason) {
        self.0.reason.get_or_init(|| reason);
        self.0.forced.store(true, SeqCst);
        self.notify();
    }

    /// Asks the first time and forces the second, as Ctrl-C does. True the first time.
    pub fn escalate(&self, reason: Reason) -> bool {
        let first = self.request(reason);
        if !first {
            self.force(reason);
        }
        first
    }

    /// Cancels with `Reason::Timeout` after `delay`, unless the alarm is dropped first.
    pub fn time_out_after(&self, delay: Duration) -> Alarm {
        let token = self.clone();
        self.0.task.interrupter.after(delay, move || _ = token.request(Reason::Timeout))
    }

    /// Like `time_out_after`, with no grace period: for scripts that a person is waiting on between two keys.
    pub fn cut_off_after(&self, delay: Duration) -> Alarm {
        let token = self.clone();
        self.0.task.interrupter.after(delay, move || token.force(Reason::Timeout))
    }

    fn notify(&self) {
        // Orders the write of the reason before the read of whether a script is running.
        std::sync::atomic::fence(SeqCst);
        self.0.task.wake();
        self.0.task.interrupter.poke();
    }

    pub async fn cancelled(&self) -> Reason {
        poll_fn(|context| {
            let mut waker = self.0.task.waker.lock();
            if !waker.as_ref().is_some_and(|waker| waker.will_wake(context.waker())) {
                *waker = Some(context.waker().clone());
            }
            drop(waker);
            self.reason().map_or(Poll::Pending, Poll::Ready)
        })
        .await
    }

    /// Drops `future` if the token is cancelled before it ends.
    pub async fn guard<T>(&self, future: impl Future<Output = T>) -> Result<T, Reason> {
        race(async { Err(self.cancelled().await) }, async { Ok(future.await) }).await
    }
}
