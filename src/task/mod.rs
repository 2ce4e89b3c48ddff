//! A small single-threaded executor, and the means to stop its tasks from other threads.

mod cancel;
mod channel;
mod child;
mod executor;
mod future;
mod interrupter;
mod join;
mod join_many;
mod timer;
mod watchdog;
mod watched;

pub(crate) use cancel::{Cancel, Reason};
#[cfg(feature = "watch")]
pub(crate) use channel::Changes;
pub(crate) use channel::{Receiver, Sender, channel};
pub(crate) use child::{Child, ChildEvent, Feed};
pub(crate) use executor::Executor;
pub(crate) use future::{LocalFuture, Notifier};
// With `or` the first future wins a tie, which lets a cancel come before a result.
pub(crate) use futures_lite::future::{or as race, yield_now};
pub(crate) use interrupter::Interrupter;
pub(crate) use join::{Siblings, join_all, poll_siblings};
pub(crate) use join_many::join_many;
pub(crate) use watchdog::Alarm;
pub(crate) use watched::Watched;
