//! `t.fake_exec`: a test's function that answers in the place of every program.

use std::cell::RefCell;
use std::rc::Rc;

use mlua::{Function, Table, Value};

use super::feed::{Input, feed_all};
use super::order::Order;
use crate::data::MAX_HELD;
use crate::os::process::Exit;
use crate::script::context::Context;
use crate::script::value::{Fault, convert, shapes};
use crate::script::vm::{ApiCall, Library, Runtime, as_status};
use crate::session::LogLevel;
use crate::task::{Child, ChildEvent, Feed, Sender, channel};

const REGISTRY_KEY: &str = "moonshell.fake_exec";

/// Adds the function to a new test's `t`.
pub(in crate::script) fn add_fake_exec(t: &Library) -> mlua::Result<()> {
    t.lua.unset_named_registry_value(REGISTRY_KEY)?;
    t.function("fake_exec", |call| Ok(call.lua().set_named_registry_value(REGISTRY_KEY, call.function(1)?)?))?;
    Ok(())
}

pub(super) fn current(call: &ApiCall) -> Option<Function> {
    call.lua().named_registry_value(REGISTRY_KEY).ok()
}

/// Puts the fake's answer into the order, if there is a fake. An error is the fake's own, and not the program's.
pub(super) async fn consult(call: &ApiCall, context: &Context, order: &mut Order) -> Result<(), Fault> {
    let Some(fake) = current(call) else { return Ok(()) };
    let options = call.lua().create_table()?;
    if let Some(given) = &order.options {
        given.for_each(|key: Value, value: Value| options.raw_set(key, value))?;
    }
    let input = match order.input.take() {
        Some(input) => Some(call.lua().create_string(gather(call, context, input).await?)?),
        None => None,
    };
    options.raw_set("input", input)?;
    let (child, events) = Child::without_process();
    let started = ask(call.runtime(), context, &fake, &order.invocation.argv, options, &events).await?;
    order.faked = Some(started.map(|()| child));
    Ok(())
}

/// A program that a script writes to. The fake is asked once all of the input is there.
pub(super) fn written_to(call: &ApiCall, fake: Function, argv: Vec<String>) -> (Child, Option<Feed>) {
    let ((child, events), (chunks, written)) = (Child::without_process(), channel());
    let (runtime, context) = (call.runtime().clone(), call.context().with_cancel(call.cancel().branch()));
    call.runtime().executor.spawn(async move {
        let mut input = Vec::new();
        while let Some(chunk) = written.receive().await {
            input.extend(chunk);
        }
        let answered = async {
            let options = runtime.lua.create_table_from([("input", runtime.lua.create_string(input)?)])?;
            ask(&runtime, &context, &fake, &argv, options, &events).await?
        };
        if let Err(fault) = answered.await {
            context.log(LogLevel::Error, fault.message().into());
            events.send(ChildEvent::Exited(Exit::Status(fault.status())));
        }
    });
    (child, Some(Feed::through(move |chunk| Box::pin(std::future::ready(chunks.send(chunk))))))
}

async fn gather(call: &ApiCall, context: &Context, input: Input) -> Result<Vec<u8>, Fault> {
    let gathered = Rc::new(RefCell::new(Vec::new()));
    let sink = gathered.clone();
    let feed = Feed::through(move |chunk| {
        sink.borrow_mut().extend(chunk);
        Box::pin(std::future::ready(sink.borrow().len() <= MAX_HELD))
    });
    let fed = feed_all(call, &context.with_cancel(context.cancel.child()), &feed, input).await;
    if gathered.borrow().len() > MAX_HELD {
        return Err("the input of a faked program is larger than the limit of 256 MiB".to_owned().into());
    }
    fed.map(|()| gathered.take())
}

/// The inner failure is the fake's `nil, why, status`, which stands for a program that cannot be started.
async fn ask(
    runtime: &Rc<Runtime>,
    context: &Context,
    fake: &Function,
    argv: &[String],
    options: Table,
    events: &Sender<ChildEvent>,
) -> Result<Result<(), Fault>, Fault> {
    let words = runtime.lua.create_table()?;
    for word in argv {
        words.raw_push(convert::from_word(&runtime.lua, word)?)?;
    }
    let returned = runtime.call(&context.for_callback(context.cancel.clone())?, fake, (words, options)).await?;
    let answer = match runtime.verdict(context, returned) {
        Ok(Some(Value::Table(answer))) => answer,
        Ok(None) => runtime.lua.create_table()?,
        Ok(Some(_)) => return Err(bad_answer("a table of status, stdout and stderr is expected")),
        Err(fault) => return Ok(Err(fault)),
    };
    if let Some(unknown) = shapes::unknown_keys(&answer, &["status", "stdout", "stderr"]).into_iter().min() {
        return Err(bad_answer(&unknown));
    }
    let status = match answer.raw_get("status")? {
        Value::Nil => 0,
        status => as_status(&status).ok_or_else(|| bad_answer("'status' must be a whole number"))?,
    };
    let text = |key: &str| match answer.raw_get::<Option<mlua::LuaString>>(key) {
        Ok(text) => Ok(text.map(|text| text.as_bytes().to_vec()).filter(|text| !text.is_empty())),
        Err(_) => Err(bad_answer(&format!("'{key}' must be a string"))),
    };
    let output = [text("stdout")?.map(ChildEvent::Stdout), text("stderr")?.map(ChildEvent::Stderr)];
    for event in output.into_iter().flatten().chain([ChildEvent::StdoutEnded, ChildEvent::Exited(Exit::Status(status))])
    {
        events.send(event);
    }
    Ok(Ok(()))
}

fn bad_answer(why: &str) -> Fault {
    format!("the answer of t.fake_exec: {why}").into()
}
