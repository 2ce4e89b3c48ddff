//! Where `warn` goes: to the standard error of whoever runs the script, once it has been turned on.

use std::cell::{Cell, RefCell};

use mlua::Lua;

use crate::link::Stream;
use crate::script::vm::Runtime;
use crate::session::Chunk;

pub(super) fn install(lua: &Lua) {
    let (is_on, pieces) = (Cell::new(false), RefCell::new(Vec::new()));
    lua.set_warning_function(move |lua, piece, continues| {
        pieces.borrow_mut().push(piece.to_owned());
        if continues {
            return Ok(());
        }
        match pieces.take().as_slice() {
            [control] if control == "@on" => is_on.set(true),
            [control] if control == "@off" => is_on.set(false),
            [control] if control.starts_with('@') => {}
            pieces if is_on.get() => Runtime::of(lua).iter().for_each(|runtime| show(runtime, &pieces.concat())),
            _ => {}
        }
        Ok(())
    });
}

fn show(runtime: &Runtime, warning: &str) {
    let line = format!("Lua warning: {warning}\n");
    let frame = runtime.frame.borrow().clone();
    match frame {
        Some(frame) => {
            _ = frame.context().write_to(Stream::Stderr, Chunk::Bytes(frame.context().scrub(line).as_bytes()))
        }
        None => runtime.background.write(Stream::Stderr, Chunk::Bytes(line.as_bytes())),
    }
}
