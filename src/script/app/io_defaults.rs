//! What `io.input` and `io.output` stand for in one command, or by default in all the commands of one load.

use std::cell::{OnceCell, RefCell};

use mlua::{AnyUserData, Function, ObjectLike, Value};

#[derive(Default)]
pub(crate) struct IoDefaults {
    pub(in crate::script) input: RefCell<Option<AnyUserData>>,
    pub(in crate::script) output: RefCell<Option<AnyUserData>>,
    /// The handler's `input`, so that a program which is given it can get bytes rather than lines.
    pub(in crate::script) iterator: OnceCell<Function>,
}

impl IoDefaults {
    pub(in crate::script) fn is_unset(&self) -> bool {
        self.input.borrow().is_none() && self.output.borrow().is_none()
    }

    /// Writes out what a command has left in the buffer of its default output, which the next one may read.
    pub(in crate::script) fn flush(&self) -> Result<(), String> {
        let Some(file) = self.output.borrow().clone() else { return Ok(()) };
        // Only a file that is closed already raises an error.
        match file.call_method::<(Value, Option<String>)>("flush", ()) {
            Ok((_, Some(why))) => Err(format!("cannot write the file of io.output: {why}")),
            _ => Ok(()),
        }
    }
}
