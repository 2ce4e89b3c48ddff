//! `shell.toml` in a build without its feature: each function says what is missing.

use super::tables::Tables;
use crate::script::vm::Raise;

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let library = shell.section("toml")?;
    for name in ["decode", "encode"] {
        library.function(name, |call| -> Result<(), Raise> {
            Err(format!("{} needs moonshell's Cargo feature 'toml'", call.name).into())
        })?;
    }
    Ok(())
}
