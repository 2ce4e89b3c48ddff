//! `shell.stream`. A task looks after the program, so that its timeout and a cancel reach it whatever the loop does.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::task::{self, Poll, Waker};
use std::time::Duration;

use mlua::{Function, Table, Value};

use super::deadline::{Deadline, SHORT_GRACE};
use super::lines::Lines;
use super::order::{Destination, Order, check};
use super::{fake, relay};
use crate::os::process::Exit;
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Library, OpenProgram, Raise};
use crate::task::{Cancel, LocalFuture, Reason, race};

struct Stream {
    program: String,
    is_checked: bool,
    lines: Rc<Lines>,
    running: RefCell<Option<LocalFuture<'static, Result<Exit, Fault>>>>,
    ended: RefCell<Option<Result<Exit, Fault>>>,
    /// The task that polls `running`.
    keeper: RefCell<Option<Waker>>,
    cancel: Cancel,
    progress: Rc<OpenProgram>,
}

/// The scripts' share of a stream. Once they have dropped it, the program is ended.
struct ScriptStream(Rc<Stream>);

impl Drop for ScriptStream {
    fn drop(&mut self) {
        self.0.progress.release();
    }
}

impl Stream {
    fn poll_program(&self, waker: &mut task::Context) -> Poll<()> {
        let Ok(mut running) = self.running.try_borrow_mut() else { return Poll::Pending };
        if let Some(future) = running.as_mut() {
            self.ended.replace(Some(task::ready!(future.as_mut().poll(waker))));
            *running = None;
            self.lines.arrived.notify();
            self.progress.mark_done();
        }
        Poll::Ready(())
    }

    async fn look_after(self: Rc<Self>) {
        let run = poll_fn(|waker| {
            self.keeper.replace(Some(waker.waker().clone()));
            self.poll_program(waker)
        });
        let stop_when_released = async {
            self.progress.released().await;
            self.stop();
            std::future::pending().await
        };
        race(run, stop_when_released).await;
    }

    fn stop(&self) {
        if self.ended.borrow().is_none() && self.cancel.request(Reason::Unwanted) {
            self.cancel.cut_off_after(SHORT_GRACE).detach();
        }
    }

    /// Where the script cannot give way no task runs, so this does the keeper's work.
    async fn until<T>(&self, call: &ApiCall, check: impl FnMut() -> Option<T>) -> T {
        let mut waiting = pin!(self.lines.arrived.until(check));
        poll_fn(|waker| {
            if call.runtime().executor.is_blocked() {
                _ = self.poll_program(waker);
                self.keeper.take().into_iter().for_each(Waker::wake);
            }
            waiting.as_mut().poll(waker)
        })
        .await
    }

    /// `None` if there is nothing yet; `Some(Ok(None))` at the end.
    fn try_next(&self) -> Option<Result<Option<Vec<u8>>, Fault>> {
        match &*self.ended.borrow() {
            None => self.lines.take(false).map(|line| Ok(Some(line))),
            Some(Err(Fault::Cancelled(_))) => Some(Err(format!("{} was cancelled", self.program).into())),
            Some(Err(fault)) => Some(Err(fault.clone())),
            Some(Ok(exit)) => Some(match self.lines.take(true) {
                None if self.is_checked => check(&self.program, *exit, &self.lines.last_error()).map(|()| None),
                line => Ok(line),
            }),
        }
    }
}

async fn run(call: ApiCall, context: Context, mut order: Order) -> Result<Exit, Fault> {
    let deadline = Deadline::start(&context, &order.invocation);
    let finished = async {
        fake::consult(&call, &deadline.context, &mut order).await?;
        relay::run_on_own_input(&call, &deadline.context, order).await
    };
    finished.await.map(|finished| finished.exit).map_err(|fault| deadline.explain(fault))
}

/// Gives what a `for` loop takes, the last of which it closes when it is left.
pub(super) async fn open(call: ApiCall) -> Result<(Function, Value, Value, Table), Raise> {
    call.deny_in_sandbox()?;
    let lines = Rc::new(Lines::new());
    let order = Order::read(&call, &["input", "cwd", "env", "timeout", "check"])?;
    let order = Order { output: Destination::Lines(lines.clone()), ..order };
    let (runtime, context) = (call.runtime().clone(), call.context().with_cancel(call.cancel().branch()));
    let stream = Rc::new(Stream {
        program: order.invocation.argv[0].clone(),
        is_checked: order.check.unwrap_or(true),
        lines,
        cancel: context.cancel.clone(),
        progress: runtime.open_programs.add(&context, Duration::MAX),
        running: RefCell::new(Some(Box::pin(run(call, context, order)))),
        ended: RefCell::default(),
        keeper: RefCell::default(),
    });
    // A program that cannot be started fails here, and not at its first line.
    _ = stream.poll_program(&mut task::Context::from_waker(Waker::noop()));
    if let Some(Err(fault)) = &*stream.ended.borrow() {
        return Err(fault.clone().into());
    }
    runtime.executor.spawn(stream.clone().look_after());

    let library = Library::new(&runtime, runtime.lua.create_table()?, "shell.");
    let share = Rc::new(ScriptStream(stream.clone()));
    let next = library.waiting("stream", move |call| {
        let stream = share.0.clone();
        async move {
            let line = stream.until(&call, || stream.try_next()).await?;
            Ok(line.map(|line| call.lua().create_string(line)).transpose()?)
        }
    })?;
    let closer = library.lua.create_table()?;
    let metatable = library.methods("stream")?;
    metatable.nesting("__close", move |call| close(call, stream.clone()))?;
    closer.set_metatable(Some(metatable.table))?;
    Ok((next, Value::Nil, Value::Nil, closer))
}

async fn close(call: ApiCall, stream: Rc<Stream>) -> Result<(), Raise> {
    stream.stop();
    stream.until(&call, || stream.ended.borrow().as_ref().map(drop)).await;
    Ok(())
}
