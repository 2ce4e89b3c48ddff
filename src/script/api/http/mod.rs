//! `shell.http`.

#[cfg(feature = "http")]
mod fake;
#[cfg(feature = "http")]
mod options;
#[cfg(feature = "http")]
mod response;
#[cfg(feature = "http")]
mod send;

#[cfg(feature = "cli")]
pub(in crate::script) use fake::fake_http;
#[cfg(feature = "http")]
use send::send;

use super::tables::Tables;
use crate::script::vm::ApiCall;

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let http = shell.section("http")?;
    for name in ["get", "post", "put", "patch", "delete", "request"] {
        http.nesting(name, move |call: ApiCall| async move {
            call.deny_in_sandbox()?;
            match name {
                "request" => send(&call, &call.string(1)?, 2).await,
                method => send(&call, method, 1).await,
            }
        })?;
    }
    Ok(())
}

#[cfg(not(feature = "http"))]
async fn send(call: &ApiCall, _: &str, _: usize) -> Result<(), crate::script::vm::Raise> {
    Err(format!("{} is not available: this program was built without moonshell's feature 'http'", call.name).into())
}
