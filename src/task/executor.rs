//! Runs tasks on the engine's thread. Any thread may wake one.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::pin::pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::task::{Context, Poll, Wake, Waker};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};
use rustc_hash::FxHashMap;

use super::timer::Timers;
use super::{LocalFuture, join};

/// Urgent work is a few short steps; this only stops a pair of tasks that wake each other for ever.
const URGENT_ROUNDS: usize = 64;

/// How long a task that blocks may sleep without looking at the flags that no waker tells it of.
const LONGEST_BLOCKED_SLEEP: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(crate) struct Executor {
    /// A task is taken out while it is polled.
    tasks: RefCell<FxHashMap<u64, Task>>,
    next_id: Cell<u64>,
    queue: Arc<Queue>,
    timers: Timers,
    /// The waker of the task that is being polled.
    current: RefCell<Option<Arc<TaskWaker>>>,
    blocked: Cell<bool>,
}

struct Task {
    future: LocalFuture<'static, ()>,
    waker: Arc<TaskWaker>,
    is_urgent: Option<Box<dyn Fn() -> bool>>,
}

#[derive(Default)]
struct Queue {
    state: Mutex<QueueState>,
    arrived: Condvar,
    notify_host: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

#[derive(Default)]
struct QueueState {
    ready: VecDeque<u64>,
    /// How many times a task has been woken.
    wakes: u64,
    sleeping: bool,
}

struct TaskWaker {
    id: u64,
    queued: AtomicBool,
    queue: Arc<Queue>,
}

impl Wake for TaskWaker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if self.queued.swap(true, Ordering::AcqRel) {
            return;
        }
        let mut state = self.queue.state.lock();
        state.ready.push_back(self.id);
        state.wakes += 1;
        let (sleeping, first) = (std::mem::take(&mut state.sleeping), state.ready.len() == 1);
        drop(state);
        if sleeping {
            self.queue.arrived.notify_one();
        } else if let Some(notify) = self.queue.notify_host.get().filter(|_| first) {
            notify();
        }
    }
}

impl Executor {
    /// Calls `notify`, from any thread, when work arrives for a host that polls.
    pub fn notify_with(&self, notify: Box<dyn Fn() + Send + Sync>) {
        self.queue.notify_host.get_or_init(|| notify);
    }

    pub fn spawn(&self, future: impl Future<Output = ()> + 'static) {
        self.add(Box::pin(future), None);
    }

    /// Spawns a task that [`run_urgent`](Self::run_urgent) also runs, whenever `is_urgent` says so.
    pub fn spawn_urgent(&self, is_urgent: impl Fn() -> bool + 'static, future: impl Future<Output = ()> + 'static) {
        self.add(Box::pin(future), Some(Box::new(is_urgent)));
    }

    fn add(&self, future: LocalFuture<'static, ()>, is_urgent: Option<Box<dyn Fn() -> bool>>) {
        let waker = self.new_waker();
        self.tasks.borrow_mut().insert(waker.id, Task { future, waker: waker.clone(), is_urgent });
        waker.wake();
    }

    fn new_waker(&self) -> Arc<TaskWaker> {
        let id = self.next_id.replace(self.next_id.get() + 1);
        Arc::new(TaskWaker { id, queued: AtomicBool::new(false), queue: self.queue.clone() })
    }

    pub async fn sleep(&self, duration: Duration) {
        match Instant::now().checked_add(duration) {
            Some(deadline) => self.timers.wait_until(deadline).await,
            None => std::future::pending().await,
        }
    }

    /// Ends the sleeps that are due, for a task that polls its own parts without giving way.
    pub fn wake_sleepers(&self) {
        self.timers.wake_due();
    }

    /// Polls the task that has been ready longest; false if none is.
    pub fn step(&self) -> bool {
        self.timers.wake_due();
        let next = self.queue.state.lock().ready.pop_front();
        next.map(|id| self.poll(id)).is_some()
    }

