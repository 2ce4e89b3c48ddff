//! `io.popen`. The standard one blocks every session, and no cancel can stop it.

mod handle;
mod read;

use std::rc::Rc;

use handle::{Direction, Handle, ScriptHandle};
use mlua::{AnyUserData, IntoLuaMulti, MetaMethod, MultiValue, UserDataFields, UserDataMethods, Value};

use super::child::{shell_words, standard_results};
use super::fake;
use super::order::Order;
use crate::os::error_numbers;
use crate::script::api::tables::Tables;
use crate::script::vm::{ApiCall, Library, Raise};

fn this(call: &ApiCall) -> Result<Rc<ScriptHandle>, Raise> {
    let handle = call.this::<Rc<ScriptHandle>>("a file")?.clone();
    if handle.is_closed() { Err("attempt to use a closed file".to_owned().into()) } else { Ok(handle) }
}

/// What Lua's files return for an error of the system.
fn refusal(call: &ApiCall, why: &str, number: i32) -> Result<MultiValue, Raise> {
    Ok((Value::Nil, why, number).into_lua_multi(call.lua())?)
}

async fn open(call: ApiCall) -> Result<MultiValue, Raise> {
    call.deny_in_sandbox()?;
    let mut order = Order::of(shell_words(&call, 1)?);
    let direction = match call.optional(2, ApiCall::string)?.as_deref() {
        None | Some("r") => Direction::Read,
        Some("w") => Direction::Write,
        Some(_) => return Err("bad argument #2 to 'popen' (invalid mode)".to_owned().into()),
    };
    if direction == Direction::Read {
        fake::consult(&call, &call.frame.inner_context(), &mut order).await?;
    }
    match call.cancel().guard(Handle::open(&call, order, direction)).await? {
        Ok(handle) => Ok(call.lua().create_any_userdata(handle)?.into_lua_multi(call.lua())?),
        Err(fault) => call.or_nil(Err::<AnyUserData, _>(fault)),
    }
}

async fn write(call: ApiCall) -> Result<MultiValue, Raise> {
    let (handle, mut bytes) = (this(&call)?, Vec::new());
    for position in 2..=call.args.len() {
        match call.arg(position) {
            Value::String(piece) => bytes.extend_from_slice(&piece.as_bytes()),
            _ => bytes.extend(call.string(position)?.into_bytes()),
        }
    }
    if handle.direction != Direction::Write {
        refusal(&call, "Bad file descriptor", error_numbers::BAD_DESCRIPTOR)
    } else if handle.write(&call, bytes).await? {
        Ok(call.arg(1).clone().into_lua_multi(call.lua())?)
    } else {
        refusal(&call, "Broken pipe", error_numbers::BROKEN_PIPE)
    }
}

fn lines(call: &ApiCall) -> Result<mlua::Function, Raise> {
    let (handle, formats) = (this(call)?, Rc::new(read::formats(call)?));
    Ok(Library::new(call.runtime(), call.lua().create_table()?, "").waiting("lines", move |call| {
        let (handle, formats) = (handle.clone(), formats.clone());
        async move {
            match handle.direction {
                _ if handle.is_closed() => Err("file is already closed".to_owned().into()),
                Direction::Write => Err("Bad file descriptor".to_owned().into()),
                Direction::Read => read::read(&call, &handle, &formats).await,
            }
        }
    })?)
}

pub(in crate::script::api) fn install(Tables { globals, native, .. }: &Tables) -> mlua::Result<()> {
    globals.section("io")?.nesting("popen", open)?;
    native.function("popen_type", |call| {
        let handle = call.this::<Rc<ScriptHandle>>("a file").ok();
        Ok(handle.map(|handle| if handle.is_closed() { "closed file" } else { "file" }))
    })?;

    let methods = globals.methods("file")?;
    methods.waiting("read", async |call| match this(&call)? {
        handle if handle.direction == Direction::Read => read::read(&call, &handle, &read::formats(&call)?).await,
        _ => refusal(&call, "Bad file descriptor", error_numbers::BAD_DESCRIPTOR),
    })?;
    methods.function("lines", lines)?;
    methods.waiting("write", write)?;
    // Nothing is buffered on its way to the program.
    methods.function("flush", |call| this(call).map(|_| call.arg(1).clone()))?;
    methods.function("setvbuf", |call| this(call).map(|_| true))?;
    methods
        .function("seek", |call| this(call).and_then(|_| refusal(call, "Illegal seek", error_numbers::ILLEGAL_SEEK)))?;
    methods.nesting("close", async |call| standard_results(&call, this(&call)?.close(&call).await?))?;
    let leave = globals.methods("file")?.nesting("__close", async |call| {
        if let Ok(handle) = this(&call) {
            handle.close(&call).await?;
        }
        Ok(())
    })?;
    globals.lua.register_userdata_type::<Rc<ScriptHandle>>(|registry| {
        registry.add_meta_field("__name", "FILE*");
        registry.add_meta_field(MetaMethod::Close, leave);
        registry.add_meta_field(MetaMethod::Index, methods.table);
        registry.add_meta_method(MetaMethod::ToString, |_, handle, ()| {
            Ok(if handle.is_closed() { "file (closed)".to_owned() } else { format!("file ({:p})", *handle) })
        });
    })
}
