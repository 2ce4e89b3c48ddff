//! `shell.exec`, which runs a program with no OS shell between, and `os.execute`.

use mlua::{IntoLuaMulti, MultiValue, Value};

use super::child::{shell_words, standard_results};
use super::deadline::Deadline;
use super::feed::Input;
use super::order::{Destination, Finished, Order, check};
use super::piped_input::{self, PipedInput};
use super::relay::{run, run_on_own_input};
use super::{at_front, edit, fake, stream};
use crate::os::launch::Wiring;
use crate::os::{bytes, process};
use crate::script::api::tables::Tables;
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Raise};

pub(in crate::script::api) fn install(Tables { globals, shell, .. }: &Tables) -> mlua::Result<()> {
    shell.nesting("exec", exec)?;
    shell.nesting("stream", stream::open)?;
    shell.nesting("edit", edit::edit)?;
    shell.function("which", |call| {
        call.deny_in_sandbox()?;
        Ok(process::find_program(&bytes::path(&call.word(1)?)))
    })?;
    // The standard one blocks every session, and no cancel can stop it.
    globals.section("os")?.nesting("execute", async |call| {
        call.deny_in_sandbox()?;
        let Some(argv) = call.optional(1, shell_words)? else { return Ok(true.into_lua_multi(call.lua())?) };
        match attempt(&call, Order::of(argv)).await? {
            Ok(finished) => standard_results(&call, finished.exit),
            Err(fault) => call.or_nil(Err::<Value, _>(fault)),
        }
    })?;
    Ok(())
}

async fn exec(call: ApiCall) -> Result<MultiValue, Raise> {
    call.deny_in_sandbox()?;
    let order = Order::read(&call, &["input", "capture", "cwd", "env", "timeout", "check"])?;
    let (program, is_checked) = (order.invocation.argv[0].clone(), order.check.unwrap_or(false));
    let result = attempt(&call, order).await?;
    if is_checked {
        let Finished { exit, captured } = result.as_ref().map_err(Fault::clone)?;
        check(&program, *exit, captured.as_ref().map_or(&[], |[_, errors]| errors))?;
    }
    call.or_nil(result)
}

/// An error in a test's fake is raised, so that a script which ignores the result does not hide it.
async fn attempt(call: &ApiCall, mut order: Order) -> Result<Result<Finished, Fault>, Raise> {
    let deadline = Deadline::start(&call.frame.inner_context(), &order.invocation);
    let result = match fake::consult(call, &deadline.context, &mut order).await {
        Ok(()) => carry_out(call, &deadline.context, order).await,
        Err(Fault::Failed(failure)) => return Err(Raise::Fail(failure)),
        Err(cancelled) => Err(cancelled),
    };
    Ok(result.map_err(|fault| deadline.explain(fault)))
}

async fn carry_out(call: &ApiCall, context: &Context, mut order: Order) -> Result<Finished, Fault> {
    order.input.take_if(|input| matches!(input, Input::Items(items) if piped_input::is_read_by(call, items)));
    let can_be_fed = order.input.is_none() || call.session().facts().feeds;
    let is_on_screen = matches!(order.output, Destination::Shown) && context.prints_to_screen();
    if order.faked.is_some() {
        run_on_own_input(call, context, order).await
    } else if order.input.is_none() && piped_input::is_offered(call) {
        run_on_piped_input(call, context, order).await
    } else if is_on_screen && can_be_fed && call.asker().has_terminal() && !context.is_parallel {
        Ok(Finished { exit: at_front::run(call, context, &order.invocation, order.input).await?, captured: None })
    } else {
        run_on_own_input(call, context, order).await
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
