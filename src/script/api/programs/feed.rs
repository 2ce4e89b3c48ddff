//! Feeds a string or an iterator to a program's standard input.

use std::cell::{Cell, RefCell};

use mlua::Function;

use super::piped_input;
use crate::script::api::io::byte_source::value_as_line;
use crate::script::context::{CommandInput, Context};
use crate::script::value::Fault;
use crate::script::vm::ApiCall;
use crate::task::{Feed, Notifier, Reason, join_all};

/// How much input is gathered while the program is still reading the last of it.
const FEED_BUFFER: usize = 64 << 10;

pub(super) enum Input {
    Bytes(Vec<u8>),
    Items(Function),
    /// What is left of the run's piped input.
    Piped,
}

/// Items become lines, and records JSON. Each is sent at once, or with those that gather while the program reads.
pub(super) async fn feed_all(call: &ApiCall, context: &Context, feed: &Feed, input: Input) -> Result<(), Fault> {
    let items = match input {
        Input::Items(items) => items,
        Input::Piped => return Ok(context.cancel.guard(piped_input::feed_all(context.session(), feed)).await??),
        Input::Bytes(bytes) => return Ok(context.cancel.guard(feed.write(bytes)).await.map(drop)?),
    };
    let (runtime, changed) = (call.runtime(), Notifier::default());
    let (pending, ended) = (RefCell::new(Vec::new()), Cell::new(false));
    let is_own_input = context.io_defaults.iterator.get() == Some(&items);
    let gather = async {
        let gathered = async {
            while let Some(item) = runtime.call(context, &items, ()).await?.pop_front().filter(|item| !item.is_nil()) {
                let line = value_as_line(call, item)?;
                // Bytes that pass from one program to the next must stay exactly as they were.
                let unended =
                    is_own_input && matches!(&context.input, CommandInput::Pipe(pipe) if pipe.gave_unended_line());
                pending.borrow_mut().extend(line.into_iter().chain((!unended).then_some(b'\n')));
                changed.notify();
                context.cancel.guard(changed.until(|| (pending.borrow().len() < FEED_BUFFER).then_some(()))).await?;
            }
            Ok(())
        };
        let result = gathered.await;
        ended.set(true);
        changed.notify();
        result
    };
    let send = async {
        let next = || (ended.get() || !pending.borrow().is_empty()).then(|| pending.take());
        loop {
            let chunk = changed.until(next).await;
            changed.notify();
            if chunk.is_empty() {
                return Ok(());
            } else if !context.cancel.guard(feed.write(chunk)).await? {
                context.cancel.request(Reason::Unwanted);
            }
        }
    };
    join_all(vec![Box::pin(gather), Box::pin(send)]).await.into_iter().collect()
}
