//! A host's runs: submitting one, and its captured result.

use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

use super::Engine;
use super::sessions::SessionControl;
use super::streaming::LiveWriter;
use crate::command::Completions;
use crate::link::{Done, Input, Stream};
use crate::script::{Capture, Fault, HelpRenderer};
use crate::session::{Chunk, Session};
use crate::task::{Cancel, Reason, Receiver, channel};
use crate::text::Text;

/// What a line did: its status, its value, and all that it printed.
///
/// ```
/// let mut shell = moonshell::Shell::builder()
///     .source("app.lua", r#"command { name = "sum", run = function() print("adding") return 3 end }"#)
///     .build()?;
/// let outcome = shell.eval("sum");
/// assert_eq!((outcome.status(), outcome.output()), (0, "adding\n3\n"));
/// assert_eq!(outcome.value(), 3);
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Outcome {
    done: Done,
    /// Standard output, standard error, and both.
    texts: [Text; 3],
}

impl Outcome {
    fn abandoned() -> Self {
        let done =
            Done { status: Reason::Unwanted.status(), error: Some("the shell has ended".into()), ..Done::default() };
        Self { done, texts: Default::default() }
    }

    /// 0 for success; otherwise as the `moonshell` binary would exit.
    pub fn status(&self) -> i32 {
        self.done.status
    }

    /// What a terminal would have shown on standard output, the returned value included.
    pub fn output(&self) -> &str {
        self.texts[0].plain()
    }

    /// What a terminal would have shown on standard error: errors, usage and logs.
    pub fn errors(&self) -> &str {
        self.texts[1].plain()
    }

    /// Output and errors in the order they were written, with their styles, for a host that draws them itself.
    pub fn transcript(&self) -> &Text {
        &self.texts[2]
    }

    /// What the last command returned, or null.
    pub fn value(&self) -> &serde_json::Value {
        &self.done.value
    }

    /// Why the last command failed, if it did.
    pub fn error(&self) -> Option<&str> {
        self.done.error.as_deref()
    }

    /// Whether the line ran `exit`. That ends nothing by itself; a host may close its own prompt for it.
    pub fn exited(&self) -> bool {
        self.done.exit
    }
}

/// A line that was submitted and may still be running. Await it, wait for it, or look now and then.
///
/// If it is dropped first, the line still runs, and what it printed is shown at the console.
pub struct Pending {
    outcome: Receiver<Outcome>,
    pub(super) cancel: Cancel,
    control: Arc<SessionControl>,
    taken: bool,
}

impl Pending {
    pub(super) fn is_taken(&self) -> bool {
        self.taken
    }

    /// The outcome if the line has ended; it is given once.
    pub fn try_take(&mut self) -> Option<Outcome> {
        match Pin::new(self).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => Some(outcome),
            Poll::Pending => None,
        }
    }

    /// Blocks until the line has ended. On the shell's own thread that would be never: use [`Shell::eval`](crate::Shell::eval).
    pub fn wait(mut self) -> Outcome {
        struct Unpark(std::thread::Thread);
        impl Wake for Unpark {
            fn wake(self: Arc<Self>) {
                self.0.unpark();
            }
        }
        let waker = Waker::from(Arc::new(Unpark(std::thread::current())));
        self.taken = false;
        loop {
            match Pin::new(&mut self).poll(&mut Context::from_waker(&waker)) {
                Poll::Ready(outcome) => return outcome,
                Poll::Pending => std::thread::park(),
            }
        }
    }

    /// Cancels the line as Ctrl-C would, and a second time cuts its cleanup short.
    pub fn cancel(&self) {
        self.cancel.escalate(Reason::Interrupt);
        self.control.sender.interrupter.hurry().detach();
    }
}

impl Future for Pending {
    type Output = Outcome;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Outcome> {
        let polled = if self.taken { Poll::Pending } else { self.outcome.poll(context) };
        self.taken |= polled.is_ready();
        polled.map(|outcome| outcome.unwrap_or_else(Outcome::abandoned))
    }
}

