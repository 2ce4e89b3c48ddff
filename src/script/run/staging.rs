//! Loads an app into the running Lua state, with fresh globals and its declarations staged until all has gone well.

use std::rc::Rc;

use mlua::{Function, Table};

use crate::script::app::Load;
use crate::script::context::{Activity, Context};
use crate::script::host::Extensions;
use crate::script::value::{Fault, Snapshot, snapshot, status};
use crate::script::vm::Runtime;
use crate::script::{declare, raw};
use crate::session::LogLevel;
use crate::task::Interrupter;

/// A load that has been begun, and must be committed or rolled back.
pub(crate) struct Staged {
    pub load: Rc<Load>,
    pub context: Context,
    /// `shell.state` and the loaded modules, as they were.
    before: Snapshot,
}

/// Gives the state fresh globals and forgets the modules that scripts required. With `lenient`, mistakes are gathered.
pub(crate) fn stage_load(runtime: &Runtime, activity: Activity, lenient: bool) -> Result<Staged, Fault> {
    let lua = &runtime.lua;
    let (shell, package): (Table, Table) = (runtime.base.raw_get("shell")?, runtime.base.raw_get("package")?);
    let loaded: Table = package.raw_get("loaded")?;
    let before = Snapshot::new(lua)?;
    // Nothing goes on after a first load that has failed.
    if !runtime.is_starting() {
        before.add_all(lua, shell.raw_get("state")?)?;
        [&shell, &package, &loaded].into_iter().try_for_each(|table| before.add(lua, table))?;
    }

    // The first load notes what is there before any script has run, and later ones go back to that.
    for (name, table) in [("first_package", &package), ("first_loaded", &loaded)] {
        match runtime.native.raw_get::<Option<Table>>(name)? {
            Some(first) => snapshot::refill(table, &first)?,
            None => runtime.native.raw_set(name, raw::copy_table(lua, table)?)?,
        }
    }
    let globals = raw::copy_table(lua, &runtime.base)?;
    globals.raw_set("_G", &globals)?;
    loaded.raw_set("_G", &globals)?;
    lua.set_globals(globals.clone())?;

    let load = Rc::new(Load::new(globals, lua.create_table()?, lenient));
    load.edit(|registry| registry.name = runtime.options.sources.default_name());
    Ok(Staged { context: Context::new(Activity { loading: Some(load.clone()), ..activity }), load, before })
}

/// Declares the built-ins and the host's commands, and runs the app's scripts.
pub(crate) async fn run_scripts(runtime: &Rc<Runtime>, staged: &Staged) -> Result<(), Fault> {
    let Staged { load, context, .. } = staged;
    let loaded = async {
        let (require, run): (Function, Function) = runtime.own_chunk("runtime/require")?.call(&runtime.native)?;
        load.globals.raw_set("require", require)?;
        load.declare_builtins();
        Extensions::declare_commands(runtime, context, load)?;
        for script in runtime.options.sources.scripts(load)? {
            let result = runtime.call(context, &run, runtime.lua.create_any_userdata(script)?).await;
            match (result, &load.mistakes) {
                (Err(Fault::Failed(failure)), Some(mistakes)) => mistakes.borrow_mut().push(failure.message),
                (result, _) => drop(result?),
            }
        }
        for name in runtime.options.sources.never_run(load) {
            let warning = format!("{name} declares nothing: with a folder in its name, it runs only if it is required");
            context.log(LogLevel::Warn, warning.into());
        }
        declare::conclude(load)?;
        #[cfg(feature = "toml")]
        super::settings_file::read_settings_file(runtime, context, load)?;
        Ok(())
    };
    loaded.await.map_err(|fault: Fault| fault.map(|failure| failure.with_status(status::NOT_LOADED)))
}

pub(crate) fn roll_back_load(runtime: &Runtime, staged: Staged) {
    staged.load.discard();
    // Both only put back what was there, so they need no more memory than was in use before.
    _ = staged.before.restore();
    _ = runtime.lua.set_globals(runtime.live().globals.clone());
    runtime.configure_history(&runtime.live());
}

/// Makes the staged declarations the live ones, applies their settings and starts their timers.
pub(crate) fn commit_load(runtime: &Runtime, staged: Staged) {
    let load = staged.load;
    runtime.live.replace(load.clone()).discard();
    let settings = load.settings();
    runtime.interrupter.set_grace(settings.grace.unwrap_or(Interrupter::DEFAULT_GRACE));
    runtime.configure_history(&load);
    runtime.sessions.loaded_theme.replace(settings.loaded_theme.clone().unwrap_or_default());
    for session in runtime.sessions.all() {
        let own = session.own_theme();
        session
            .set_theme(own.map(|own| own.source.read(&settings.styles).map_or(own, |(loaded_theme, _)| loaded_theme)));
    }
    drop(settings);
    load.deferred.take().into_iter().flatten().for_each(|start| start());
}
