//! Runs any number of futures side by side in one task, and polls only those that have been woken.

use std::future::poll_fn;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::task::{Context, Poll, Wake, Waker};

use parking_lot::Mutex;

use super::LocalFuture;

struct Woken {
    positions: Vec<usize>,
    task: Option<Waker>,
}

struct PartWaker {
    position: usize,
    is_queued: AtomicBool,
    woken: Arc<Mutex<Woken>>,
}

impl Wake for PartWaker {
    fn wake(self: Arc<Self>) {
        if self.is_queued.swap(true, SeqCst) {
            return;
        }
        let mut woken = self.woken.lock();
        woken.positions.push(self.position);
        let task = woken.task.take();
        drop(woken);
        task.into_iter().for_each(Waker::wake);
    }
}

/// Each future has a waker of its own, so each needs a [branch](super::Cancel::branch) to hear of a cancel.
pub(crate) async fn join_many(futures: Vec<LocalFuture<'_, ()>>) {
    let mut unfinished = futures.len();
    let woken = Arc::new(Mutex::new(Woken { positions: (0..unfinished).collect(), task: None }));
    let waker = |position| Arc::new(PartWaker { position, is_queued: AtomicBool::new(true), woken: woken.clone() });
    let mut parts: Vec<_> = futures.into_iter().enumerate().map(|(at, future)| Some((future, waker(at)))).collect();
    poll_fn(|context| {
        let next = Woken { positions: Vec::new(), task: Some(context.waker().clone()) };
        let positions = mem::replace(&mut *woken.lock(), next).positions;
        for position in positions {
            let Some((future, waker)) = &mut parts[position] else { continue };
            waker.is_queued.store(false, SeqCst);
            if future.as_mut().poll(&mut Context::from_waker(&Waker::from(waker.clone()))).is_ready() {
                parts[position] = None;
                unfinished -= 1;
            }
        }
        if unfinished == 0 { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}
