//! Makes a runtime that is ready for its first load, and ends one.

use std::rc::Rc;

use super::finalizers::conclude_finalizers;
use super::{session_options, standard_library, warnings};
use crate::script::host::Extensions;
use crate::script::value::Fault;
use crate::script::vm::{Runtime, RuntimeOptions};
use crate::script::{api, raw};

/// About what setting up and a small app allocate. Nearly all of it stays in use, so collecting meanwhile gains nothing.
const START_KIB: u16 = 96;

pub(crate) fn new_runtime(options: RuntimeOptions, extensions: Extensions) -> Result<Rc<Runtime>, Fault> {
    let runtime = Runtime::bare(options)?;
    raw::defer_collection(&runtime.lua, START_KIB);
    raw::replace_standard_functions(&runtime.lua)?;
    warnings::install(&runtime.lua);
    api::install(&runtime)?;
    session_options::install(&runtime)?;
    standard_library::install(&runtime)?;
    extensions.install(&runtime)?;
    if let Some(limit) = runtime.options.memory_limit {
        runtime.lua.set_memory_limit(limit.max(1))?;
    }
    Ok(runtime)
}

/// Breaks the cycles between the runtime and its tasks.
pub(crate) fn shut_down(runtime: &Runtime) {
    runtime.executor.clear();
    conclude_finalizers(runtime);
    // Finalizers may have started tasks.
    runtime.executor.clear();
    runtime.interrupter.stop();
    runtime.live().discard();
}
