//! `shell.exec`, which runs a program with no OS shell between, and `os.execute`.

use mlua::{IntoLuaMulti, Value};

use super::at_front;
use super::child::{shell_words, standard_results};
use super::feed::Input;
use super::piped_input::{self, PipedInput};
use super::relay::{Finished, Order, run};
use crate::os::launch::Wiring;
use crate::script::api::tables::Tables;
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Raise};

pub(in crate::script::api) fn install(Tables { globals, shell, .. }: &Tables) -> mlua::Result<()> {
    shell.nesting("exec", async |call| {
        call.deny_in_sandbox()?;
        let (argv, options) = (call.words(1)?, call.options(2, &["input", "capture"])?);
        if argv.is_empty() {
            return Err(call.bad(1, "list that starts with a program"));
        }
        let input = match options.get::<Value>("input")? {
            None => None,
            Some(Value::String(text)) => Some(Input::Bytes(text.as_bytes().to_vec())),
            Some(Value::Function(none)) if none == call.runtime().no_input => None,
            Some(Value::Function(items)) if piped_input::is_read_by(&call, &items) => None,
            Some(Value::Function(items)) => Some(Input::Items(items)),
            Some(_) => return Err(Raise::Error("shell.exec: 'input' must be a string or an iterator".into())),
        };
        call.or_nil(carry_out(&call, Order { argv, input, capture: options.flag("capture")? }).await)
    })?;
    // The standard one blocks every session, and no cancel can stop it.
    globals.section("os")?.nesting("execute", async |call| {
        call.deny_in_sandbox()?;
        let Some(argv) = call.optional(1, shell_words)? else { return Ok(true.into_lua_multi(call.lua())?) };
        match carry_out(&call, Order { argv, ..Order::default() }).await {
            Ok(finished) => standard_results(&call, finished.exit),
            Err(fault) => call.or_nil(Err::<Value, _>(fault)),
        }
    })?;
    Ok(())
}

async fn carry_out(call: &ApiCall, order: Order) -> Result<Finished, Fault> {
    let context = call.frame.inner_context();
    let can_be_fed = order.input.is_none() || call.session().facts().feeds;
    if order.input.is_none() && piped_input::is_offered(call) {
        run_on_piped_input(call, &context, order).await
    } else if !order.capture && can_be_fed && call.asker().has_keyboard() && context.prints_to_screen() {
        Ok(Finished { exit: at_front::run(call, &context, &order.argv, order.input).await?, captured: None })
    } else {
        let stdin = if order.input.is_some() { Wiring::Pipe } else { Wiring::Nothing };
        run(call, &context, order, stdin, None).await
    }
}

async fn run_on_piped_input(call: &ApiCall, context: &Context, order: Order) -> Result<Finished, Fault> {
    context.cancel.guard(call.session().recall_input()).await?;
    if piped_input::can_be_shared(call) {
        return run(call, context, order, Wiring::Shared, None).await;
    }
    let (piped, feed) = PipedInput::new().map_err(piped_input::cannot_pass)?;
    let order = Order { input: Some(Input::Piped), ..order };
    let finished = run(call, context, order, piped.wiring(), Some(feed)).await;
    piped.take_back(call.session()).await.map_err(piped_input::cannot_pass)?;
    finished
}
