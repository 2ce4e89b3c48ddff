//! What `require` and the loader are built on; the rest of them is in `lua/runtime/require.lua`.

use std::rc::Rc;

use super::tables::Tables;
use crate::script::app::Script;
use crate::script::raw;
use crate::script::vm::{ApiCall, Raise};

pub(super) fn install(Tables { native, .. }: &Tables) -> mlua::Result<()> {
    native.function("find", |call| {
        let script = call.runtime().options.sources.find(&call.load(), &call.string(1)?);
        Ok(script.map(|script| call.lua().create_any_userdata(script)).transpose()?)
    })?;
    native.function("require_with", |call| {
        let (package, standard) = (call.runtime().base.raw_get("package")?, call.runtime().native.raw_get("require")?);
        Ok(raw::require(call.lua(), package, standard, call.function(1)?)?)
    })?;
    native.function("globals", |call| Ok(call.lua().globals()))?;
    native.set("call_on_main_thread", raw::main_thread_caller(&native.lua)?)?;
    native.set("guard_luv_callbacks", raw::luv_guard(&native.lua)?)?;
    native.function("identify", |call| {
        let script = call.this::<Script>("a script")?;
        Ok((script.identity(), script.name.clone()))
    })?;
    native.function("compile", |call| {
        let compiled = call.runtime().compile(call.context(), &call.load(), &*call.this::<Script>("a script")?);
        // A file that is first required by a command has to be watched from now on.
        call.announce_change();
        compiled.map_err(|why| Raise::if_damaged(&call.runtime().options.sources, &why).unwrap_or(Raise::fail(why)))
    })?;
    native.function("caller", |call| {
        let context = call.context();
        Ok((Rc::as_ptr(&context.activity).addr(), context.depth, Rc::as_ptr(&call.frame).addr()))
    })?;
    native.function("declare_into", |call| Ok(call.frame.declaring.replace(call.optional(1, ApiCall::string)?)))?;
    native.function("own_chunk", |call| Ok(call.runtime().own_chunk(&call.string(1)?)?))?;
    Ok(())
}
