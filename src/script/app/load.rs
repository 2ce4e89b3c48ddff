//! One load of an app: its declarations, and the Lua values that they refer to. A reload swaps it whole.

use std::cell::{Cell, OnceCell, Ref, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use mlua::{Function, Table, Value};
use rustc_hash::FxHashMap;

use super::files::Files;
use super::help_edits::Edit;
use super::hook::Hook;
use super::io_defaults::IoDefaults;
use super::settings::Settings;
use crate::command::{Callback, Command, FileValues, Location, Presets, Registry};
use crate::script::value::Columns;
use crate::script::value::describe;
use crate::session::Session;
use crate::task::{Cancel, Reason};

type Starter = Box<dyn FnOnce()>;

pub(crate) struct Load {
    pub settings: RefCell<Settings>,
    pub files: RefCell<Files>,
    /// What the settings file says, if there is one.
    pub file_values: OnceCell<FileValues>,
    /// With `check`, mistakes gather here and loading goes on.
    pub mistakes: Option<RefCell<Vec<String>>>,
    /// Where a script was when the load was cancelled.
    pub stopped_at: OnceCell<Location>,
    pub(in crate::script) globals: Table,
    /// What scripts chose while they loaded, which each command starts with.
    pub(in crate::script) io_defaults: IoDefaults,
    pub(in crate::script) edits: RefCell<FxHashMap<u32, Edit>>,
    pub(in crate::script) hooks: RefCell<Vec<(Hook, Function)>>,
    pub(in crate::script) bindings: RefCell<BTreeMap<String, Function>>,
    /// The timers made while loading, which end with the load.
    pub(in crate::script) timers: RefCell<Vec<Cancel>>,
    /// What starts those timers and sets the status line, once the load has succeeded. `None` from then on.
    pub(in crate::script) deferred: RefCell<Option<Vec<Starter>>>,
    registry: RefCell<Arc<Registry>>,
    /// What the callbacks stand for. It lives in Lua, since mlua can hold only so many references.
    values: Table,
    ids: Cell<u32>,
}

impl Load {
    pub(in crate::script) fn new(globals: Table, values: Table, lenient: bool) -> Self {
        let (settings, files, stopped_at, edits, hooks, bindings, timers, registry, ids) = Default::default();
        let (mistakes, deferred) = (lenient.then(RefCell::default), RefCell::new(Some(Vec::new())));
        Self {
            settings,
            files,
            file_values: OnceCell::new(),
            mistakes,
            stopped_at,
            globals,
            io_defaults: IoDefaults::default(),
            edits,
            hooks,
            bindings,
            timers,
            deferred,
            registry,
            values,
            ids,
        }
    }

    pub fn registry(&self) -> Arc<Registry> {
        self.registry.borrow().clone()
    }

    pub fn settings(&self) -> Ref<'_, Settings> {
        self.settings.borrow()
    }

    /// The values that options have in `session` without being typed.
    pub fn presets<'a>(&'a self, session: &'a Session) -> Presets<'a> {
        Presets { session: Some(&session.option_values), file: self.file_values.get() }
    }

    /// Snapshots that were taken before keep the old declarations.
    pub(in crate::script) fn edit<T>(&self, change: impl FnOnce(&mut Registry) -> T) -> T {
        change(Arc::make_mut(&mut self.registry.borrow_mut()))
    }

    pub(in crate::script) fn is_loading(&self) -> bool {
        self.deferred.borrow().is_some()
    }

    /// Puts `action` off until the load has succeeded, so that a failed one leaves no trace.
    pub(in crate::script) fn once_live(&self, action: impl FnOnce() + 'static) {
        self.deferred
            .borrow_mut()
            .iter_mut()
            .zip([action])
            .for_each(|(deferred, action)| deferred.push(Box::new(action)));
    }

    /// It comes before any other declaration, since the built-ins have the first ids.
    pub(in crate::script) fn declare_builtins(&self) {
        let builtins = super::builtins();
        self.ids.set(builtins.len() as u32);
        self.edit(|registry| registry.builtins = builtins.clone());
    }

    pub(in crate::script) fn next_id(&self) -> u32 {
        self.ids.update(|id| id.wrapping_add(1));
        self.ids.get()
    }

    pub(in crate::script) fn keep(&self, value: Value) -> Result<Callback, String> {
        self.values.raw_push(value).map_err(|error| describe(&error))?;
        Ok(Callback(u32::try_from(self.values.raw_len()).unwrap_or(u32::MAX)))
    }

    pub(in crate::script) fn value(&self, callback: Callback) -> Value {
        self.values.raw_get(callback.0).unwrap_or_default()
    }

    pub(in crate::script) fn function(&self, callback: Callback) -> mlua::Result<Function> {
        match self.value(callback) {
            Value::Function(function) => Ok(function),
            _ => Err(mlua::Error::runtime("the function is gone since the app was reloaded")),
        }
    }

    /// Those that `command` declares, if it does.
    pub fn columns(&self, command: &Command) -> Option<Columns> {
        let Some(kept) = command.column_list else {
            return (!command.columns.is_empty()).then(|| Columns::named(&command.columns));
        };
        Some(self.value(kept).as_userdata()?.borrow::<Columns>().ok()?.clone())
    }

    pub fn has_hook(&self, hook: Hook) -> bool {
        self.hooks.borrow().iter().any(|(known, _)| *known == hook)
    }

    pub(in crate::script) fn hooks(&self, hook: Hook) -> Vec<Function> {
        self.hooks.borrow().iter().filter(|(known, _)| *known == hook).map(|(_, function)| function.clone()).collect()
    }

    pub fn bound_keys(&self) -> Vec<String> {
        self.bindings.borrow().keys().cloned().collect()
    }

    /// Ends its timers. Commands that are running finish with what they hold.
    pub(in crate::script) fn discard(&self) {
        drop(self.deferred.take());
        for timer in self.timers.take() {
            timer.request(Reason::Unwanted);
        }
    }
}
