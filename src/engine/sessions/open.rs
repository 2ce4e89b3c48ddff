//! Opening a session: any thread asks, and the engine's thread sets it up.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use super::control::SessionControl;
use super::entry::{QueuedWork, SessionEntry};
use super::limit::SessionPermit;
use crate::engine::{Engine, EngineSender};
use crate::link::SessionOptions;
use crate::session::{LogLevel, Outbox, Session, SessionKind, ThemeSource};

/// A session on its way to the engine.
struct NewSession {
    control: Arc<SessionControl>,
    kind: SessionKind,
    options: SessionOptions,
    permit: Option<SessionPermit>,
}

/// Closes the outbox of a session that never reaches the engine.
struct CloseUnlessOpened(Option<Arc<SessionControl>>);

impl CloseUnlessOpened {
    fn mark_opened(&mut self) {
        self.0 = None;
    }
}

impl Drop for CloseUnlessOpened {
    fn drop(&mut self) {
        self.0.iter().for_each(|control| _ = control.close_outbox());
    }
}

impl EngineSender {
    /// Opens a session that the limit does not count.
    pub fn open(&self, kind: SessionKind, options: SessionOptions) -> Arc<SessionControl> {
        self.post_open(kind, options, None)
    }

    pub fn open_extra(&self, kind: SessionKind, options: SessionOptions) -> Result<Arc<SessionControl>, String> {
        let permit = SessionPermit::acquire(&self.limited_sessions)?;
        Ok(self.post_open(kind, options, Some(permit)))
    }

    fn post_open(
        &self,
        kind: SessionKind,
        options: SessionOptions,
        permit: Option<SessionPermit>,
    ) -> Arc<SessionControl> {
        let id = self.last_session_id.fetch_add(1, SeqCst) + 1;
        let outbox = (kind != SessionKind::Host).then(Arc::<Outbox>::default);
        let control = Arc::new(SessionControl::new(id, self.clone(), outbox, options.facts.interactive));
        let new_session = NewSession { control: control.clone(), kind, options, permit };
        // If the engine is gone, or goes first, the call is dropped unrun, and the front must not wait for ever.
        let mut guard = CloseUnlessOpened(Some(control.clone()));
        let add_session = move |engine: &Rc<Engine>| {
            guard.mark_opened();
            engine.add_session(new_session);
        };
        if kind == SessionKind::Remote {
            self.post_urgent(add_session)
        } else {
            self.post(add_session)
        }
        control
    }
}

impl Engine {
    fn add_session(self: &Rc<Self>, NewSession { control, kind, mut options, permit }: NewSession) {
        let (runtime, theme, theme_text) = (&self.runtime, options.theme.take(), options.theme_text.take());
        let session = Session::new(control.id, kind, options, control.outbox.clone(), &runtime.sessions);
        if self.is_stopping() && kind != SessionKind::Host {
            return session.close(None);
        }
        let load = runtime.live();
        session.module.replace(load.registry().home.clone());
        let interactive = session.facts().interactive;
        let entry = Rc::new(SessionEntry::new(session, control, permit));
        self.sessions.borrow_mut().insert(entry.session.id, entry.clone());
        entry.greet(load.settings().banner.clone());
        runtime.sessions.join(&entry.session);

        self.apply_own_theme(&entry.session, theme, theme_text);

        if kind.is_local_console() {
            self.start_in(&entry);
        }
        if entry.session.facts().tools {
            self.send_tools_when_ready(&entry);
        }
        // Whoever attaches after a change would otherwise run the old code unawares.
        if interactive || entry.session.facts().stdin {
            self.warn_if_stale(&entry.session);
        }
        if interactive {
            self.load_aliases(&entry);
            let (engine, opened) = (self.clone(), entry.clone());
            let work = async move {
                engine.send_prompt(&opened).await;
                if kind == SessionKind::Console {
                    engine.runtime.executor.spawn(engine.clone().follow_first_prompt());
                }
            };
            self.enqueue(&entry, QueuedWork { is_urgent: Box::new(|| true), work: Box::pin(work) });
        }
    }

    fn apply_own_theme(&self, session: &Session, theme: Option<String>, theme_text: Option<String>) {
        let (runtime, load) = (&self.runtime, self.runtime.live());
        // A client must not make an embedded shell read files that its prompt could not.
        let source = theme.and_then(|name| match ThemeSource::named(&name) {
            ThemeSource::File(_) if session.kind != SessionKind::Console && !runtime.options.powers => {
                theme_text.map(|text| ThemeSource::Sent { name, text })
            }
            source => Some(source),
        });
        let (loaded_theme, warnings) = match source.map(|source| source.read(&load.settings().styles)) {
            Some(Ok((loaded_theme, warnings))) => (Some(loaded_theme), warnings),
            unread => (None, unread.and_then(Result::err).into_iter().collect()),
        };
        session.set_theme(loaded_theme);
        warnings.into_iter().for_each(|warning| session.log(LogLevel::Warn, &warning.into()));
    }
}
