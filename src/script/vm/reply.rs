//! Hands the result of an API function to the C function in front of it.

use mlua::{Lua, MultiValue};

use super::frame::Frame;
use super::raise::Raise;
use crate::script::raw::{self, Tag};

/// What the trampoline needs in order to return or raise `result`, or else a cancel that has come meanwhile.
pub(super) fn reply(lua: &Lua, frame: &Frame, result: Result<MultiValue, Raise>) -> mlua::Result<(i64, MultiValue)> {
    let message = |message: &str| lua.pack_multi(message);
    let (tag, values) = match result {
        // Lua would drop a cancel that is raised in a finalizer, so the script is told of it afterwards.
        Err(Raise::Cancel(_)) if raw::is_finalizing(lua) => {
            // The signal that would arm the hook may still be on its way.
            raw::arm_from_signal();
            (Tag::Cancel, MultiValue::new())
        }
        _ if frame.is_cancelled() && !raw::is_finalizing(lua) && frame.must_stop() => (Tag::Cancel, MultiValue::new()),
        Ok(values) => (Tag::Return, values),
        Err(Raise::Error(error)) => (Tag::Error, message(&error)?),
        Err(Raise::Fail(failure)) => (Tag::Fail, message(&frame.failure.borrow_mut().insert(failure).message)?),
        Err(Raise::Cancel(reason)) => {
            frame.stopped.set(frame.stopped.get().or(Some(reason)));
            (Tag::Cancel, MultiValue::new())
        }
    };
    Ok((tag as i64, values))
}
