//! The one interface between the engine and whatever faces a user: a terminal, a pipe, a host or a socket.
//!
//! A *front* sends [`Request`]s down a [`Link`] and acts on the [`Event`]s that come back. Every message is plain
//! data, so the same front runs beside the engine or in another process.

mod event;
mod facts;
mod key;
mod live;
mod query;
mod request;

pub(crate) use event::{Bar, Done, EditorSettings, Event, Prompt, Stream};
pub(crate) use facts::{Facts, SessionOptions};
pub(crate) use key::{Key, KeyCode};
pub(crate) use live::LiveOutput;
pub(crate) use query::{Ask, MenuItem, Program, Query, RawEvent, Reply};
pub(crate) use request::{Draft, Input, Request, Stop};

use std::ops::ControlFlow;

use crate::history::History;
use crate::os::signals::Signal;

/// The longest message between two processes, in bytes.
pub(crate) const MAX_MESSAGE: usize = 16 << 20;

/// A front's end of one session.
pub(crate) trait Link: Send + Sync {
    /// Never waits for the engine, so a cancel gets through while Lua is busy.
    fn send(&self, request: Request);

    /// Waits for the next event; `None` once the session is over. Only one thread receives. Commands wait in `print`
    /// while nobody does.
    fn receive(&self) -> Option<Event>;

    /// Gives the events of the next few milliseconds to `take`, on this thread, which spares waking the one that
    /// receives. `take` breaks when it has had enough, or with an event that it leaves to that thread. A link need not do this.
    fn intercept(&self, _take: &mut dyn FnMut(Event) -> ControlFlow<Option<Event>>) {}

    /// The history that the editor browses. The engine records into it.
    fn history(&self) -> History;
}

/// Why a front returned. The terminal is restored in every case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ending {
    /// The session ended with this status.
    Finished(i32),
    /// This signal asked the process to end. The running command has been cancelled.
    Signalled(Signal),
    /// Lua is stuck inside one C call; the status is that of the cancel that could not get through.
    Stuck(i32),
    /// The link ended with no `Closed` event: the server died.
    Lost,
}
