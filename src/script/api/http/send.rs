//! Sends a request, and waits for its response, its timeout or a cancel.

use std::time::Duration;

use mlua::{Lua, MultiValue};

use super::options::Options;
use super::{fake, response};
use crate::http::{Client, Request, Response, Transfer};
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Raise};
use crate::session::Progress;
use crate::task::{Reason, race};
use crate::text::Text;

/// The URL is the argument at `position`, and the options follow it.
pub(super) async fn send(call: &ApiCall, method: &str, position: usize) -> Result<MultiValue, Raise> {
    let url = call.word(position)?;
    let options = Options::at(call, position + 1)?;
    let (check, timeout) = (options.check()?, options.timeout()?);
    let result = match Request::new(method, &crate::os::bytes::unescape(&url)) {
        Ok(mut request) => {
            options.apply_to(&mut request)?;
            obtain(call, request, timeout, check).await?
        }
        Err(why) => Err(format!("{}: {why}", call.name).into()),
    };
    match result {
        Ok(response) => call.or_nil(Ok(response::to_lua(call, &response)?)),
        Err(fault) if check => Err(fault.into()),
        Err(fault) => call.or_nil(Err::<mlua::Value, _>(fault)),
    }
}

/// The inner failure is the request's, which the script may handle.
async fn obtain(
    call: &ApiCall,
    request: Request,
    timeout: Duration,
    check: bool,
) -> Result<Result<Response, Fault>, Raise> {
    let shown = request.shown();
    request.output.iter().for_each(|file| call.context().note_write(file));
    let result = match fake::current(call.lua())? {
        Some(fake) => fake::ask(call, &fake, request).await?,
        None => call.cancel().guard(over_network(call, request, timeout)).await?,
    };
    let checked = result.and_then(|response| match check && !response.is_ok() {
        true => Err(format!("the server answered {}", response.shown_status()).into()),
        false => Ok(response),
    });
    Ok(checked
        .map_err(|fault| Fault::new(fault.status(), call.context().scrub(format!("{shown}: {}", fault.message())))))
}

async fn over_network(call: &ApiCall, request: Request, timeout: Duration) -> Result<Response, Fault> {
    let file_name = request.output.as_ref().and_then(|path| path.file_name());
    let label = file_name.map(|name| Text::from(name.to_string_lossy().into_owned()));
    let transfer = client(call.lua()).start(request)?;
    let finished = async { Ok(transfer.finished().await?) };
    let timed_out = async {
        let waited = call.runtime().executor.sleep(timeout);
        match label {
            Some(label) => race(waited, show_progress(call, &transfer, label)).await,
            None => waited.await,
        }
        Err(Fault::new(Reason::Timeout.status(), format!("timed out after {timeout:?}")))
    };
    race(finished, timed_out).await
}

/// One for each shell, made at its first request.
fn client(lua: &Lua) -> Client {
    let existing = lua.app_data_ref::<Client>().map(|client| client.clone());
    existing.unwrap_or_else(|| {
        let client = Client::default();
        lua.set_app_data(client.clone());
        client
    })
}

/// Removes the bar however the download ends.
struct Bar(Progress);

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish();
    }
}

/// Goes on until it is dropped.
async fn show_progress(call: &ApiCall, transfer: &Transfer, label: Text) {
    let mut bar = None;
    loop {
        call.runtime().executor.sleep(Progress::INTERVAL).await;
        let Some(received) = transfer.received() else { continue };
        let start =
            || Bar(Progress::start(call.session(), call.runtime().next_serial(), label.clone(), received.total));
        bar.get_or_insert_with(start).0.set(received.so_far);
    }
}
