//! Running other commands, and ending this one.

use super::{Call, Raise, Tables};
use crate::os::bytes;
use crate::script::call::as_status;
use crate::script::{Context, Failure, Source};
use crate::session::Input;
use crate::task::Reason;

/// The context of a line that a script starts. It gets no input, so a loop over `input` can call it for each item.
pub(super) fn nested(call: &Call) -> Context {
    Context { input: Source::Empty, typed: None, ..call.frame.inner_context() }
}

fn exit(call: &Call) -> Result<(), Raise> {
    let status = match call.arg(1) {
        mlua::Value::Nil => 0,
        mlua::Value::Boolean(success) => i32::from(!success),
        status => as_status(status).ok_or_else(|| call.bad(1, "status"))?,
    };
    let reason = Reason::Exit(Failure::new("").with_status(status).status());
    call.context().shared.cancel.request(reason);
    Err(reason.into())
}

pub(super) fn install(Tables { globals, shell, .. }: &Tables) -> mlua::Result<()> {
    shell.nesting("run", async |call| {
        let input = if call.arg(1).is_table() { Input::Words(call.words(1)?) } else { Input::Line(call.word(1)?) };
        let value = call.host()?.run(nested(&call), input).await;
        call.or_nil(value.map(|value| value.map(|value| value.0)))
    })?;
    shell.nesting("source", async |call| {
        call.deny_in_sandbox()?;
        Ok(call.host()?.source(nested(&call), bytes::path(&call.word(1)?)).await?)
    })?;
    shell.nesting("switch", async |call| {
        let switched = call.host()?.switch(nested(&call), call.string(1)?).await;
        call.or_nil(switched.map(|()| mlua::Value::Nil))
    })?;
    shell.nesting("reload", async |call| Ok(call.host()?.reload(nested(&call)).await?))?;
    shell.function("shutdown", |call| {
        call.deny_in_sandbox()?;
        call.host()?.shutdown().map_err(Raise::fail)
    })?;
    shell.function("fail", |call| -> Result<(), _> {
        let why = call.optional(1, |call, at| Ok(call.runtime().describe_value(call.context(), call.arg(at))))?;
        let status = call.optional(2, |call, at| as_status(call.arg(at)).ok_or_else(|| call.bad(at, "status")))?;
        Err(Raise::Fail(Failure::new(why.unwrap_or_default()).with_status(status.unwrap_or(1))))
    })?;
    globals.section("os")?.set("exit", shell.function("exit", exit)?)?;
    shell.function("allowed", |call| {
        let refusal = call.runtime().check_powers(&call.optional(1, Call::string)?.unwrap_or("it".into())).err();
        Ok((refusal.is_none(), refusal))
    })?;
    shell.function("quote", |call| {
        Ok(call.runtime().word_to_lua(&crate::syntax::join(call.strings()?.iter().map(String::as_str)))?)
    })?;
    shell.function("typed", |call| {
        let to_lua =
            |words: &[String]| words.iter().map(|word| call.runtime().word_to_lua(word)).collect::<Result<Vec<_>, _>>();
        Ok(call.context().typed.as_deref().map(to_lua).transpose()?)
    })?;
    Ok(())
}
