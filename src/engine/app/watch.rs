//! Watches the app's files, and reloads or warns when they change.

use std::cell::Cell;
#[cfg(feature = "watch")]
use std::cell::RefCell;
use std::rc::Rc;

use crate::engine::Engine;
use crate::script::Reload;
use crate::session::Session;
#[cfg(feature = "watch")]
use crate::{
    script::EngineCalls,
    session::LogLevel,
    task::Changes,
    watch::{FileWatcher, Target},
};

const STALE: &str = "the app's files have changed; 'reload' loads them";

pub(crate) struct Watching {
    /// The host's or the command line's choice, which overrides the app's.
    chosen: Cell<Option<Reload>>,
    /// What suits the way that the shell is being used.
    default: Cell<Reload>,
    /// Files have changed since the live load, and only a warning has been given.
    pub(super) stale: Cell<bool>,
    #[cfg(feature = "watch")]
    watcher: RefCell<Option<(FileWatcher, Vec<Target>)>>,
    #[cfg(not(feature = "watch"))]
    warned: Cell<bool>,
}

impl Watching {
    pub fn new() -> Self {
        Self {
            chosen: Cell::default(),
            default: Cell::new(Reload::Off),
            stale: Cell::new(false),
            #[cfg(feature = "watch")]
            watcher: RefCell::default(),
            #[cfg(not(feature = "watch"))]
            warned: Cell::default(),
        }
    }
}

impl Engine {
    /// Overrides what the app says, from its start on.
    pub fn choose_reload(&self, mode: Option<Reload>) {
        self.watching.chosen.set(mode);
    }

    /// A prompt's `Auto` outranks a server's `Warn`.
    pub fn watch_by_default(self: &Rc<Self>, mode: Reload) {
        self.watching.default.update(|default| if default == Reload::Auto { default } else { mode });
        self.update_watcher();
    }

    /// Tells `session` if the files have changed since the live load.
    pub(crate) fn warn_if_stale(&self, session: &Session) {
        if self.watching.stale.get() {
            session.notice(STALE);
        }
    }

    pub fn reload_mode(&self) -> Reload {
        let mode =
            self.watching.chosen.get().or(self.runtime.live().settings().reload).unwrap_or(self.watching.default.get());
        if self.is_stopping() { Reload::Off } else { mode }
    }
}

#[cfg(not(feature = "watch"))]
impl Engine {
    pub(crate) fn update_watcher(self: &Rc<Self>) {
        if self.watching.chosen.get().is_some()
            && self.reload_mode() != Reload::Off
            && !self.watching.warned.replace(true)
        {
            let warning = "files are not watched: this program was built without the 'watch' feature";
            self.runtime.sessions.log(crate::session::LogLevel::Warn, &warning.into());
        }
    }

    pub(super) fn stop_watching(&self) {}
}

#[cfg(feature = "watch")]
impl Engine {
    /// Starts, stops or redirects the watcher, to match the live load.
    pub(crate) fn update_watcher(self: &Rc<Self>) {
        if self.reload_mode() == Reload::Off {
            return self.stop_watching();
        }
        let files = self.runtime.live().files.borrow().clone();
        let listed = files.listed.map(|(folder, seen)| Target::Scripts { folder, seen });
        let targets: Vec<_> =
            files.read.into_iter().map(|(path, seen)| Target::File { path, seen }).chain(listed).collect();
        let mut watcher = self.watching.watcher.borrow_mut();
        match &mut *watcher {
            Some((_, known)) if *known == targets => {}
            Some((watcher, known)) => {
                watcher.set_targets(targets.clone());
                *known = targets;
            }
            None if targets.is_empty() => {}
            None => *watcher = self.start_watcher(targets.clone()).zip(Some(targets)),
        }
    }

    pub(super) fn stop_watching(&self) {
        self.watching.watcher.take();
    }

    fn start_watcher(self: &Rc<Self>, targets: Vec<Target>) -> Option<FileWatcher> {
        let ((changes, on_change), sender) = (Changes::new(), self.sender.clone());
        let warn = move |error: std::io::Error| {
            sender.tell(Some(LogLevel::Warn), format!("files are not watched: {error}").into())
        };
        let warn_later = warn.clone();
        let watcher =
            FileWatcher::start(targets, on_change, move |ready| ready.unwrap_or_else(warn_later)).map_err(warn).ok()?;
        let engine = self.clone();
        self.runtime.executor.spawn(async move {
            while changes.next().await.is_some() {
                engine.follow_change();
                // Saves that come during a reload wait for it, and then count as one.
                crate::task::yield_now().await;
                engine.progress.until(|| (!engine.reloading.get()).then_some(())).await;
            }
        });
        Some(watcher)
    }

    fn follow_change(self: &Rc<Self>) {
        let (engine, context) = (self.clone(), self.background_context(&self.runtime.background));
        match self.reload_mode() {
            Reload::Off => {}
            Reload::Warn => {
                self.watching.stale.set(true);
                self.announce(context.session(), STALE);
            }
            Reload::Auto => {
                let inner = context.clone();
                let reload = async move { engine.reload_app(&inner).await };
                self.clone().spawn(context, Box::pin(reload));
            }
        }
    }
}
