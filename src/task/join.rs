//! Runs futures side by side in one task, such as the commands of a pipeline.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::ops::Range;
use std::task::{Context, Poll, Waker};

use super::LocalFuture;

/// Which of the other futures of a join are polled for one that blocks.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Siblings {
    /// Only learns whether an earlier one is blocked.
    None,
    Earlier,
    All,
}

/// See [`poll_siblings`].
type Poller<'a> = dyn Fn(Siblings) -> bool + 'a;

thread_local! {
    static POLLER: Cell<Option<*const Poller<'static>>> = const { Cell::new(None) };
}

struct Part<'a, T> {
    future: LocalFuture<'a, T>,
    result: Option<T>,
}

/// Runs all of them side by side, and gives their results in order.
pub(crate) async fn join_all<T>(futures: Vec<LocalFuture<'_, T>>) -> Vec<T> {
    let parts: Vec<_> = futures.into_iter().map(|future| RefCell::new(Part { future, result: None })).collect();
    poll_fn(|context| {
        poll_parts(&parts, 0..parts.len(), context.waker(), POLLER.get());
        if parts.iter().all(|part| part.borrow().result.is_some()) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
    parts.into_iter().filter_map(|part| part.into_inner().result).collect()
}

/// False if one of them is being polled already, further down the stack.
fn poll_parts<T>(
    parts: &[RefCell<Part<T>>],
    positions: Range<usize>,
    waker: &Waker,
    outer: Option<*const Poller<'static>>,
) -> bool {
    let mut all_free = true;
    for position in positions {
        let Ok(mut part) = parts[position].try_borrow_mut() else {
            all_free = false;
            continue;
        };
        if part.result.is_some() {
            continue;
        }
        let poller = |siblings| {
            // SAFETY: `outer` was set by a call of `with_poller` that this one is inside of.
            let outer_free = outer.is_none_or(|outer| unsafe { (*outer)(siblings) });
            let earlier_free = match siblings {
                Siblings::None => parts[..position].iter().all(|part| part.try_borrow_mut().is_ok()),
                _ => poll_parts(parts, 0..position, waker, outer),
            };
            if siblings == Siblings::All {
                poll_parts(parts, position + 1..parts.len(), waker, outer);
            }
            outer_free && earlier_free
        };
        let poll = || part.future.as_mut().poll(&mut Context::from_waker(waker));
        if let Poll::Ready(result) = with_poller(Some(&poller), poll) {
            part.result = Some(result);
        }
    }
    all_free
}

pub(super) fn with_poller<T>(poller: Option<&Poller>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<*const Poller<'static>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            POLLER.set(self.0);
        }
    }
    // SAFETY: this only forgets the lifetime, and `Restore` takes the pointer away again before that ends.
    let poller = unsafe { std::mem::transmute::<Option<&Poller>, Option<&'static Poller<'static>>>(poller) };
    let _restore = Restore(POLLER.replace(poller.map(std::ptr::from_ref)));
    work()
}

/// Keeps the others going, in every join that the caller is inside of, while it cannot return to them.
///
/// False if an earlier one is itself blocked, and cannot go on before the caller does.
pub(crate) fn poll_siblings(siblings: Siblings) -> bool {
    // SAFETY: the pointer is set only while `with_poller` borrows what it points to.
    POLLER.get().is_none_or(|poller| unsafe { (*poller)(siblings) })
}