impl SessionControl {
    pub fn submit(self: &Arc<Self>, input: Input) -> Pending {
        self.submit_to(input, None)
    }

    /// There are none if the session or the shell has ended.
    pub fn complete(&self, line: String, cursor: usize) -> impl Future<Output = Completions> + Send + use<> {
        let (id, (report, completions)) = (self.id, channel());
        self.sender.post(move |engine| {
            let Some(entry) = engine.session_entry(id) else { return };
            let completing = engine.clone();
            let task = async move { _ = report.send(completing.complete(&entry.session, &line, cursor).await) };
            engine.runtime.executor.spawn(task);
        });
        async move { completions.receive().await.unwrap_or_default() }
    }

    /// With `live`, the output goes there as it comes, and the outcome holds neither that nor a value.
    pub(super) fn submit_to(self: &Arc<Self>, input: Input, live: Option<LiveWriter>) -> Pending {
        let (id, registered, (report, outcome)) = (self.id, self.register_run(), channel());
        let pending = Pending { outcome, cancel: registered.cancel.clone(), control: self.clone(), taken: false };
        self.post_run(input, move |engine, input| {
            let Some(entry) = engine.session_entry(id) else { return };
            let capture = Rc::new(live.as_ref().map_or_else(Capture::default, LiveWriter::capture));
            let sessions = engine.runtime.sessions.clone();
            engine.start_in(&entry);
            engine.queue_run(&entry, input, registered, Some(capture.clone()), async move |mut done| {
                if live.is_some() {
                    done.value = serde_json::Value::Null;
                }
                let unread = report.offer(Outcome { done, texts: capture.take() }).err();
                for (stream, text) in
                    unread.iter().flat_map(|unread| [Stream::Stdout, Stream::Stderr].into_iter().zip(&unread.texts))
                {
                    sessions.write(stream, Chunk::Styled(text));
                }
            });
        });
        pending
    }
}

impl Engine {
    fn session_of(self: &Rc<Self>, control: &SessionControl) -> Rc<Session> {
        // It may still be on its way to the engine. No posted call runs a script.
        while let Some(call) = self
            .calls
            .upgrade()
            .filter(|_| self.session_entry(control.id).is_none())
            .and_then(|calls| calls.try_receive())
        {
            call(self);
        }
        self.session_entry(control.id).map_or(self.runtime.background.clone(), |entry| entry.session.clone())
    }

    /// Runs the engine until `work` has done its job for the session with this control.
    pub fn with_session<T: 'static>(
        self: &Rc<Self>,
        control: &SessionControl,
        work: impl AsyncFnOnce(Rc<Self>, Rc<Session>) -> T + 'static,
    ) -> T {
        self.block_on(work(self.clone(), self.session_of(control)))
    }

    /// Like `with_session`, but nothing else runs meanwhile: what is queued may need state that the host has not lent.
    pub fn consult<T>(
        self: &Rc<Self>,
        control: &SessionControl,
        work: impl AsyncFnOnce(&Rc<Self>, &Rc<Session>) -> T,
    ) -> T {
        let session = self.session_of(control);
        super::with_deep_stack(|| self.runtime.executor.block_on(work(self, &session), || {}))
    }

    pub async fn help_for(&self, session: &Rc<Session>, names: &[String]) -> Result<Text, Fault> {
        let (context, load, vocabulary) =
            (self.background_context(session), self.runtime.live(), self.vocabulary(session, None));
        HelpRenderer { runtime: &self.runtime, context: &context, load: &load, vocabulary: &vocabulary }
            .page(names, false)
            .await
    }

    pub async fn prompt_for(self: &Rc<Self>, session: &Session) -> Text {
        let Some(entry) = self.session_entry(session.id) else { return Text::default() };
        self.prompt(&entry).await.text
    }
}
