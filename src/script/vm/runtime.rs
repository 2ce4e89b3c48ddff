//! One Lua state, and what all its loads share.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use mlua::{Function, Lua, LuaOptions, StdLib, Table, Thread, Value};
use rustc_hash::FxHashMap;

use super::frame::Frame;
use super::open_programs::OpenPrograms;
use crate::history::{self, History};
use crate::link::SessionOptions;
use crate::os::interrupt;
use crate::script::app::{Load, Sources};
use crate::script::context::{Context, EngineCalls};
use crate::script::raw;
use crate::script::value::{Failure, Fault};
use crate::session::{Session, SessionKind, Sessions};
use crate::task::{Executor, Interrupter};

/// What is added to a memory cap that a script has filled, so that a command can still run and free something.
const HEADROOM: usize = 2 << 20;
const MOST_HEADROOM: usize = 8 * HEADROOM;

#[derive(Default)]
pub(crate) struct RuntimeOptions {
    pub sources: Sources,
    pub sandbox: bool,
    pub memory_limit: Option<usize>,
    /// `require` finds installed rocks, C ones too, and `debug` is whole.
    pub rocks: bool,
    /// The person at the prompt may use files, programs and Lua.
    pub powers: bool,
    /// A busy script is watched by a permanent hook rather than interrupted by a signal.
    pub permanent_hook: bool,
    /// History and aliases stay in memory.
    pub ephemeral: bool,
    /// A settings file is read only if it is in the app's folder.
    #[cfg(feature = "toml")]
    pub ignores_user_settings: bool,
}

pub(crate) struct Runtime {
    pub options: RuntimeOptions,
    pub executor: Executor,
    pub interrupter: Arc<Interrupter>,
    pub sessions: Rc<Sessions>,
    pub history: History,
    /// The session of code that runs for nobody.
    pub background: Rc<Session>,
    pub engine: OnceCell<Weak<dyn EngineCalls>>,
    pub(in crate::script) lua: Lua,
    /// The globals that each load starts from.
    pub(in crate::script) base: Table,
    /// Functions that only the shell's own Lua files get.
    pub(in crate::script) native: Table,
    pub(super) runner: Function,
    /// The one iterator that all commands without input share.
    pub(in crate::script) no_input: Function,
    pub(super) pool: RefCell<Vec<Thread>>,
    /// Counts the scripts' tasks and timers, each of which holds a clone.
    pub(in crate::script) tasks: Rc<()>,
    pub(in crate::script) open_programs: OpenPrograms,
    /// The call that Lua is running now.
    pub(in crate::script) frame: RefCell<Option<Rc<Frame>>>,
    pub(in crate::script) live: RefCell<Rc<Load>>,

    /// Each session's `shell.session`.
    pub(in crate::script) session_tables: RefCell<FxHashMap<u64, Table>>,
    /// The `complete` of the question that each session has open.
    pub(in crate::script) answer_completers: RefCell<FxHashMap<u64, mlua::Value>>,
    pub(super) chunks: RefCell<FxHashMap<&'static str, Function>>,
    serial: Cell<u64>,
}

