//! The shell's side of an async command: does what its [`AsyncContext`](super::AsyncContext) asks for.

use std::mem::take;
use std::pin::pin;
use std::task::Poll;

use futures_lite::future::try_zip;
use rustc_hash::FxHashMap;

use super::exchange::{Exchange, Outgoing};
use super::items::{self, failure_of, has_reader_left};
use crate::script::context::CommandInput;
use crate::script::value::Failure;
use crate::script::vm::{ApiCall, Raise};
use crate::session::Progress;
use crate::task::{Reason, race, yield_now};

/// However the command ends, those who hold its context must hear of it.
pub(super) struct CloseOnDrop(pub std::sync::Arc<Exchange>);

impl Drop for CloseOnDrop {
    fn drop(&mut self) {
        let unserved = self.0.change(|state| {
            state.close();
            (take(&mut state.outgoing), take(&mut state.incoming))
        });
        drop(unserved);
    }
}

/// Runs the handler's future to its end, and writes all that it has queued.
pub(super) async fn attend<R>(
    call: &ApiCall,
    exchange: &Exchange,
    future: impl Future<Output = Result<R, Failure>>,
) -> Result<R, Raise> {
    let handler = async {
        let result = future.await;
        exchange.change(|state| state.close());
        Ok(result)
    };
    let served = async { try_zip(handler, write(call, exchange)).await?.0 };
    let mut served = pin!(race(served, race(read(call, exchange), draw_bars(call, exchange))));
    let cancel = call.cancel();
    let reason = match cancel.guard(&mut served).await {
        Ok(result) => return result.map_err(Raise::Fail),
        Err(reason) => reason,
    };
    let is_unread = reason == Reason::Unwanted || has_reader_left(call.context());
    let heeds_cancel = exchange.change(|state| {
        state.is_unread = is_unread;
        state.cancel = Some(failure_of(reason.into()));
        state.heeds_cancel
    });
    if heeds_cancel {
        _ = cancel.shield().guard(served).await;
    }
    Err(reason.into())
}

/// Ends once the exchange is closed and empty.
async fn write(call: &ApiCall, exchange: &Exchange) -> Result<(), Failure> {
    let context = call.context();
    loop {
        let batch = exchange.until(|state| {
            (!state.outgoing.is_empty() || state.end.is_some()).then(|| {
                state.outgoing_weight = 0;
                take(&mut state.outgoing)
            })
        });
        let batch = batch.await;
        if batch.is_empty() {
            return Ok(());
        }
        for outgoing in batch {
            match outgoing {
                Outgoing::Written(written) => {
                    written.write(call)?;
                    if let Some(room) = context.backed_up().filter(|_| !context.quiet) {
                        room.await;
                    }
                }
                Outgoing::Question(ask) => {
                    context.write_waiting()?;
                    // A task that outlives the handler must not keep the command open with a question.
                    race(async { _ = exchange.until(|state| state.end.clone()).await }, ask(call)).await;
                }
            }
        }
        context.flush_file();
        yield_now().await;
    }
}

/// Never ends. It reads nothing until the handler asks, since standard input may be meant for a question.
async fn read<T>(call: &ApiCall, exchange: &Exchange) -> T {
    loop {
        exchange.until(|state| (state.wants_input && !state.has_read_all).then_some(())).await;
        let mut batch = vec![items::read(call).await];
        let goes_on = |batch: &[items::Next]| matches!(batch.last(), Some(Some(Ok(_))));
        // A pipe is short, so all that it has can be taken.
        while goes_on(&batch)
            && matches!(call.context().input, CommandInput::Pipe(_))
            && let Poll::Ready(next) = items::try_read(call)
        {
            batch.push(next);
        }
        exchange.change(|state| {
            (state.wants_input, state.has_read_all) = (false, !goes_on(&batch));
            state.incoming.extend(batch.into_iter().flatten().map(|item| item.map(|data| data.to_json())));
        });
        yield_now().await;
    }
}

/// Never ends.
async fn draw_bars<T>(call: &ApiCall, exchange: &Exchange) -> T {
    struct Drawn(Progress);
    impl Drop for Drawn {
        fn drop(&mut self) {
            self.0.finish();
        }
    }
    let mut drawn = FxHashMap::default();
    loop {
        for bar in exchange.until(|state| (!state.bars.is_empty()).then(|| take(&mut state.bars))).await {
            if let Some((label, total)) = bar.start {
                drawn
                    .insert(bar.id, Drawn(Progress::start(call.session(), call.runtime().next_serial(), label, total)));
            }
            if bar.is_finished {
                drawn.remove(&bar.id);
            } else if let Some(Drawn(progress)) = drawn.get(&bar.id) {
                progress.set(bar.position);
                progress.catch_up();
            }
        }
        call.runtime().executor.sleep(Progress::INTERVAL).await;
    }
}
