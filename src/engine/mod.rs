//! Runs lines for sessions, on the thread that owns the shell.
//!
//! Other threads reach it through an [`EngineSender`]. The folders hold the methods of the one [`Engine`] by topic, and
//! each imports only from those before it: `sessions`, `run`, `jobs`, `app`.

mod app;
mod jobs;
mod outcome;
mod requests;
mod run;
mod script_calls;
mod sender;
mod sessions;
mod streaming;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

pub use outcome::{Outcome, Pending};
pub(crate) use sender::EngineSender;
pub(crate) use sessions::SessionControl;
use sessions::SessionEntry;
pub use streaming::{Output, OutputStream};

use crate::command::Vocabulary;
use crate::script::{Activity, Context, EngineCalls, Runtime};
use crate::session::Session;
use crate::task::{Cancel, Notifier, Receiver};

pub(crate) struct Engine {
    pub runtime: Rc<Runtime>,
    pub sender: EngineSender,
    /// Clients may attach, so `shutdown` has something to stop.
    pub serving: Cell<bool>,
    this: Weak<Self>,
    /// The task that serves the sender owns the queue.
    calls: Weak<Receiver<sender::PostedCall>>,
    sessions: RefCell<FxHashMap<u64, Rc<SessionEntry>>>,
    work: jobs::Work,
    phase: app::Phase,
    reloading: Cell<bool>,
    watching: app::Watching,
    /// Prompts are about to be sent again.
    refreshing: Cell<bool>,
    /// How many calls of the app's prompt function are under way.
    prompting: Cell<usize>,
    /// The script in the middle of which urgent requests are being served.
    busy: RefCell<Option<Context>>,
    /// Notified whenever some work or a reload ends.
    progress: Notifier,
}

impl Engine {
    pub fn new(runtime: Rc<Runtime>) -> Rc<Self> {
        let (sender, receivers) = EngineSender::new(&runtime);
        let engine = Rc::new_cyclic(|this| Self {
            runtime,
            sender,
            serving: Cell::new(false),
            this: this.clone(),
            calls: Rc::downgrade(&receivers.0),
            sessions: RefCell::default(),
            work: jobs::Work::default(),
            phase: app::Phase::default(),
            reloading: Cell::new(false),
            watching: app::Watching::new(),
            refreshing: Cell::new(false),
            prompting: Cell::new(0),
            busy: RefCell::default(),
            progress: Default::default(),
        });
        engine.runtime.engine.get_or_init(|| Rc::downgrade(&engine) as Weak<dyn EngineCalls>);
        receivers.serve(&engine);
        engine
    }

    fn session_entry(&self, id: u64) -> Option<Rc<SessionEntry>> {
        self.sessions.borrow().get(&id).cloned()
    }

    fn session_entries(&self) -> Vec<Rc<SessionEntry>> {
        self.sessions.borrow().values().cloned().collect()
    }

    pub fn owns(&self, control: &SessionControl) -> bool {
        std::sync::Arc::ptr_eq(&control.sender.interrupter, &self.runtime.interrupter)
    }

    fn token(&self) -> Cancel {
        Cancel::new(&self.runtime.interrupter)
    }

    /// For a call that is no part of a line, such as a hook or a completer.
    pub fn background_context(&self, session: &Rc<Session>) -> Context {
        Context::new(Activity::background(session.clone(), self.token()))
    }

    /// The names as `session` sees them from `module`, or else from its current one.
    fn vocabulary(&self, session: &Session, module: Option<&str>) -> Vocabulary {
        let registry = self.runtime.live().registry();
        let current = session.module.borrow();
        let named = |name: Option<&str>| registry.modules.get(name?).cloned();
        let module = named(module).or_else(|| named(current.as_deref())).or_else(|| named(registry.home.as_deref()));
        let entry = self.session_entry(session.id);
        let aliases = entry.map(|entry| entry.aliases.borrow().clone()).unwrap_or_default();
        Vocabulary { registry, module, aliases }
    }

    /// Runs the engine until `future` is done.
    pub fn block_on<T: 'static>(&self, future: impl Future<Output = T> + 'static) -> T {
        let result = Rc::new(RefCell::new(None));
        let slot = result.clone();
        self.runtime.executor.spawn(async move { drop(slot.replace(Some(future.await))) });
        self.run_until(|| result.take())
    }

    pub fn run_until<T>(&self, done: impl FnMut() -> Option<T>) -> T {
        with_deep_stack(|| self.runtime.executor.run_until(done))
    }
}

/// Lua allows 200 levels of calls through Rust, which a thread's default 2 MiB of stack does not hold.
pub(crate) fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    if crate::os::stack::is_known_to_be_deep() { work() } else { stacker::maybe_grow(7 << 20, 64 << 20, work) }
}
