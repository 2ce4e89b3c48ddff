//! The app's first load, and its `start` hooks.

use std::rc::Rc;
use std::time::Duration;

use crate::engine::Engine;
use crate::engine::sessions::{QueuedWork, SessionControl, SessionEntry};
use crate::script::{self, Activity, Context, Fault, Hook, Load, Reload};
use crate::task::Reason;

impl Engine {
    /// Loads the app for the first time. With `lenient`, the load's `mistakes` hold what is wrong with it.
    pub fn load(self: &Rc<Self>, lenient: bool) -> Result<Rc<Load>, Fault> {
        let (engine, runtime) = (self.clone(), self.runtime.clone());
        self.block_on(async move {
            let activity = Activity::background(runtime.background.clone(), engine.token());
            let staged = script::stage_load(&runtime, activity, lenient)?;
            let (result, load) = (script::run_scripts(&runtime, &staged).await, staged.load.clone());
            if result.is_ok() {
                script::commit_load(&runtime, staged)
            } else {
                script::roll_back_load(&runtime, staged)
            }
            engine.settle_modules();
            engine.share_vocabulary(&runtime.background);
            result.map(|()| load)
        })
    }

    /// Runs the `start` hooks ahead of the runs of the session with this control, unless they have run.
    pub fn start(self: &Rc<Self>, control: &SessionControl) {
        if !self.phase.started.get() {
            let id = control.id;
            self.sender.post(move |engine| engine.session_entry(id).iter().for_each(|entry| engine.start_in(entry)));
        }
    }

    pub(crate) fn start_in(self: &Rc<Self>, entry: &Rc<SessionEntry>) {
        if self.phase.started.replace(true) {
            return;
        }
        self.update_watcher();
        if !self.runtime.live().has_hook(Hook::Start) {
            return;
        }
        self.phase.starting.set(true);
        let (engine, session, registered) = (self.clone(), entry.session.clone(), entry.control.register_run_first());
        let work = async move {
            let activity = Activity::background(session, registered.cancel.clone());
            let context = Context::new(Activity { foreground: true, ..activity });
            script::run_hooks(&engine.runtime, &context, &engine.runtime.live(), Hook::Start, ()).await;
            if let Some(Reason::Exit(status)) = registered.cancel.reason() {
                engine.exit_from(context.session(), status);
            }
            drop(registered);
            engine.phase.starting.set(false);
        };
        self.enqueue(entry, QueuedWork { is_urgent: Box::new(|| false), work: Box::pin(work) });
    }

    /// Starts the threads that would compete with drawing the console's prompt. No save is missed meanwhile.
    pub(crate) async fn follow_first_prompt(self: Rc<Self>) {
        self.runtime.executor.sleep(Duration::from_millis(2)).await;
        self.runtime.history.preload();
        self.runtime.executor.sleep(Duration::from_millis(30)).await;
        self.watch_by_default(Reload::Auto);
    }

    /// Waits while the `start` hooks are under way.
    pub(crate) async fn ready(&self) {
        self.progress.until(|| (!self.phase.starting.get()).then_some(())).await;
    }

    pub fn has_started(&self) -> bool {
        self.phase.started.get()
    }
}
