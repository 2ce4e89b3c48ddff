//! A program that a script reads from or writes to. What else it prints is passed on whenever the script waits for it.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::time::Duration;

use crate::data::MAX_HELD;
use crate::link::Stream;
use crate::os::launch::Wiring;
use crate::os::process::Exit;
use crate::script::api::programs::{child, piped_input};
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::script::vm::ApiCall;
use crate::session::Chunk;
use crate::task::{Child, ChildEvent, Feed, Reason, race};
use crate::text::Unread;

/// How often a program that nobody waits for is checked for a cancel of its line.
const CANCEL_CHECK: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Read,
    Write,
}

pub(super) struct Handle {
    pub direction: Direction,
    pub unread: RefCell<Unread>,
    /// The program's standard output has ended.
    pub is_all: Cell<bool>,
    child: Child,
    feed: RefCell<Option<Rc<Feed>>>,
    is_closed: Cell<bool>,
    opener: Context,
}

impl Handle {
    pub async fn open(call: &ApiCall, argv: &[String], direction: Direction) -> Result<Rc<Self>, Fault> {
        let opener = call.frame.inner_context();
        let at_terminal = child::is_at_own_terminal(call);
        let shown = child::shown_output(call, &opener).await?;
        // Input that the shell has read ahead stays with it: a handle that is never closed could not give it back.
        let stdin = if at_terminal || piped_input::can_be_shared(call) { Wiring::Shared } else { Wiring::Nothing };
        let wiring = match direction {
            Direction::Read => [stdin, Wiring::Pipe, shown],
            Direction::Write => [Wiring::Pipe, shown.clone(), shown],
        };
        let (child, feed) = child::spawn(call, argv, wiring)?;
        // As in stock Lua, a handle that is dropped only closes its pipe.
        child.let_go();
        let mut unread = Unread::default();
        unread.settle_as_bytes();
        let (unread, feed) = (RefCell::new(unread), RefCell::new(feed.map(Rc::new)));
        let (is_all, is_closed) = Default::default();
        let handle = Rc::new(Self { direction, unread, is_all, child, feed, is_closed, opener });
        Self::end_with_line(call, Rc::downgrade(&handle));
        Ok(handle)
    }

    fn end_with_line(call: &ApiCall, handle: Weak<Self>) {
        let runtime = Rc::downgrade(call.runtime());
        call.runtime().executor.spawn(async move {
            while handle.upgrade().is_some_and(|handle| handle.child.is_running() && !handle.end_if_cancelled()) {
                let Some(runtime) = runtime.upgrade() else { return };
                runtime.executor.sleep(CANCEL_CHECK).await;
            }
        });
    }

    fn end_if_cancelled(&self) -> bool {
        let is_cancelled =
            self.opener.activity.cancel.reason().is_some_and(|reason| !matches!(reason, Reason::Exit(_)));
        if is_cancelled && self.child.is_running() {
            self.child.end(false);
        }
        is_cancelled
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.get()
    }

    /// Waits for the program to do something. False if it has ended and holds no pipe open.
    pub async fn advance(&self, context: &Context) -> Result<bool, Fault> {
        context.room().await;
        match self.child.next().await {
            Some(ChildEvent::Stdout(bytes)) if self.direction == Direction::Write => {
                context.print(Chunk::Bytes(&bytes))?
            }
            Some(ChildEvent::Stdout(_)) if self.is_closed() => {}
            Some(ChildEvent::Stdout(_)) if self.unread.borrow().len() > MAX_HELD => {
                return Err("the program's output is larger than the limit of 256 MiB for one read".to_owned().into());
            }
            Some(ChildEvent::Stdout(bytes)) => self.unread.borrow_mut().push(&bytes),
            Some(ChildEvent::StdoutEnded) => self.is_all.set(true),
            Some(ChildEvent::Stderr(bytes)) => context.write_to(Stream::Stderr, Chunk::Bytes(&bytes))?,
            Some(ChildEvent::Exited(_)) => {}
            None => {
                self.is_all.set(true);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// False once the program has stopped reading.
    pub async fn write(&self, call: &ApiCall, bytes: Vec<u8>) -> Result<bool, Fault> {
        let Some(feed) = self.feed.borrow().clone() else { return Ok(false) };
        let context = call.frame.inner_context();
        let relay = async {
            while self.advance(&context).await? {}
            std::future::pending().await
        };
        race(async { Ok(feed.write(bytes).await) }, relay).await
    }

    /// Closes the pipe, and waits for the program to end.
    pub async fn close(&self, call: &ApiCall) -> Result<Exit, Fault> {
        self.is_closed.set(true);
        self.feed.take();
        self.unread.take();
        if self.direction == Direction::Read {
            self.child.close_stdout();
        }
        let context = call.frame.inner_context();
        let context = context.with_cancel(context.cancel.child());
        let finish = async {
            loop {
                let linger = if self.child.has_exited() { child::LINGER } else { Duration::MAX };
                let timeout = async { (call.runtime().executor.sleep(linger).await, Ok(false)).1 };
                if !race(self.advance(&context), timeout).await? {
                    return Ok(self.child.exit().unwrap_or(Exit::Status(1)));
                }
            }
        };
        // A `<close>` variable is closed under a shield, which would wait out a program that nobody wants.
        self.end_if_cancelled();
        let finished = context.cancel.guard(finish).await.unwrap_or_else(|reason| Err(reason.into()));
        if finished.is_err() {
            child::stop(&context, &self.child).await;
        }
        finished
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.end_if_cancelled();
    }
}
