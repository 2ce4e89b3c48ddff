//! Futures that stay on one thread.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

pub(crate) type LocalFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// Tells tasks of the same thread that something they wait for may have changed.
#[derive(Default)]
pub(crate) struct Notifier(RefCell<Vec<Waker>>);

impl Notifier {
    pub fn notify(&self) {
        self.0.borrow_mut().drain(..).for_each(Waker::wake);
    }

    fn register(&self, context: &Context) {
        let mut wakers = self.0.borrow_mut();
        if !wakers.iter().any(|waker| waker.will_wake(context.waker())) {
            wakers.push(context.waker().clone());
        }
    }

    /// Waits until `check` gives a value, trying again after each notice.
    pub async fn until<T>(&self, mut check: impl FnMut() -> Option<T>) -> T {
        poll_fn(|context| {
            check().map(Poll::Ready).unwrap_or_else(|| {
                self.register(context);
                Poll::Pending
            })
        })
        .await
    }
}
