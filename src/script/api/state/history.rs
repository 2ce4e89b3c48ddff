//! `shell.history`.

use std::io;
use std::path::Path;

use crate::history::History;
use crate::script::api::tables::Tables;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Raise};
use crate::session::LogLevel;

/// Reports what became of a change to the history.
fn changed(call: &ApiCall, result: io::Result<()>) -> Result<(), Raise> {
    call.runtime()
        .history
        .take_warning()
        .into_iter()
        .for_each(|warning| call.context().log(LogLevel::Warn, warning.into()));
    call.announce_change();
    result.map_err(|error| Raise::fail(error.to_string()))
}

/// The history, with the settings of a load that is still running applied already.
fn history(call: &ApiCall) -> &History {
    call.context().activity.loading.iter().for_each(|load| call.runtime().configure_history(load));
    &call.runtime().history
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let library = shell.section("history")?;
    library.function("entries", |call| {
        history(call).merge();
        Ok(convert::from_serde(call.lua(), &history(call).entries())?)
    })?;
    library.function("add", |call| {
        let aliases = call.engine()?.aliases(call.session());
        history(call).guard_secrets(crate::command::Vocabulary { aliases, ..call.vocabulary() });
        history(call).add(&call.string(1)?);
        changed(call, Ok(()))
    })?;
    library.function("purge", |call| changed(call, history(call).purge()))?;
    type Transfer = fn(&History, &Path) -> io::Result<()>;
    let transfers: [(_, Transfer); 3] =
        [("read", History::read), ("write", History::write), ("append", History::append)];
    for (name, transfer) in transfers {
        library.function(name, move |call| {
            let named = call.optional(1, ApiCall::string)?;
            if named.is_some() {
                call.deny_in_sandbox()?;
            }
            let file = named
                .map(Into::into)
                .or(history(call).file())
                .ok_or(Raise::fail("this history has no file; name one"))?;
            changed(call, transfer(history(call), &file))
        })?;
    }
    Ok(())
}
