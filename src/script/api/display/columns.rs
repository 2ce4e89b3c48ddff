//! `shell.table` and `shell.columns`.

use crate::script::api::tables::Tables;
use crate::script::value::{Columns, Mark, Object};
use crate::script::vm::{ApiCall, Raise};

pub(super) fn read(call: &ApiCall, position: usize) -> Result<Columns, Raise> {
    call.table(position)?;
    Ok(Columns::read(call.lua(), call.arg(position)).map_err(|why| format!("{}: 'columns' {why}", call.name))?)
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.function("table", |call| {
        let records = call.table(1)?;
        read(call, 2)?.mark(call.lua(), &records, Mark::Chosen)?;
        Ok(records)
    })?;
    let columns = shell.section("columns")?;
    columns.function("input", |call| Ok(call.context().input_columns().to_lua(call.lua())?))?;
    columns.function("of", |call| {
        let records = Object(mlua::Value::Table(call.table(1)?));
        Ok(Columns::of(call.lua(), &records).unwrap_or_default().to_lua(call.lua())?)
    })?;
    columns.function("set", |call| {
        let emitted = call.context().emitted.as_ref().ok_or("only a command has columns".to_owned())?;
        emitted.columns.replace(Some(read(call, 1)?));
        Ok(())
    })?;
    Ok(())
}
