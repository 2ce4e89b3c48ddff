//! Running other commands, and ending this one.

use super::tables::Tables;
use crate::line::Word;
use crate::os::bytes;
use crate::script::context::{CommandInput, Context, Runnable};
use crate::script::value::{Failure, convert};
use crate::script::vm::{ApiCall, Raise, as_status};
use crate::task::Reason;

/// The context of a line that a script starts. It gets no input, so a loop over `input` can call it for each item.
pub(super) fn nested(call: &ApiCall) -> Context {
    Context { input: CommandInput::Empty, typed: None, ..call.frame.inner_context() }
}

/// The words that `shell.run` is given, among which `{ value = x }` is data, and so is `{ option = "--to", value = x }`.
fn command_words(call: &ApiCall) -> Result<Vec<Word>, Raise> {
    call.list(1, |at, item| match item {
        mlua::Value::Table(table) if table.contains_key("value")? => {
            let fields = call.options_in(Some(table), &["value", "option"])?;
            let data = Word::data(call.word_in_list(at, fields.get("value")?.unwrap_or_default())?);
            Ok(match fields.get::<String>("option")? {
                Some(option) => Word { text: format!("{option}={}", data.text), literal: false, ..data },
                None => data,
            })
        }
        word => Ok(Word::given(call.word_in_list(at, word)?)),
    })
}

fn exit(call: &ApiCall) -> Result<(), Raise> {
    let status = match call.arg(1) {
        mlua::Value::Nil => 0,
        mlua::Value::Boolean(success) => i32::from(!success),
        status => as_status(status).ok_or_else(|| call.bad(1, "status"))?,
    };
    let reason = Reason::Exit(u8::try_from(status).map_or(1, i32::from));
    call.context().activity.cancel.request(reason);
    Err(reason.into())
}

fn typed(call: &ApiCall) -> Result<Option<mlua::Table>, Raise> {
    let quote = call.options(1, &["quote"])?.flag("quote")?;
    let Some(words) = &call.context().typed else { return Ok(None) };
    let typed = |word: &Word| match &word.typed {
        Some(typed) => typed.clone(),
        None if quote && word.is_data && word.literal => crate::line::quote(&word.text).into_owned(),
        None if quote && word.span.is_empty() => crate::line::join_as_given([word.text.as_str()]),
        None => word.text.clone(),
    };
    let list = call.lua().create_table()?;
    for word in words.iter() {
        list.raw_push(convert::from_word(call.lua(), &typed(word))?)?;
    }
    list.raw_set("raw", words.iter().position(|word| word.raw.is_some()).map(|at| at + 1))?;
    Ok(Some(list))
}

pub(super) fn install(Tables { globals, shell, .. }: &Tables) -> mlua::Result<()> {
    shell.nesting("run", async |call| {
        let input =
            if call.arg(1).is_table() { Runnable::Words(command_words(&call)?) } else { Runnable::Line(call.word(1)?) };
        let (value, result) = call.engine()?.run(nested(&call), input).await;
        let value = value.map(|value| convert::for_scripts(call.lua(), value)).transpose()?;
        let emitted = value.clone().filter(|_| result.is_err());
        let mut results = call.or_nil(result.map(|()| value))?;
        results.extend(emitted);
        Ok(results)
    })?;
    shell.nesting("source", async |call| {
        call.deny_in_sandbox()?;
        Ok(call.engine()?.source(nested(&call), bytes::path(&call.word(1)?)).await?)
    })?;
    shell.nesting("switch", async |call| {
        let switched = call.engine()?.switch(nested(&call), call.string(1)?).await;
        call.or_nil(switched.map(|()| mlua::Value::Nil))
    })?;
    shell.nesting("reload", async |call| Ok(call.engine()?.reload(nested(&call)).await?))?;
    shell.function("shutdown", |call| {
        call.deny_in_sandbox()?;
        call.engine()?.shutdown().map_err(Raise::fail)
    })?;
    shell.function("fail", |call| -> Result<(), _> {
        let why = call.optional(1, |call, at| Ok(call.runtime().describe_value(call.context(), call.arg(at))))?;
        let status = call.optional(2, |call, at| as_status(call.arg(at)).ok_or_else(|| call.bad(at, "status")))?;
        Err(Raise::Fail(Failure::new(why.unwrap_or_default()).with_status(status.unwrap_or(1))))
    })?;
    globals.section("os")?.set("exit", shell.function("exit", exit)?)?;
    shell.function("allowed", |call| {
        let refusal = call.runtime().check_powers(&call.optional(1, ApiCall::string)?.unwrap_or("it".into())).err();
        Ok((refusal.is_none(), refusal))
    })?;
    shell.function("quote", |call| {
        Ok(convert::from_word(call.lua(), &crate::line::join(call.strings()?.iter().map(String::as_str)))?)
    })?;
    shell.function("typed", typed)?;
    Ok(())
}