    fn poll(&self, id: u64) {
        let Some(mut task) = self.tasks.borrow_mut().remove(&id) else { return };
        task.waker.queued.store(false, Ordering::Release);
        let waker = Waker::from(task.waker.clone());
        let outer = self.current.replace(Some(task.waker.clone()));
        let poll = join::with_poller(None, || task.future.as_mut().poll(&mut Context::from_waker(&waker)));
        self.current.replace(outer);
        if poll.is_pending() {
            self.tasks.borrow_mut().insert(id, task);
        }
    }

    /// Finishes `future` from inside a task that cannot give way. No other task runs, unless `attend` runs it.
    pub fn block_on<T>(&self, future: impl Future<Output = T>, attend: impl Fn()) -> T {
        let task_waker = self.current.borrow().clone().unwrap_or_else(|| self.new_waker());
        let (waker, mut future) = (Waker::from(task_waker.clone()), pin!(future));
        let was_blocked = self.blocked.replace(true);
        let result = loop {
            let mut state = self.queue.state.lock();
            if task_waker.queued.swap(false, Ordering::AcqRel) {
                state.ready.retain(|id| *id != task_waker.id);
            }
            let wakes = state.wakes;
            drop(state);
            if let Poll::Ready(result) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
                break result;
            }
            attend();
            let due = self.timers.next_deadline().map(|deadline| deadline.saturating_duration_since(Instant::now()));
            let timeout = due.unwrap_or(Duration::MAX).min(LONGEST_BLOCKED_SLEEP);
            self.sleep_if(Some(timeout), |state| state.wakes == wakes);
            self.timers.wake_due();
        };
        self.blocked.set(was_blocked);
        // A wake that was taken here may have been meant for another part of the task.
        waker.wake();
        result
    }

    /// Whether this is inside [`block_on`](Self::block_on), where waiting for another task would never end.
    pub fn is_blocked(&self) -> bool {
        self.blocked.get()
    }

    /// Runs the urgent tasks that are ready, from inside a task that will not give way.
    pub fn run_urgent(&self) {
        for _ in 0..URGENT_ROUNDS {
            let ready = self.queue.state.lock().ready.clone();
            let is_urgent = |id: &u64| {
                self.tasks.borrow().get(id).and_then(|task| task.is_urgent.as_ref()).is_some_and(|urgent| urgent())
            };
            let urgent: Vec<_> = ready.into_iter().filter(is_urgent).collect();
            if urgent.is_empty() {
                return;
            }
            self.queue.state.lock().ready.retain(|id| !urgent.contains(id));
            urgent.into_iter().for_each(|id| self.poll(id));
        }
    }

    /// How long until there is work, unless another thread brings some first.
    pub fn idle_for(&self) -> Option<Duration> {
        if !self.queue.state.lock().ready.is_empty() {
            return Some(Duration::ZERO);
        }
        self.timers.next_deadline().map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Runs tasks, and sleeps when none is ready, until `done` gives a result.
    pub fn run_until<T>(&self, mut done: impl FnMut() -> Option<T>) -> T {
        loop {
            if let Some(result) = done() {
                return result;
            }
            if !self.step() {
                self.sleep_if(self.idle_for(), |state| state.ready.is_empty());
            }
        }
    }

    fn sleep_if(&self, timeout: Option<Duration>, is_idle: impl FnOnce(&QueueState) -> bool) {
        let mut state = self.queue.state.lock();
        if is_idle(&state) {
            state.sleeping = true;
            match timeout {
                Some(timeout) => _ = self.queue.arrived.wait_for(&mut state, timeout),
                None => self.queue.arrived.wait(&mut state),
            }
            state.sleeping = false;
        }
    }

    /// Drops every task. They hold the engine that holds the executor, so nothing is freed before this.
    pub fn clear(&self) {
        while !self.tasks.borrow().is_empty() {
            drop(self.tasks.take());
        }
    }
}
