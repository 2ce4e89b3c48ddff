//! The state of one call into Lua, which the API and the cancel hook both consult.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::time::Instant;

use mlua::{Lua, MultiValue, Value, WeakLua};

use super::raise::Raise;
use crate::script::context::{CommandInput, Context, EngineCalls, Output};
use crate::script::raw::{HookAction, Hooked, PipeEnds};
use crate::script::value::{Failure, Trace};
use crate::session::Progress;
use crate::task::{Cancel, Interrupter, LocalFuture, Reason};

pub(in crate::script) struct Frame {
    lua: WeakLua,
    interrupter: Arc<Interrupter>,
    engine: Option<Weak<dyn EngineCalls>>,
    uses_signals: bool,
    context: Context,
    /// Once the script has been told of a cancel, this takes the place of the context's token, for its cleanup.
    shield: RefCell<Option<Cancel>>,
    /// The cancel that the script has been told of.
    pub stopped: Cell<Option<Reason>>,
    /// What the script is about to yield for.
    pub wait: RefCell<Option<Wait>>,
    /// When the script first waited without a yield, if it has not yielded since.
    pub blocked_since: Cell<Option<Instant>>,
    /// The last `shell.fail`. It is raised as a plain string, and recognised by that if nothing catches it.
    pub failure: RefCell<Option<Failure>>,
    pub trace: RefCell<Trace>,
    /// The module that `command{}` joins.
    pub declaring: RefCell<Option<String>>,
    pub bars: RefCell<Vec<Rc<Progress>>>,
    /// What is put off until this call has ended.
    pub at_end: RefCell<Vec<Box<dyn FnOnce()>>>,
}

pub(in crate::script) struct Wait {
    pub future: LocalFuture<'static, Result<MultiValue, Raise>>,
    /// It heeds a cancel by itself, and must not be dropped halfway: it runs scripts that clean up, or a program.
    pub cleans_up: bool,
}

impl Frame {
    pub fn new(
        lua: WeakLua,
        context: Context,
        interrupter: Arc<Interrupter>,
        engine: Option<Weak<dyn EngineCalls>>,
        uses_signals: bool,
    ) -> Rc<Self> {
        let blocked_since = Cell::new(None);
        let (shield, stopped, wait, failure, trace, declaring, bars) = Default::default();
        Rc::new(Self {
            lua,
            interrupter,
            engine,
            uses_signals,
            context,
            shield,
            stopped,
            wait,
            blocked_since,
            failure,
            trace,
            declaring,
            bars,
            at_end: RefCell::default(),
        })
    }

    /// For writing and for facts. To run something, use [`inner_context`](Self::inner_context).
    pub fn context(&self) -> &Context {
        &self.context
    }

    pub fn cancel(&self) -> Cancel {
        self.shield.borrow().as_ref().unwrap_or(&self.context.cancel).clone()
    }

    pub fn inner_context(&self) -> Context {
        self.context.with_cancel(self.cancel())
    }

    pub fn is_cancelled(&self) -> bool {
        self.shield.borrow().as_ref().unwrap_or(&self.context.cancel).reason().is_some()
    }

    /// Whether a cancel has to be raised in the script now.
    pub fn take_cancel(&self) -> HookAction {
        if !self.is_cancelled() {
            return HookAction::GoOn;
        }
        let cancel = self.cancel();
        self.stopped.set(self.stopped.get().or(cancel.reason()));
        if cancel.is_forced() {
            return HookAction::KeepRaising;
        }
        self.shield.replace(Some(cancel.shield()));
        HookAction::Raise
    }

    /// Whether the script has to be told of a cancel in place of a result.
    pub(super) fn must_stop(&self) -> bool {
        !matches!(self.take_cancel(), HookAction::GoOn)
    }

    /// Notes where an error is being raised. Of a cancel, only a load tells the place.
    pub fn observe_error(&self, lua: &Lua) {
        match (self.stopped.get(), &self.context.activity.loading) {
            (None, _) => drop(self.trace.replace(Trace::capture(lua))),
            (Some(_), Some(load)) => {
                Trace::capture(lua).place.into_iter().for_each(|place| _ = load.stopped_at.set(place))
            }
            (Some(_), None) => {}
        }
    }

    pub fn heed_interrupter(&self) {
        let interrupter = &self.interrupter;
        interrupter.beat();
        if interrupter.wants_attention() {
            if interrupter.take_overrun() {
                self.context.activity.cancel.escalate(Reason::Timeout);
            }
            if interrupter.take_urgent() {
                self.serve_urgent();
            }
        }
    }

    pub fn serve_urgent(&self) {
        if let Some(engine) = self.engine.as_ref().and_then(Weak::upgrade) {
            engine.serve_urgent(&self.context);
        }
    }
}

impl Hooked for Frame {
    fn uses_signals(&self) -> bool {
        self.uses_signals
    }

    fn is_stopped(&self) -> bool {
        self.stopped.get().is_some()
    }

    fn attend(&self) -> HookAction {
        self.heed_interrupter();
        self.take_cancel()
    }
}

impl PipeEnds for Frame {
    fn lua(&self) -> Option<Lua> {
        self.lua.try_upgrade()
    }

    fn try_emit(&self, item: Value) -> bool {
        let context = &self.context;
        let Output::Pipe(pipe) = &context.output else { return false };
        if context.quiet || self.is_cancelled() || context.backed_up().is_some() {
            return false;
        }
        pipe.columns.replace(context.columns());
        pipe.try_push(item)
    }

    fn try_input(&self, address: *const c_void) -> Option<Value> {
        match &self.context.input {
            CommandInput::Pipe(pipe) if Rc::as_ptr(pipe).cast() == address && !self.is_cancelled() => {
                pipe.try_next_value()
            }
            _ => None,
        }
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        self.bars.get_mut().iter().for_each(|bar| bar.finish());
        self.at_end.get_mut().drain(..).for_each(|action| action());
    }
}
