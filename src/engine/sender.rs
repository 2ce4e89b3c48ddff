//! The way into the engine from any thread.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::SeqCst};

use super::Engine;
use crate::history::History;
use crate::link::Stream;
use crate::script::Runtime;
use crate::session::{Chunk, LogLevel};
use crate::task::{Interrupter, Receiver, Sender, channel, yield_now};
use crate::text::Text;

/// The most bytes of a host's messages that may wait to be shown. Later ones are dropped and counted.
const MOST_UNSHOWN: usize = 16 << 20;

/// How many messages are handled before other tasks get a turn.
const BATCH: usize = 256;

pub(super) type PostedCall = Box<dyn FnOnce(&Rc<Engine>) + Send>;

/// A printed line, or with a level a log message.
type Message = (Option<LogLevel>, Text);

#[derive(Clone)]
pub(crate) struct EngineSender {
    pub(super) interrupter: Arc<Interrupter>,
    pub(super) history: History,
    calls: Sender<PostedCall>,
    messages: Sender<Message>,
    counts: Arc<Counts>,
    pub(super) last_session_id: Arc<AtomicU64>,
    /// How many of the open sessions count against the limit.
    pub(super) limited_sessions: Arc<AtomicUsize>,
}

#[derive(Default)]
struct Counts {
    unshown: AtomicUsize,
    dropped: AtomicUsize,
}

pub(super) struct Receivers(pub Rc<Receiver<PostedCall>>, Receiver<Message>);

fn weight((_, text): &Message) -> usize {
    text.plain().len() + 2 * size_of::<Message>()
}

impl EngineSender {
    pub(super) fn new(runtime: &Runtime) -> (Self, Receivers) {
        let (calls, calls_in) = channel();
        let (messages, messages_in) = channel();
        let sender = Self {
            interrupter: runtime.interrupter.clone(),
            history: runtime.history.clone(),
            calls,
            messages,
            counts: Arc::default(),
            last_session_id: Arc::default(),
            limited_sessions: Arc::default(),
        };
        (sender, Receivers(calls_in.into(), messages_in))
    }

    /// Has `call` run on the engine's thread, after those posted before. It must not call Lua, but may spawn a task.
    pub fn post(&self, call: impl FnOnce(&Rc<Engine>) + Send + 'static) {
        self.calls.send(Box::new(call));
    }

    /// Like `post`, but it gets through even while a script is busy.
    pub fn post_urgent(&self, call: impl FnOnce(&Rc<Engine>) + Send + 'static) {
        self.post(call);
        self.interrupter.hurry_once_in_script();
    }

    /// Shows a line at every prompt. Never blocks.
    pub fn tell(&self, level: Option<LogLevel>, text: Text) {
        let message = (level, text);
        if self.counts.unshown.load(SeqCst) < MOST_UNSHOWN {
            self.counts.unshown.fetch_add(weight(&message), SeqCst);
            self.messages.send(message);
        } else {
            self.counts.dropped.fetch_add(1, SeqCst);
        }
    }

    /// Cancels all work, runs the `exit` hooks and closes every session.
    pub fn stop(&self, status: i32) {
        self.post_urgent(move |engine| engine.stop(status));
    }
}

impl Receivers {
    pub fn serve(self, engine: &Rc<Engine>) {
        let (Self(calls, messages), executor) = (self, &engine.runtime.executor);
        let served = engine.clone();
        executor.spawn_urgent(|| true, async move {
            for count in 1.. {
                let Some(call) = calls.receive().await else { return };
                call(&served);
                if count % BATCH == 0 {
                    yield_now().await;
                }
            }
        });
        let engine = engine.clone();
        executor.spawn(async move {
            for count in 1.. {
                let Some(message) = messages.receive().await else { return };
                engine.show(message);
                if let Some(outbox) = engine.runtime.background.backed_up() {
                    outbox.room().await;
                } else if count % BATCH == 0 {
                    yield_now().await;
                }
            }
        });
    }
}

impl Engine {
    fn show(&self, message: Message) {
        let (counts, sessions, weight) = (&self.sender.counts, &self.runtime.sessions, weight(&message));
        match message {
            (Some(level), text) => sessions.log(level, &text),
            (None, text) => sessions.write(Stream::Stdout, Chunk::Styled(&(text + Text::from("\n")))),
        }
        if counts.unshown.fetch_sub(weight, SeqCst) == weight
            && let dropped @ 1.. = counts.dropped.swap(0, SeqCst)
        {
            sessions.log(LogLevel::Warn, &format!("{dropped} messages came too fast to show").into());
        }
        self.progress.notify();
    }

    /// Waits until the messages that the host has sent so far are out.
    pub async fn show_messages(&self) {
        let limit = self.runtime.executor.sleep(self.runtime.interrupter.grace());
        let shown = self.progress.until(|| (self.sender.counts.unshown.load(SeqCst) == 0).then_some(()));
        crate::task::race(shown, limit).await;
    }
}
