//! A value that tasks on any threads change and wait on.

use std::future::poll_fn;
use std::task::{Context, Poll, Waker};

use parking_lot::Mutex;

#[derive(Default)]
pub(crate) struct Watched<T>(Mutex<(T, Vec<Waker>)>);

impl<T> Watched<T> {
    pub fn read<R>(&self, read: impl FnOnce(&T) -> R) -> R {
        read(&self.0.lock().0)
    }

    /// Wakes all that wait.
    pub fn change<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let mut locked = self.0.lock();
        let (result, wakers) = (change(&mut locked.0), std::mem::take(&mut locked.1));
        drop(locked);
        wakers.into_iter().for_each(Waker::wake);
        result
    }

    /// `attempt` may change the value only if it gives a result, which wakes all that wait.
    pub fn poll<R>(&self, context: &Context, attempt: impl FnOnce(&mut T) -> Option<R>) -> Poll<R> {
        let mut locked = self.0.lock();
        let Some(result) = attempt(&mut locked.0) else {
            if !locked.1.iter().any(|waker| waker.will_wake(context.waker())) {
                locked.1.push(context.waker().clone());
            }
            return Poll::Pending;
        };
        let wakers = std::mem::take(&mut locked.1);
        drop(locked);
        wakers.into_iter().for_each(Waker::wake);
        Poll::Ready(result)
    }

    /// Tries again after each change, until `attempt` gives a result. See [`poll`](Self::poll).
    pub async fn until<R>(&self, mut attempt: impl FnMut(&mut T) -> Option<R>) -> R {
        poll_fn(|context| self.poll(context, &mut attempt)).await
    }
}
