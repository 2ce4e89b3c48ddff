//! Where a command's reads get their bytes: piped standard input, the command before it, or a person.

use std::cell::RefCell;
use std::rc::Rc;

use mlua::Value;

use crate::link::Ask;
use crate::script::context::{CommandInput, Item, Pipe};
use crate::script::value::{Fault, Object};
use crate::script::vm::{ApiCall, Raise};
use crate::session::Answer;
use crate::task::Reason;
use crate::text::Unread;

pub(super) enum ByteSource<'a> {
    Stdin(&'a ApiCall),
    Pipe(&'a ApiCall, &'a Rc<Pipe>),
    Answers(&'a ApiCall),
}

impl<'a> ByteSource<'a> {
    pub fn of(call: &'a ApiCall) -> Self {
        match &call.context().input {
            CommandInput::Pipe(pipe) => Self::Pipe(call, pipe),
            CommandInput::Stdin => Self::Stdin(call),
            CommandInput::Empty if call.asker().reads_piped_input() => Self::Stdin(call),
            CommandInput::Empty => Self::Answers(call),
        }
    }

    fn unread(&self) -> &RefCell<Unread> {
        match self {
            Self::Stdin(call) => call.session().unread_input(),
            Self::Pipe(_, pipe) => &pipe.unread,
            Self::Answers(call) => call.session().unread_answers(),
        }
    }

    /// Fetches more until `take` has what it needs. That is also told whether nothing more will come.
    pub async fn until<T>(&self, mut take: impl FnMut(&mut Unread, bool) -> Option<T>) -> Result<T, Raise> {
        let (Self::Stdin(call) | Self::Pipe(call, _) | Self::Answers(call)) = self;
        let (limit, mut is_all) = (call.runtime().options.memory_limit.unwrap_or(usize::MAX), false);
        if matches!(self, Self::Stdin(_)) {
            call.session().recall_input().await;
        }
        loop {
            if let Some(taken) = take(&mut self.unread().borrow_mut(), is_all) {
                return Ok(taken);
            }
            if self.unread().borrow().len() > limit {
                return Err(Raise::fail("not enough memory"));
            }
            is_all = !self.fetch().await?;
        }
    }

    /// False at the end.
    async fn fetch(&self) -> Result<bool, Raise> {
        let bytes = match self {
            Self::Stdin(call) => return call.session().fetch_input().await.map_err(Raise::fail),
            Self::Pipe(call, pipe) => match pipe.next().await {
                Some(item) => item_as_line(call, item, !pipe.gave_unended_line())?,
                // Taking a failure for the end would let a command report half a result.
                None if pipe.is_broken() => return Err(Reason::Unwanted.into()),
                None => return Ok(false),
            },
            Self::Answers(call) => match call.asker().ask(Ask::default()).await.map_err(Raise::fail)? {
                Answer::Typed(line) | Answer::Scripted(line) => (line + "\n").into_bytes(),
                Answer::None => return Ok(false),
            },
        };
        let mut unread = self.unread().borrow_mut();
        unread.settle_as_bytes();
        unread.push(&bytes);
        Ok(true)
    }
}

fn item_as_line(call: &ApiCall, item: Item, has_end: bool) -> Result<Vec<u8>, Raise> {
    let mut line = match item {
        Item::Line(line) => line,
        Item::Value(value) => value_as_line(call, value)?,
    };
    line.extend(has_end.then_some(b'\n'));
    Ok(line)
}

/// A record becomes JSON.
pub(in crate::script::api) fn value_as_line(call: &ApiCall, value: Value) -> Result<Vec<u8>, Fault> {
    let (runtime, context) = (call.runtime(), call.context());
    Ok(match value {
        Value::String(line) => line.as_bytes().to_vec(),
        Value::Table(_) => runtime.to_data(context, &Object(value), false)?.to_json_line()?.into_bytes(),
        other => runtime.describe_value(context, &other).into_bytes(),
    })
}
