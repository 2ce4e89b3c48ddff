//! `app{}`, `module()`, `command{}`, `param{}` and `option{}`.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::handle::Handle;
use crate::command::Location;
use crate::script::api::tables::Tables;
use crate::script::declare::Reader;
use crate::script::raw;
use crate::script::vm::{ApiCall, Raise};

/// About what the tables of one `command{}` leave behind.
const GARBAGE_KIB: u16 = 2;

/// The name of the file that declared last, which the next declaration most likely shares.
type LastFile = Rc<RefCell<Arc<str>>>;

pub(in crate::script::api) fn install(Tables { globals, .. }: &Tables) -> mlua::Result<()> {
    let last = LastFile::default();
    let declaration = |name, declare: fn(&ApiCall, &mut Reader) -> Result<Option<mlua::AnyUserData>, Raise>| {
        let last = last.clone();
        globals.function(name, move |call| {
            let (load, locate) = (call.load(), || place(call, &last));
            let mut reader = Reader::new(call.runtime(), call.context(), &load, &locate);
            let made = declare(call, &mut reader).or_else(|raise| note_or_raise(call, raise).map(|()| None))?;
            reader.finish().map_err(Raise::Fail)?;
            call.announce_change();
            Ok(made)
        })
    };
    declaration("app", |call, reader| {
        reader.declare_app(table(call)?);
        Ok(None)
    })?;
    declaration("module", |call, reader| {
        let name = reader.declare_module(call.arg(1), call.arg(2));
        call.frame.declaring.replace(name.clone());
        Handle { module: name, path: Vec::new(), builtin: false }.into_userdata(call)
    })?;
    declaration("command", |call, reader| {
        let module = call.frame.declaring.borrow().clone();
        let name = reader.declare_command(table(call)?, module.as_deref());
        // Collecting between thousands of declarations would scatter them over the heap, which halves the speed.
        if call.runtime().is_starting() {
            raw::defer_collection(call.lua(), GARBAGE_KIB);
        }
        Handle { module, path: vec![name], builtin: false }.into_userdata(call)
    })?;
    declaration("param", |call, reader| Ok(Some(call.lua().create_any_userdata(reader.param(table(call)?))?)))?;
    declaration("option", |call, reader| Ok(Some(call.lua().create_any_userdata(reader.option(table(call)?))?)))?;
    Ok(())
}

fn table(call: &ApiCall) -> Result<&mlua::Table, Raise> {
    call.arg(1).as_table().ok_or_else(|| call.bad(1, "table"))
}

/// Under `check`, a wrong call that declares something is one more mistake, and the file goes on.
pub(in crate::script::api) fn note_or_raise(call: &ApiCall, raise: Raise) -> Result<(), Raise> {
    match (&call.load().mistakes, raise) {
        (Some(mistakes), Raise::Error(why)) => {
            mistakes.borrow_mut().push(format!("{}: {why}", place(call, &LastFile::default())));
            Ok(())
        }
        (_, raise) => Err(raise),
    }
}

/// The line of Lua that made the call. Levels 0 and 1 are the API function's own.
fn place(call: &ApiCall, last: &LastFile) -> Location {
    let frames = (2..).map_while(|level| {
        call.lua().inspect_stack(level, |frame| {
            let line = frame.current_line()?.try_into().ok()?;
            let source = frame.source();
            let file =
                source.source.as_deref().and_then(|name| name.strip_prefix('@')).or(source.short_src.as_deref())?;
            let mut last = last.borrow_mut();
            if **last != *file {
                *last = file.into();
            }
            Some(Location { file: last.clone(), line })
        })
    });
    frames.flatten().next().unwrap_or_default()
}