impl Runtime {
    /// A state with Lua's standard library and nothing else.
    pub(in crate::script) fn bare(options: RuntimeOptions) -> Result<Rc<Self>, Fault> {
        // SAFETY: this only permits `debug` and C modules, both of which `standard_library::install` takes away again unless
        // the host asked for rocks.
        let lua = unsafe { Lua::unsafe_new_with(StdLib::ALL, LuaOptions::default()) };
        let signal = (!options.permanent_hook).then(|| interrupt::listen(raw::arm_target)).flatten();
        if signal.is_none() {
            raw::install_permanent(&lua);
        }
        let observer = lua.create_function(|lua, ()| {
            if let Some(frame) = Self::of(lua).and_then(|runtime| runtime.frame.borrow().clone()) {
                frame.observe_error(lua);
            }
            Ok(())
        })?;
        let sessions = Rc::<Sessions>::default();
        let runtime = Rc::new(Self {
            options,
            executor: Executor::default(),
            interrupter: Interrupter::new(signal),
            history: History::new(history::Settings::default()),
            background: Session::new(0, SessionKind::Background, SessionOptions::default(), None, &sessions),
            sessions,
            engine: OnceCell::new(),
            base: lua.globals(),
            native: lua.create_table()?,
            runner: raw::runner(&lua, observer)?,
            no_input: lua.create_function(|_, ()| Ok(mlua::Nil))?,
            pool: RefCell::default(),
            tasks: Rc::default(),
            open_programs: OpenPrograms::default(),
            frame: RefCell::default(),
            live: RefCell::new(Rc::new(Load::new(lua.globals(), lua.create_table()?, false))),

            session_tables: RefCell::default(),
            answer_completers: RefCell::default(),
            chunks: RefCell::default(),
            serial: Cell::new(0),
            lua,
        });
        runtime.lua.set_app_data(Rc::downgrade(&runtime));

        Ok(runtime)
    }

    pub(in crate::script) fn of(lua: &Lua) -> Option<Rc<Self>> {
        lua.app_data_ref::<Weak<Self>>()?.upgrade()
    }

    pub(in crate::script) fn new_frame(&self, context: Context) -> Rc<Frame> {
        let (interrupter, engine) = (self.interrupter.clone(), self.engine.get().cloned());
        Frame::new(self.lua.weak(), context, interrupter, engine, !self.options.permanent_hook)
    }

    /// The declarations in force.
    pub fn live(&self) -> Rc<Load> {
        self.live.borrow().clone()
    }

    /// No load has succeeded yet.
    pub(in crate::script) fn is_starting(&self) -> bool {
        self.live.borrow().is_loading()
    }

    /// A number that this runtime has not given out before.
    pub fn next_serial(&self) -> u64 {
        self.serial.update(|serial| serial + 1);
        self.serial.get()
    }

    pub(in crate::script) fn configure_history(&self, load: &Load) {
        let settings = load.settings();
        let mut history = settings.history.clone();
        if self.options.ephemeral || settings.history_in_memory {
            history.file = None;
        } else if history.file.is_none() {
            history.file = crate::store::state_folder(&load.registry().name).map(|folder| folder.join("history"));
        }
        self.history.configure(history);
    }

    pub fn forget_session(&self, id: u64) {
        self.session_tables.borrow_mut().remove(&id);
    }

    /// The refusal of `what`, which hands the person at the prompt the powers of the process, unless that is allowed.
    pub fn check_powers(&self, what: &str) -> Result<(), String> {
        match (self.options.sandbox, self.options.powers) {
            (true, _) => Err(format!("{what} is blocked by the sandbox")),
            (false, false) => Err(format!("{what} is turned off: this program does not allow it at its console")),
            (false, true) => Ok(()),
        }
    }

    /// After a script ran out of memory: names the cap, frees what can be, and leaves room to go on.
    pub(super) fn explain_memory(&self, mut failure: Failure) -> Failure {
        if let Some(limit) = self.options.memory_limit.filter(|_| failure.message.ends_with("not enough memory")) {
            _ = self.lua.gc_collect();
            let needed = self.lua.used_memory() + HEADROOM;
            _ = self.lua.set_memory_limit(needed.clamp(limit, limit.saturating_add(MOST_HEADROOM)));
            let cap = if limit % (1 << 20) == 0 { format!("{} MiB", limit >> 20) } else { format!("{limit} bytes") };
            failure.message += &format!(": scripts are limited to {cap}");
        }
        failure
    }

    /// The value of a global of the shell's own, as opposed to the app's.
    pub(in crate::script) fn standard(&self, library: &str, name: &str) -> mlua::Result<Value> {
        self.base.raw_get::<Table>(library)?.raw_get(name)
    }

    pub fn lua(&self) -> &mlua::Lua {
        &self.lua
    }
}
