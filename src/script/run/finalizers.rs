//! Runs the scripts' `__gc` methods at the end. Closing the state would run them too, but by then they could not print.

use std::rc::Rc;

use mlua::{Function, Table, Value};

use crate::script::context::Context;
use crate::script::raw::FINALIZABLE;
use crate::script::value::Fault;
use crate::script::vm::Runtime;

/// The registry's key for the tables whose finalizers have run.
const FINALIZED: &str = "moonshell.finalized";

pub(crate) fn has_finalizers(runtime: &Runtime) -> bool {
    finalizable(runtime).is_some()
}

fn finalizable(runtime: &Runtime) -> Option<Table> {
    runtime.lua.named_registry_value::<Table>(&FINALIZABLE.to_string_lossy()).ok().filter(|noted| !noted.is_empty())
}

/// A cancel skips those that are left.
pub(crate) async fn run_finalizers(runtime: &Rc<Runtime>, context: &Context) {
    for (object, finalizer) in take_finalizable(runtime).into_iter().flat_map(with_finalizers) {
        match runtime.call(context, &finalizer, object).await {
            Ok(_) => {}
            Err(Fault::Failed(failure)) => runtime.lua.warning(format!("error in __gc ({})", failure.message), false),
            Err(Fault::Cancelled(_)) => return,
        }
    }
}

/// Runs those of a shell that never stopped, and keeps Lua from running any a second time.
pub(super) fn conclude_finalizers(runtime: &Runtime) {
    for (object, finalizer) in take_finalizable(runtime).into_iter().flat_map(with_finalizers) {
        _ = finalizer.call::<()>(object);
    }
    if let Ok(finalized) = runtime.lua.named_registry_value::<Table>(FINALIZED) {
        _ = finalized.for_each(|_: Value, object: Table| object.set_metatable(None));
    }
}

/// The tables that are still to be finalized, the oldest first. It gives them only once.
fn take_finalizable(runtime: &Runtime) -> Option<Table> {
    let (lua, noted) = (&runtime.lua, finalizable(runtime)?);
    if !lua.named_registry_value::<Value>(FINALIZED).ok()?.is_nil() {
        return None;
    }
    let list = || {
        // Lua finalizes the garbage itself, including what it has found already.
        lua.gc_collect()?;
        let mut serials: Vec<i64> = noted.pairs::<i64, Value>().map(|pair| Ok(pair?.0)).collect::<mlua::Result<_>>()?;
        serials.sort_unstable();
        let (objects, seen) = (lua.create_table()?, lua.create_table()?);
        for serial in serials {
            if let Value::Table(object) = noted.raw_get(serial)?
                && !seen.raw_get::<bool>(&object)?
            {
                seen.raw_set(&object, true)?;
                objects.raw_push(object)?;
            }
        }
        lua.set_named_registry_value(FINALIZED, &objects).map(|()| objects)
    };
    list().ok()
}

/// The newest comes first, as when Lua closes.
fn with_finalizers(objects: Table) -> impl Iterator<Item = (Table, Function)> {
    (1..=objects.raw_len()).rev().filter_map(move |index| {
        let object: Table = objects.raw_get(index).ok()?;
        let finalizer = object.metatable()?.raw_get("__gc").ok()?;
        Some((object, finalizer))
    })
}
