//! All open sessions, and the output that belongs to none of them: timers made while loading, the host's logs.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::rc::{Rc, Weak};

use super::{Chunk, LoadedTheme, LogLevel, Session, SessionKind};
use crate::link::{Event, Stream};
use crate::text::Text;

/// The most output that is kept for a console that has yet to open. The oldest goes first.
const BACKLOG: usize = 4 << 20;

#[derive(Default)]
pub(crate) struct Sessions {
    open: RefCell<BTreeMap<u64, Weak<Session>>>,
    backlog: RefCell<VecDeque<Unshown>>,
    backlog_bytes: Cell<usize>,
    /// The status line that the app as a whole has set.
    status: RefCell<Text>,
    /// The app's theme, for sessions that have not chosen their own.
    pub loaded_theme: RefCell<LoadedTheme>,
    /// The level that a session starts with.
    pub log_level: Cell<LogLevel>,
}

enum Unshown {
    Output(Stream, Text),
    Log(LogLevel, Text),
}

impl Unshown {
    fn weight(&self) -> usize {
        let (Self::Output(_, text) | Self::Log(_, text)) = self;
        text.plain().len() + size_of::<Self>()
    }
}

impl Sessions {
    /// The first console to join gets what was printed before it.
    pub fn join(&self, session: &Rc<Session>) {
        self.open.borrow_mut().insert(session.id, Rc::downgrade(session));
        if session.facts().interactive && !self.status.borrow().is_empty() {
            session.send(Event::Status(self.status.borrow().clone()));
        }
        if session.kind.is_local_console() {
            for unshown in self.take_backlog() {
                match unshown {
                    Unshown::Output(stream, text) => session.write_unsolicited(stream, Chunk::Styled(&text)),
                    Unshown::Log(level, message) => session.log(level, &message),
                }
            }
        }
    }

    pub fn leave(&self, id: u64) {
        self.open.borrow_mut().remove(&id);
    }

    pub fn has(&self, id: u64) -> bool {
        self.open.borrow().contains_key(&id)
    }

    pub fn all(&self) -> Vec<Rc<Session>> {
        self.open.borrow().values().filter_map(Weak::upgrade).collect()
    }

    pub fn console(&self) -> Option<Rc<Session>> {
        self.open.borrow().values().filter_map(Weak::upgrade).find(|session| session.kind == SessionKind::Console)
    }

    /// The process's own console and every attached prompt. A one-shot client wants only its own output.
    pub fn listeners(&self) -> Vec<Rc<Session>> {
        let mut sessions = self.all();
        sessions.retain(|session| session.kind == SessionKind::Console || session.facts().interactive);
        sessions
    }

    pub fn write(&self, stream: Stream, chunk: Chunk) {
        self.listeners().iter().for_each(|session| session.write_unsolicited(stream, chunk));
        self.keep(|| Unshown::Output(stream, chunk.to_text()));
    }

    pub fn log(&self, level: LogLevel, message: &Text) {
        self.listeners().iter().for_each(|session| session.log(level, message));
        self.keep(|| Unshown::Log(level, message.clone()));
    }

    pub fn set_status(&self, status: Text) {
        for session in self.all().iter().filter(|session| session.facts().interactive) {
            session.send(Event::Status(status.clone()));
        }
        self.status.replace(status);
    }

    fn keep(&self, unshown: impl FnOnce() -> Unshown) {
        if self.open.borrow().values().filter_map(Weak::upgrade).any(|session| session.kind.is_local_console()) {
            return;
        }
        let (mut backlog, unshown) = (self.backlog.borrow_mut(), unshown());
        let mut bytes = self.backlog_bytes.get() + unshown.weight();
        backlog.push_back(unshown);
        while let Some(oldest) = backlog.pop_front_if(|_| bytes > BACKLOG) {
            bytes -= oldest.weight();
        }
        self.backlog_bytes.set(bytes);
    }

    fn take_backlog(&self) -> VecDeque<Unshown> {
        self.backlog_bytes.set(0);
        self.backlog.take()
    }

    /// What no console has shown, for a host that shows it itself.
    pub fn take_unshown(&self) -> Text {
        let (mut all, theme) = (Text::default(), self.loaded_theme.borrow().theme.clone());
        for unshown in self.take_backlog() {
            match unshown {
                Unshown::Output(_, text) => all.append(&text),
                Unshown::Log(level, message) if level >= self.log_level.get() => {
                    all.append(&level.line(&message, &theme))
                }
                Unshown::Log(..) => {}
            }
        }
        all
    }
}
