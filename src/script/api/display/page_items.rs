//! `shell.page` with a function: items that are shown as they come, and fetched only as fast as they are read.

use std::pin::pin;
use std::time::Duration;

use futures_lite::future::poll_once;
use mlua::{Function, Value};

use crate::data::{Data, MAX_HELD, Table};
use crate::link::{Query, Reply};
use crate::script::context::{Context, too_much};
use crate::script::value::{Fault, convert};
use crate::script::vm::{ApiCall, Raise};
use crate::session::Chunk;
use crate::task::{Reason, join_all, race};
use crate::text::{ColorDepth, Text};

/// How long the first lines wait to see whether they fill the screen. After that they are printed as they come.
const PATIENCE: Duration = Duration::from_millis(250);

pub(super) async fn page_items(call: ApiCall) -> Result<(), Raise> {
    let inner = call.frame.inner_context();
    let context = inner.with_cancel(inner.cancel.child());
    let mut parts = Parts { call: &call, context, next_items: call.function(1)?, table: None, end: None };
    let context = call.context();
    if !context.can_page() {
        while let Some(part) = parts.next().await {
            context.print(Chunk::Styled(&part)).map_err(Raise::fail)?;
            context.room().await;
        }
    } else if let Some(mut text) = first_screen(&mut parts).await? {
        if context.session().facts().feeds_pager {
            feed_pager(text, &mut parts).await?;
        } else {
            while let Some(part) = parts.next().await {
                text.append(&part);
                if text.plain().len() > MAX_HELD {
                    return Err(Raise::fail(too_much()));
                }
            }
            call.cancel().guard(context.page(text)).await?.map_err(Raise::fail)?;
        }
    }
    Ok(parts.end.unwrap_or(Ok(()))?)
}

/// Enough text for the pager. If there is less, it is printed instead.
async fn first_screen(parts: &mut Parts<'_>) -> Result<Option<Text>, Raise> {
    let (context, executor) = (parts.call.context(), &parts.call.runtime().executor);
    let (mut text, mut unprinted) = (Text::default(), Text::default());
    let print = |text: &mut Text| context.print(Chunk::Styled(&std::mem::take(text))).map_err(Raise::fail);
    let (mut patience, mut is_late) = (pin!(executor.sleep(PATIENCE)), false);
    while !context.fills_screen(&text) {
        let mut next = pin!(parts.next());
        let early = match is_late {
            true => poll_once(&mut next).await,
            false => race(async { Some(next.as_mut().await) }, async { ((&mut patience).await, None).1 }).await,
        };
        let part = match early {
            Some(part) => part,
            None => {
                is_late = true;
                print(&mut unprinted)?;
                next.await
            }
        };
        let Some(part) = part else { return print(&mut unprinted).map(|()| None) };
        text.append(&part);
        unprinted.append(&part);
    }
    Ok(Some(text))
}

async fn feed_pager(text: Text, parts: &mut Parts<'_>) -> Result<(), Raise> {
    let (call, feeding) = (parts.call, parts.context.cancel.clone());
    let (session, feed) = (call.session(), call.runtime().next_serial());
    let show = async {
        _ = call.cancel().guard(session.query(Query::Page { text, feed: Some(feed) })).await;
        feeding.request(Reason::Unwanted);
    };
    let supply = async {
        loop {
            let part = parts.next().await;
            // A reader who has left is no failure.
            if feeding.reason().is_some() {
                parts.end.take_if(|end| matches!(end, Err(Fault::Cancelled(_))));
                return;
            }
            let data = part.as_ref().map(|part| part.ansi(ColorDepth::TrueColor)).unwrap_or_default();
            let reply = feeding.guard(session.query(Query::Feed { feed, data })).await;
            if part.is_none() || reply != Ok(Reply::Ok) {
                return;
            }
        }
    };
    join_all(vec![Box::pin(show), Box::pin(supply)]).await;
    call.cancel().reason().map_or(Ok(()), |reason| Err(reason.into()))
}

/// The items as whole lines.
struct Parts<'a> {
    call: &'a ApiCall,
    context: Context,
    next_items: Function,
    /// The table that the latest items were rows of.
    table: Option<Table>,
    /// How the items have ended. A failure waits here until what came before it has been read.
    end: Option<Result<(), Fault>>,
}

impl Parts<'_> {
    /// Never an empty text.
    async fn next(&mut self) -> Option<Text> {
        let mut text = Text::default();
        while text.is_empty() && self.end.is_none() {
            match self.fetch().await {
                Ok(Some(items)) => text = self.lay_out(&items),
                other => (text, self.end) = (self.end_table(), Some(other.map(drop))),
            }
        }
        (!text.is_empty()).then_some(text)
    }

    async fn fetch(&self) -> Result<Option<Vec<Data>>, Fault> {
        let (runtime, lua) = (self.call.runtime(), self.call.lua());
        let items = match runtime.call(&self.context, &self.next_items, ()).await?.pop_front() {
            None | Some(Value::Nil) => return Ok(None),
            Some(Value::Table(items)) => items,
            Some(_) => return Err("the function given to 'shell.page' must return a list or nil".to_owned().into()),
        };
        let columns = self.context.columns();
        let read = |item: mlua::Result<Value>| {
            let item = item?;
            let mut data = convert::data(lua, &item, true)?;
            columns.format(lua, &item, &mut data).map(|()| data)
        };
        runtime.guarded(&self.context, || items.sequence_values().map(read).collect()).map(Some)
    }

    fn lay_out(&mut self, items: &[Data]) -> Text {
        let (columns, width, theme) = (self.context.columns(), self.context.width(), self.call.theme());
        let mut text = Text::default();
        for run in items.chunk_by(|a, b| a.fields().is_some() && b.fields().is_some()) {
            let records: Vec<_> = run.iter().filter_map(Data::fields).collect();
            if records.is_empty() {
                text.append(&line(&run[0]));
                text.push_str("\n");
            } else {
                text.append(&self.table.get_or_insert_default().add(&records, columns.list(), width, &theme));
            }
        }
        text
    }

    fn end_table(&mut self) -> Text {
        self.table.take().map(|table| table.footer(self.context.width(), &self.call.theme())).unwrap_or_default()
    }
}

/// A line may be a program's coloured output.
fn line(item: &Data) -> Text {
    let text = match item {
        Data::Text(text) => text.clone(),
        Data::Bytes(bytes) => String::from_utf8_lossy(bytes).into_owned().into(),
        other => return other.inline().visible(),
    };
    if text.plain().contains('\x1b') { Text::from_ansi(text.plain()) } else { text }
}
