//! `shell.batch`: the items of a command's input that come close together.

use mlua::{Table, Value};

use super::input::next;
use crate::script::vm::{ApiCall, Raise};
use crate::task::race;

/// A batch of large items ends early, once the memory in use has grown by this much.
const MOST_BYTES: usize = 8 << 20;

pub(super) async fn batch(call: ApiCall) -> Result<Option<Table>, Raise> {
    let (count, time, input) = (call.integer(1)?, call.duration(2)?, &call.context().input);
    let first = next(&call, input).await?;
    if first.is_nil() {
        return Ok(None);
    }
    let (items, memory_before) = (call.lua().create_sequence_from([first])?, call.lua().used_memory());
    let take_more = async {
        for _ in 1..count {
            match next(&call, input).await {
                // That the writer has failed comes up again, once what it wrote has been passed on.
                Ok(Value::Nil) | Err(Raise::Cancel(_)) => break,
                item => items.raw_push(item?)?,
            }
            if call.lua().used_memory() > memory_before + MOST_BYTES {
                break;
            }
        }
        Ok::<_, Raise>(())
    };
    let time_out = async {
        call.runtime().executor.sleep(time).await;
        Ok(())
    };
    race(take_more, time_out).await?;
    Ok(Some(items))
}
