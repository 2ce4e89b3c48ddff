//! Loads the app again, and swaps it in only if all of it loaded.

use std::rc::Rc;
use std::time::Duration;

use crate::command::Location;
use crate::engine::Engine;
use crate::script::{self, Activity, Context, Failure, Fault, Hook, status};
use crate::session::{Session, SessionKind};
use crate::task::Reason;

const TIME_LIMIT: Duration = Duration::from_secs(5);

impl Engine {
    pub async fn reload_app(self: &Rc<Self>, context: &Context) -> Result<(), Fault> {
        context.cancel.guard(self.progress.until(|| (!self.reloading.replace(true)).then_some(()))).await?;
        let swapped = self.swap(context).await;
        self.reloading.set(false);
        self.progress.notify();
        self.refresh_soon();
        swapped?;
        self.watching.stale.set(false);
        self.announce(context.session(), "reloaded");
        self.settle_modules();
        self.share_vocabulary(context.session());
        script::run_hooks(&self.runtime, context, &self.runtime.live(), Hook::Reload, ()).await;
        Ok(())
    }

    async fn swap(&self, context: &Context) -> Result<(), Fault> {
        let (runtime, cancel) = (&self.runtime, context.cancel.child());
        let _limit = cancel.time_out_after(TIME_LIMIT);
        let activity = Activity::background(context.session().clone(), cancel.clone());
        let staged =
            script::stage_load(runtime, Activity { capture: context.activity.capture.clone(), ..activity }, false);
        let staged = staged.map_err(|fault| self.explain(context, fault, None))?;
        if let Err(fault) = script::run_scripts(runtime, &staged).await {
            // The file that mends it may be one that only the failed load knew of.
            runtime.live().files.borrow_mut().absorb(staged.load.files.take());
            let place = staged.load.stopped_at.get().cloned();
            script::roll_back_load(runtime, staged);
            return Err(self.explain(context, fault, place));
        }
        script::run_hooks(runtime, &context.with_cancel(cancel), &runtime.live(), Hook::Unload, ()).await;
        script::commit_load(runtime, staged);
        Ok(())
    }

    /// `place` is where a script was, if the load was cut short.
    fn explain(&self, context: &Context, fault: Fault, place: Option<Location>) -> Fault {
        if let Some(reason) = context.cancel.reason() {
            if matches!(reason, Reason::Interrupt | Reason::Timeout) {
                let at = place.map(|place| format!(" at {place}")).unwrap_or_default();
                self.announce(context.session(), &format!("reload cancelled{at}, and the old code stays"));
            }
            return reason.into();
        }
        let place = place.map(|place| format!("{place}: ")).unwrap_or_default();
        let why = match &fault {
            Fault::Cancelled(Reason::Timeout) => "loading took longer than the limit of 5 s",
            other => other.message(),
        };
        let message = format!("reload failed, and the old code stays: {place}{why}");
        let failure = if let Fault::Failed(failure) = fault { failure } else { Failure::new("") };
        Fault::Failed(Failure { message, ..failure.with_status(status::NOT_LOADED) })
    }

    /// Tells every prompt, and the session that asked if it is a client without one.
    pub(super) fn announce(&self, asker: &Session, news: &str) {
        let listeners = self.runtime.sessions.listeners();
        listeners.iter().for_each(|session| session.notice(news));
        let has_heard = listeners.iter().any(|session| {
            session.id == asker.id || (asker.kind != SessionKind::Remote && session.kind.is_local_console())
        });
        if !has_heard {
            asker.notice(news);
        }
    }

    /// Sends home the sessions whose module is gone.
    pub(super) fn settle_modules(&self) {
        let registry = self.runtime.live().registry();
        for session in self.runtime.sessions.all() {
            let current = session.module.borrow().clone();
            let kept = current.as_deref().and_then(|name| registry.modules.get(name)).map(|module| module.name.clone());
            if let Some(gone) = current.filter(|_| kept.is_none() && session.kind != SessionKind::Host) {
                let home = registry.home.as_ref().map(|home| format!("; back in {home}")).unwrap_or_default();
                session.notice(&format!("module {gone} is gone{home}"));
            }
            session.module.replace(kept.or(registry.home.clone()));
        }
    }
}
