//! Runs a blocking handler as a command of a pipeline.
//!
//! Such a handler cannot give way, so the other commands run inside its calls, further up the same stack. A reader that
//! started inside its writer could never wait for it. So it starts only after that has returned, and its input is
//! gathered meanwhile, which keeps the commands between them going.

use std::cell::Cell;
use std::future::pending;

use mlua::Value;

use super::backlog::Backlog;
use super::environment::Environment;
use super::items;
use crate::data::{Data, MAX_HELD};
use crate::script::context::{CommandInput, too_much};
use crate::script::vm::{ApiCall, Raise};
use crate::task::{Notifier, Siblings, poll_siblings, race};

/// The blocking handlers of one shell that are running, each inside the one before.
#[derive(Default)]
pub(super) struct BlockingHandlers {
    count: Cell<usize>,
    returned: Notifier,
}

impl BlockingHandlers {
    pub fn count(&self) -> usize {
        self.count.get()
    }
}

pub(super) async fn run(
    call: &ApiCall,
    handler: impl FnOnce(&Backlog) -> Result<Value, Raise>,
) -> Result<Value, Raise> {
    let (environment, backlog) = (Environment::of(call.lua()), Backlog::default());
    let handlers = &environment.blocking;
    let counted = || {
        let _counted = Counted::new(handlers);
        handler(&backlog)
    };
    let result = if matches!(call.context().input, CommandInput::Pipe(_)) {
        let unblocked = handlers.returned.until(|| poll_siblings(Siblings::None).then_some(Ok(())));
        race(unblocked, gather_input(call, &backlog)).await?;
        // After a wait this is outside the script's call, where a handler that is stuck would go unreported.
        call.runtime().guarded(call.context(), || Ok(counted()))?
    } else {
        counted()
    };
    backlog.drain(call).await.and(result)
}

/// Ends only if there is too much.
async fn gather_input(call: &ApiCall, backlog: &Backlog) -> Result<(), Raise> {
    let mut weight = 0;
    while let Some(item) = items::read(call).await {
        weight += item.as_ref().map_or(0, Data::weight);
        if weight > MAX_HELD {
            return Err(Raise::fail(too_much()));
        }
        let has_failed = item.is_err();
        backlog.input.borrow_mut().push_back(item);
        if has_failed {
            break;
        }
    }
    pending().await
}

struct Counted<'a>(&'a BlockingHandlers);

impl<'a> Counted<'a> {
    fn new(handlers: &'a BlockingHandlers) -> Self {
        handlers.count.update(|count| count + 1);
        Self(handlers)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.count.update(|count| count - 1);
        self.0.returned.notify();
    }
}
