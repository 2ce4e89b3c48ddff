//! A program that a script reads from or writes to. What else it prints is passed on whenever the script waits for it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use crate::data::MAX_HELD;
use crate::link::Stream;
use crate::os::launch::Wiring;
use crate::os::process::Exit;
use crate::script::api::programs::order::Order;
use crate::script::api::programs::piped_input::{self, PipedInput};
use crate::script::api::programs::{child, fake};
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, OpenProgram, Runtime};
use crate::session::{Chunk, InputLoan, LogLevel};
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
    progress: Rc<OpenProgram>,
    input_loan: Option<Rc<InputLoan>>,
}

/// The scripts' share of a handle. Once they have dropped it, the handle is closed for them.
pub(super) struct ScriptHandle(Rc<Handle>);

impl std::ops::Deref for ScriptHandle {
    type Target = Handle;

    fn deref(&self) -> &Handle {
        &self.0
    }
}

impl Drop for ScriptHandle {
    fn drop(&mut self) {
        if self.is_closed() { self.progress.mark_done() } else { self.progress.release() }
    }
}

impl Handle {
    pub async fn open(call: &ApiCall, order: Order, direction: Direction) -> Result<Rc<ScriptHandle>, Fault> {
        let opener = call.frame.inner_context();
        let at_terminal = child::is_at_own_terminal(call);
        let shown = child::shown_output(call, &opener).await?;
        let takes_input = direction == Direction::Read && order.faked.is_none() && piped_input::is_offered(call);
        if takes_input {
            call.session().recall_input().await;
        }
        let is_shared = at_terminal || piped_input::can_be_shared(call);
        let piped = (takes_input && !is_shared).then(PipedInput::new).transpose().map_err(piped_input::cannot_pass)?;
        let stdin = match &piped {
            Some((piped, _)) => piped.wiring(),
            None if is_shared => Wiring::Shared,
            None => Wiring::Nothing,
        };
        let wiring = match direction {
            Direction::Read => [stdin, Wiring::Pipe, shown],
            Direction::Write => [Wiring::Pipe, shown.clone(), shown],
        };
        let (child, feed) = match (order.faked, fake::current(call)) {
            (Some(child), _) => (child?, None),
            (None, Some(fake)) => fake::written_to(call, fake, order.invocation.argv),
            (None, None) => child::spawn(call, &order.invocation, wiring)?,
        };
        // As in stock Lua, only a cancel ends the program.
        child.let_go();
        let input_loan = piped.map(|(piped, feed)| piped.lend(call, feed));
        // The end of its input ends a program that is written to, but one that is read from may be meant to stay.
        let patience = if direction == Direction::Write { Duration::MAX } else { child::LINGER };
        let progress = call.runtime().open_programs.add(&opener, patience);
        let mut unread = Unread::default();
        unread.settle_as_bytes();
        let (unread, feed) = (RefCell::new(unread), RefCell::new(feed.map(Rc::new)));
        let (is_all, is_closed) = Default::default();
        let handle = Rc::new(Self { direction, unread, is_all, child, feed, is_closed, opener, progress, input_loan });
        call.runtime().executor.spawn(handle.clone().look_after(call.runtime().clone()));
        Ok(Rc::new(ScriptHandle(handle)))
    }

    /// Ends the program with its line, and closes the handle if the script does not.
    async fn look_after(self: Rc<Self>, runtime: Rc<Runtime>) {
        let end_with_line = async {
            while self.child.is_running() && !self.end_if_cancelled() {
                runtime.executor.sleep(CANCEL_CHECK).await;
            }
            std::future::pending().await
        };
        let close_when_released = async {
            self.progress.released().await;
            if !self.is_closed() {
                self.close_for_script(&runtime).await;
            }
        };
        race(close_when_released, end_with_line).await;
    }

    async fn close_for_script(&self, runtime: &Runtime) {
        self.close_pipes();
        let detached = self.opener.detached(crate::task::Cancel::new(&runtime.interrupter));
        let destination = || if self.progress.has_outlived_command() { &detached } else { &self.opener };
        if let Err(fault) = self.finish(runtime, destination).await {
            detached.log(LogLevel::Error, fault.message().into());
            detached.note_failed_task(fault.status());
        }
        self.progress.mark_done();
    }

    fn close_pipes(&self) {
        self.is_closed.set(true);
        self.feed.take();
        self.unread.take();
        if self.direction == Direction::Read {
            self.child.close_stdout();
        }
    }

    /// Passes on the rest of the program's output, and gives back the input that it has not read.
    async fn finish<'a>(&self, runtime: &Runtime, destination: impl Fn() -> &'a Context) -> Result<Exit, Fault> {
        loop {
            destination().room().await;
            let linger = if self.child.has_exited() { child::LINGER } else { Duration::MAX };
            let timeout = async { (runtime.executor.sleep(linger).await, None).1 };
            let event = race(self.child.next(), timeout).await;
            if !self.pass_on(destination(), event)? {
                break;
            }
        }
        if let Some(loan) = &self.input_loan {
            loan.recall().await;
        }
        Ok(self.child.exit().unwrap_or(Exit::Status(1)))
    }

    fn end_if_cancelled(&self) -> bool {
        let is_line_cancelled =
            self.opener.activity.cancel.reason().is_some_and(|reason| !matches!(reason, Reason::Exit(_)));
        // As by `shell.timeout`, or by a failure in `shell.parallel`.
        let is_call_cancelled = matches!(self.opener.cancel.reason(), Some(Reason::Timeout | Reason::Interrupt));
        let is_cancelled = is_line_cancelled || is_call_cancelled;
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
        self.pass_on(context, self.child.next().await)
    }

    fn pass_on(&self, context: &Context, event: Option<ChildEvent>) -> Result<bool, Fault> {
        match event {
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
        self.close_pipes();
        let context = call.frame.inner_context();
        let context = context.with_cancel(context.cancel.child());
        let finish = self.finish(call.runtime(), || &context);
        // A `<close>` variable is closed under a shield, which would wait out a program that nobody wants.
        self.end_if_cancelled();
        let finished = context.cancel.guard(finish).await.unwrap_or_else(|reason| Err(reason.into()));
        if finished.is_err() {
            child::stop(&context, &self.child).await;
        }
        self.progress.mark_done();
        finished
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.end_if_cancelled();
    }
}
