//! Runs a program to its end, feeding it and passing on or capturing what it prints.

use std::time::Duration;

use super::child::{LINGER, shown_output, spawn, stop};
use super::feed::feed_all;
use super::order::{Destination, Finished, Order};
use crate::data::MAX_HELD;
use crate::link::Stream;
use crate::os::launch::Wiring;
use crate::os::process::Exit;
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::script::vm::ApiCall;
use crate::session::Chunk;
use crate::task::{Child, ChildEvent, Feed, Reason, join_all, race};

/// The program reads the order's input, or nothing.
pub(super) async fn run_on_own_input(call: &ApiCall, context: &Context, order: Order) -> Result<Finished, Fault> {
    let stdin = if order.input.is_some() { Wiring::Pipe } else { Wiring::Nothing };
    run(call, context, order, stdin, None).await
}

/// `feed` is for a `stdin` that does not come with one.
pub(super) async fn run(
    call: &ApiCall,
    context: &Context,
    order: Order,
    stdin: Wiring,
    feed: Option<Feed>,
) -> Result<Finished, Fault> {
    let Order { invocation, input, output, faked, .. } = order;
    let wiring = if matches!(output, Destination::Shown) { shown_output(call, context).await? } else { Wiring::Pipe };
    let (child, own_feed) = match faked {
        Some(child) => (child?, None),
        None => spawn(call, &invocation, [stdin, wiring.clone(), wiring])?,
    };
    let capture = matches!(output, Destination::Captured);
    let (feeding, reading) = (context.with_cancel(context.cancel.child()), context.with_cancel(context.cancel.child()));
    let mut finished = Finished { exit: Exit::Status(0), captured: capture.then(Default::default) };
    let feed = async {
        let Some((feed, input)) = feed.or(own_feed).zip(input) else { return Ok(()) };
        let fed = feed_all(call, &feeding, &feed, input).await;
        // An input that failed must not look as if it had ended, so the pipe stays open until the program is stopped.
        if fed.is_err() && feeding.cancel.reason().is_none() {
            reading.cancel.request(Reason::Unwanted);
            feeding.cancel.cancelled().await;
            return fed;
        }
        Ok(())
    };
    let read = async {
        let result = reading
            .cancel
            .guard(relay(call, &reading, &child, &output, &mut finished))
            .await
            .unwrap_or_else(|reason| Err(reason.into()));
        if result.is_err() {
            stop(&reading, &child).await;
        }
        feeding.cancel.request(Reason::Unwanted);
        result
    };
    join_all(vec![Box::pin(feed), Box::pin(read)]).await.into_iter().collect::<Result<(), _>>()?;
    Ok(finished)
}

async fn relay(
    call: &ApiCall,
    context: &Context,
    child: &Child,
    output: &Destination,
    finished: &mut Finished,
) -> Result<(), Fault> {
    loop {
        let linger = if child.has_exited() && finished.captured.is_none() { LINGER } else { Duration::MAX };
        let timeout = async { (call.runtime().executor.sleep(linger).await, None).1 };
        let (stream, bytes) = match race(child.next(), timeout).await {
            None => return Ok(()),
            Some(ChildEvent::Stdout(bytes)) => (Stream::Stdout, bytes),
            Some(ChildEvent::Stderr(bytes)) => (Stream::Stderr, bytes),
            Some(ChildEvent::StdoutEnded) => continue,
            Some(ChildEvent::Exited(exit)) => {
                finished.exit = exit;
                continue;
            }
        };
        match (&mut finished.captured, stream) {
            (Some([out, err]), _) if out.len() + err.len() > MAX_HELD => {
                return Err("the captured output is larger than the limit of 256 MiB".to_owned().into());
            }
            (Some([captured, _]), Stream::Stdout) | (Some([_, captured]), Stream::Stderr) => captured.extend(bytes),
            (None, Stream::Stdout) if let Destination::Lines(lines) = output => {
                lines.push(&bytes).await?;
                continue;
            }
            (None, Stream::Stdout) => context.print(Chunk::Bytes(&bytes))?,
            (None, Stream::Stderr) => {
                if let Destination::Lines(lines) = output {
                    lines.note_errors(&bytes);
                }
                context.write_to(stream, Chunk::Bytes(&bytes))?;
            }
        }
        context.room().await;
    }
}
