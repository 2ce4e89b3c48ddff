//! Stopping the shell in order: its work, the `exit` hooks, and then the sessions.

use std::rc::Rc;

use crate::engine::Engine;
use crate::engine::sessions::SessionEntry;
use crate::script::{self, Activity, Context, Hook};
use crate::session::{Session, SessionKind};
use crate::task::Reason;

impl Engine {
    /// Has `step` run when the shell stops: after the `exit` hooks, and before any front hears of the end.
    #[cfg(feature = "remote")]
    pub fn at_end(&self, step: impl FnOnce() + 'static) {
        self.phase.last_steps.borrow_mut().push(Box::new(step));
    }

    /// Acts on a `shell.exit` that no run was there to report: in a job, a timer or a hook.
    pub(crate) fn exit_from(self: &Rc<Self>, session: &Session, status: i32) {
        match (session.kind, self.session_entry(session.id)) {
            (SessionKind::Remote | SessionKind::Drawn, Some(entry)) => {
                entry.control.terminate(Reason::Exit(status));
                self.close(&entry, Some(status));
            }
            // What a client leaves behind must not end the service.
            (SessionKind::Remote | SessionKind::Drawn, None) => {}
            _ => self.stop(status),
        }
    }

    pub fn is_stopping(&self) -> bool {
        self.phase.stopping.get()
    }

    /// The status that the shell ended with, once it has.
    pub fn ended(&self) -> Option<i32> {
        self.phase.ended.get()
    }

    /// The status of the first `exit` hook that failed.
    pub fn failed_exit_hook(&self) -> Option<i32> {
        self.phase.failed_exit_hook.get()
    }

    pub fn stop(self: &Rc<Self>, status: i32) {
        self.stop_with(Some(status));
    }

    /// Without a status, the console ends with that of its last run.
    pub(crate) fn stop_with(self: &Rc<Self>, status: Option<i32>) {
        if self.phase.stopping.replace(true) {
            return;
        }
        let engine = self.clone();
        self.runtime.executor.spawn_urgent(|| true, async move {
            let console = engine.session_entries().into_iter().find(|entry| entry.session.kind == SessionKind::Console);
            let is_unattended = |entry: &SessionEntry| engine.serving.get() && !entry.session.facts().keyboard;
            let in_a_hurry = console.as_ref().is_none_or(|entry| entry.control.is_terminated() || is_unattended(entry));
            engine.stop_watching();
            for entry in
                engine.session_entries().iter().filter(|entry| !entry.control.is_terminated() && !entry.is_idle())
            {
                let is_console = entry.session.kind == SessionKind::Console;
                entry.control.terminate(status.filter(|_| is_console).map_or(Reason::Unwanted, Reason::Exit));
            }
            engine.cancel_all_work().await;
            engine.run_exit_hooks(console.as_deref(), in_a_hurry).await;
            engine.run_finalizers(console.as_deref(), in_a_hurry).await;
            engine.close_programs(console.as_deref(), in_a_hurry).await;
            engine.show_messages().await;
            engine.runtime.history.save();
            engine.warn_of_history(&engine.runtime.background);
            engine.phase.last_steps.take().into_iter().for_each(|step| step());
            for entry in engine.session_entries().iter().filter(|entry| entry.session.kind != SessionKind::Host) {
                let was_cut_off = entry.control.is_terminated();
                // An agent's front tells of the end itself.
                let is_told = entry.session.facts().interactive || (was_cut_off && !entry.session.facts().agent);
                if entry.session.kind == SessionKind::Remote && is_told {
                    entry.session.notice("the server has stopped");
                } else if !was_cut_off {
                    entry.greet(engine.runtime.live().settings().farewell.clone());
                }
                engine.remove_session(entry, status.filter(|_| entry.session.kind.is_local_console()));
            }
            engine.phase.ended.set(Some(status.unwrap_or_default()));
        });
    }

    async fn run_exit_hooks(&self, console: Option<&SessionEntry>, in_a_hurry: bool) {
        let load = self.runtime.live();
        if !self.phase.started.get() || !load.has_hook(Hook::Exit) {
            return;
        }
        self.at_exit(console, in_a_hurry, async |context| {
            self.phase.failed_exit_hook.set(script::run_hooks(&self.runtime, context, &load, Hook::Exit, ()).await)
        })
        .await;
    }

    async fn run_finalizers(&self, console: Option<&SessionEntry>, in_a_hurry: bool) {
        if script::has_finalizers(&self.runtime) {
            self.at_exit(console, in_a_hurry, async |context| script::run_finalizers(&self.runtime, context).await)
                .await;
        }
    }

    async fn close_programs(&self, console: Option<&SessionEntry>, in_a_hurry: bool) {
        if self.runtime.has_open_programs() {
            self.at_exit(console, in_a_hurry, async |context| self.runtime.close_programs(context).await).await;
        }
    }

    /// With nobody there to press Ctrl-C, `scripts` get the grace period and no more.
    async fn at_exit(&self, console: Option<&SessionEntry>, in_a_hurry: bool, scripts: impl AsyncFnOnce(&Context)) {
        let registered = console.map(|entry| entry.control.register_run_first());
        let cancel = registered.as_ref().map_or_else(|| self.token(), |registered| registered.cancel.clone());
        let _limit = in_a_hurry.then(|| cancel.cut_off_after(self.runtime.interrupter.grace()));
        let session = console.map_or(&self.runtime.background, |entry| &entry.session);
        scripts(&Context::new(Activity::background(session.clone(), cancel))).await;
    }

    /// Frees everything. The engine's tasks hold the engine, so dropping it is not enough.
    pub fn shut_down(&self) {
        self.stop_watching();
        drop(self.sessions.take());
        script::shut_down(&self.runtime);
    }
}
