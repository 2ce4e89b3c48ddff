//! `shell.progress`, `shell.page` and `shell.status`.

use std::rc::Rc;

use crate::link::Event;
use crate::script::api::tables::Tables;
use crate::script::vm::{ApiCall, Raise};
use crate::session::Progress;
use crate::text::Text;

fn amount(call: &ApiCall, position: usize) -> Result<u64, Raise> {
    Ok(call.number(position)? as u64)
}

fn move_bar(call: &ApiCall, position: impl FnOnce(u64) -> u64) -> Result<(), Raise> {
    let bar = call.this::<Rc<Progress>>("a progress bar")?;
    if bar.set(position(bar.position())) {
        let (bar, runtime) = (bar.clone(), call.runtime().clone());
        call.runtime().executor.spawn(async move {
            runtime.executor.sleep(Progress::INTERVAL).await;
            bar.catch_up();
        });
    }
    Ok(())
}

async fn page(call: ApiCall) -> Result<(), Raise> {
    let (context, mut text) = (call.context(), call.text(1)?);
    // A string may be a program's coloured output.
    if call.arg(1).is_string() && text.plain().contains('\x1b') {
        text = Text::from_ansi(text.plain());
    }
    if !text.is_empty() && !text.plain().ends_with('\n') {
        text.push_str("\n");
    }
    context.page(text).await.map_err(Raise::fail)
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.function("progress", |call| {
        let (label, total) = (call.optional(1, ApiCall::text)?.unwrap_or_default(), call.optional(2, amount)?);
        let bar = Rc::new(Progress::start(call.session(), call.runtime().next_serial(), label, total));
        let mut bars = call.frame.bars.borrow_mut();
        if bars.len().is_power_of_two() {
            bars.retain(|bar| !bar.is_finished());
        }
        bars.push(bar.clone());
        drop(bars);
        Ok(call.lua().create_any_userdata(bar)?)
    })?;
    let methods = shell.methods("bar")?;
    methods.function("inc", |call| {
        let step = call.optional(2, amount)?.unwrap_or(1);
        move_bar(call, |position| position.saturating_add(step))
    })?;
    methods.function("set", |call| {
        let position = amount(call, 2)?;
        move_bar(call, |_| position)
    })?;
    let finish =
        methods.function("finish", |call| call.this::<Rc<Progress>>("a progress bar").map(|bar| bar.finish()))?;
    methods.set("__close", finish)?;
    methods.attach_to::<Rc<Progress>>("progress")?;

    shell.nesting("page", async |call| match call.arg(1).is_function() {
        true => super::page_items::page_items(call).await,
        false => call.cancel().guard(page(call)).await?,
    })?;
    shell.function("status", |call| {
        let (text, session) = (call.optional(1, ApiCall::text)?.unwrap_or_default(), call.session());
        if let Some(load) = &call.context().activity.loading {
            let sessions = call.runtime().sessions.clone();
            load.once_live(move || sessions.set_status(text));
            return Ok(());
        }
        match session.outbox() {
            Some(_) if session.facts().interactive => session.send(Event::Status(text)),
            Some(_) => {}
            None => call.runtime().sessions.set_status(text),
        }
        Ok(())
    })?;
    Ok(())
}
