//! `shell.edit`, which hands a text to the user's editor.

use std::io::Write;
use std::{env, fs, io};

use mlua::MultiValue;

use super::order::{Order, check};
use super::{at_front, fake, relay};
use crate::os::bytes;
use crate::os::process::{self, DEFAULT_EDITOR};
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Raise};

pub(super) async fn edit(call: ApiCall) -> Result<MultiValue, Raise> {
    call.deny_in_sandbox()?;
    let text = call.optional(1, ApiCall::word)?.unwrap_or_default();
    let suffix = call.options(2, &["suffix"])?.get::<String>("suffix")?.unwrap_or(".txt".into());
    if suffix.contains(std::path::is_separator) {
        return Err("shell.edit: 'suffix' must be the end of a file's name, such as \".md\"".to_owned().into());
    }
    match edited(&call, &bytes::unescape(&text), &suffix).await {
        Ok(text) => call.or_nil(Ok(call.lua().create_string(text)?)),
        Err(fault) => call.or_nil(Err::<bool, _>(fault)),
    }
}

fn editor(call: &ApiCall) -> Result<String, String> {
    let chosen = ["VISUAL", "EDITOR"].into_iter().filter_map(env::var_os).map(bytes::word);
    let default = (call.asker().has_terminal() || fake::current(call).is_some()).then(|| DEFAULT_EDITOR.to_owned());
    let editor = chosen.chain(default).find(|editor| !editor.trim().is_empty());
    editor.ok_or_else(|| "cannot edit: there is no terminal, and neither VISUAL nor EDITOR is set".to_owned())
}

async fn edited(call: &ApiCall, text: &[u8], suffix: &str) -> Result<Vec<u8>, Fault> {
    let editor = editor(call)?;
    let cannot_write = |error: io::Error| format!("cannot write the file to edit: {error}");
    let mut file = tempfile::Builder::new().prefix("edit-").suffix(suffix).tempfile().map_err(cannot_write)?;
    file.write_all(text).map_err(cannot_write)?;
    let path = file.into_temp_path();

    let mut order = Order::of(process::shell_words_with(&editor, bytes::word(&path)));
    let context = call.frame.inner_context();
    fake::consult(call, &context, &mut order).await?;
    // The editor needs the screen even if the command's output is piped.
    let exit = if order.faked.is_none() && call.asker().has_terminal() {
        at_front::run(call, &context, &order.invocation, None).await?
    } else {
        relay::run_on_own_input(call, &context, order).await?.exit
    };
    check(&editor, exit, b"")?;
    Ok(fs::read(&path).map_err(|error| format!("cannot read the edited file: {error}"))?)
}
