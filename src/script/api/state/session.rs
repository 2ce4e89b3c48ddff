//! `shell.state`, `shell.session`, and what a session keeps: its last failure, aliases and theme.

use mlua::{Table, Value};

use crate::script::api::tables::Tables;
use crate::script::vm::{ApiCall, Raise};
use crate::session::{LogLevel, ThemeSource};

/// The calling session's table, brought up to date.
fn session_table(call: &ApiCall) -> Result<Table, Raise> {
    let (session, tables) = (call.session(), &call.runtime().session_tables);
    let known = tables.borrow().get(&session.id).cloned();
    let table = match known {
        Some(table) => table,
        None => {
            let table = call.lua().create_table_from([("data", call.lua().create_table()?)])?;
            table.set_metatable(call.runtime().native.raw_get("session_metatable")?)?;
            table
        }
    };
    table.raw_set("id", session.id)?;
    table.raw_set("module", session.module.borrow().clone())?;
    table.raw_set("interactive", session.facts().interactive)?;
    // A timer may outlive the session that made it, and must not bring its table back for good.
    if !session.is_closed() {
        tables.borrow_mut().insert(session.id, table.clone());
    }
    Ok(table)
}

fn switch_theme(call: &ApiCall, source: &ThemeSource) -> Result<(), Raise> {
    let (loaded_theme, warnings) = source.read(&call.load().settings().styles).map_err(Raise::fail)?;
    warnings.into_iter().for_each(|warning| call.context().log(LogLevel::Warn, warning.into()));
    call.session().set_theme(Some(loaded_theme));
    call.announce_change();
    Ok(())
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.section("state")?;
    let metatable = shell.methods("shell")?;
    metatable.function("__index", |call| {
        call.arg(2).as_string().is_some_and(|key| key == "session").then(|| session_table(call)).transpose()
    })?;
    shell.table.set_metatable(Some(metatable.table))?;

    shell.function("last", |call| {
        let Some(last) = call.session().last.borrow().clone() else { return Ok(Value::Nil) };
        let table = call.lua().create_table_from([("message", Some(last.message)), ("traceback", last.traceback)])?;
        table.raw_set("status", last.status)?;
        Ok(Value::Table(table))
    })?;

    let aliases = shell.section("aliases")?;
    aliases.function("list", |call| Ok((*call.engine()?.aliases(call.session())).clone()))?;
    aliases.function("set", |call| {
        call.engine()?.set_alias(call.session(), &call.string(1)?, Some(&call.word(2)?)).map_err(Raise::fail)
    })?;
    aliases.function("remove", |call| {
        call.engine()?.set_alias(call.session(), &call.string(1)?, None).map_err(Raise::fail)
    })?;

    let theme = shell.section("theme")?;
    theme.function("name", |call| Ok(call.session().loaded_theme().source.name()))?;
    theme.function("refresh", |call| switch_theme(call, &call.session().loaded_theme().source))?;
    theme.function("set", |call| {
        let source = ThemeSource::named(&call.word(1)?);
        if matches!(source, ThemeSource::File(_)) {
            call.deny_in_sandbox()?;
        }
        switch_theme(call, &source)
    })?;
    Ok(())
}
