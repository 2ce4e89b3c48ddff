//! The one owner of what is on the screen: output scrolls by above a live area, which holds a prompt or a question,
//! progress bars and the status line.

mod editing;
mod layout;
mod live;
mod modes;
mod tail;
mod tall;

use std::mem;
use std::sync::Arc;

use parking_lot::Condvar;

pub(super) use layout::Geometry;
pub(super) use live::Panel;
pub(super) use modes::{Feature, Mode};
use rustyline::GraphemeClusterMode;

use crate::front::stdio::Lifecycle;
use crate::link::{Ending, Facts, Stream};
use crate::os::stream::{RawStream, STDERR, STDOUT};
use crate::os::terminal::{Settings, stdin_terminal};
use crate::text::{ColorDepth, Text, Theme};

/// How much output is held back before the engine has to wait.
const MAX_HELD: usize = 64 << 10;

/// What a shell reports for a program that SIGHUP ended.
pub(super) const HUNG_UP: Ending = Ending::Finished(129);

pub(super) struct Screen {
    pub theme: Arc<Theme>,
    pub depth: ColorDepth,
    /// The terminal understands no escape codes.
    pub dumb: bool,
    /// Where everything is drawn.
    pub device: RawStream,
    pub graphemes: GraphemeClusterMode,
    /// Signalled when held output has been written.
    pub room: Arc<Condvar>,
    lifecycle: Arc<Lifecycle>,
    user: ScreenUser,
    editor: editing::EditorLink,
    live: live::Live,
    modes: modes::Modes,
    tail: tail::Tail,
    /// Output that waits for the screen's user.
    held: Vec<u8>,
    /// What the next write will send, so that a whole change reaches the terminal at once.
    pending: Vec<u8>,
}

/// Who draws, if not the screen itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ScreenUser {
    Nobody,
    Editor,
    Pager,
    Program,
    /// The front has returned, and the terminal is no longer ours to touch.
    Gone,
}

impl Screen {
    pub fn new(lifecycle: Arc<Lifecycle>, facts: &Facts) -> Self {
        let (device, depth) = match facts.interactive {
            true => (STDOUT, facts.stdout_colors),
            false if STDERR.is_terminal() => (STDERR, facts.stderr_colors),
            false => (stdin_terminal().unwrap_or(STDERR), facts.stderr_colors),
        };
        Self {
            theme: Arc::default(),
            depth,
            dumb: is_dumb(&facts.term),
            device,
            graphemes: GraphemeClusterMode::from_env(),
            room: Arc::default(),
            lifecycle,
            user: ScreenUser::Nobody,
            editor: editing::EditorLink::default(),
            live: live::Live::default(),
            modes: modes::Modes::default(),
            tail: tail::Tail::default(),
            held: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// Whether a stream leads to this screen.
    pub fn shows(&self, stream: Stream) -> bool {
        (if stream == Stream::Stdout { STDOUT } else { STDERR }).is_same_terminal(self.device)
    }

    pub fn geometry(&self) -> Geometry {
        Geometry::new(self.device.size(), self.graphemes)
    }

    /// Writes output above the live area, now or when the screen's user allows.
    pub fn print(&mut self, bytes: &[u8]) {
        self.held.extend_from_slice(bytes);
        match self.user {
            ScreenUser::Nobody => self.change(|_| {}),
            ScreenUser::Editor => self.wake_editor(),
            // A program that reads single keys probably fills the screen.
            ScreenUser::Program if Settings::current().is_none_or(|settings| settings.reads_lines()) => {
                self.release_held();
                self.flush();
            }
            ScreenUser::Program | ScreenUser::Pager => {}
            ScreenUser::Gone => self.held.clear(),
        }
    }

    pub fn is_backed_up(&self) -> bool {
        self.held.len() > MAX_HELD
    }

    /// Replaces the panel with a text that stays, on rows of its own.
    pub fn settle(&mut self, text: &Text) {
        self.change(|screen| {
            screen.live.panel = None;
            screen.end_row();
            screen.queue(&(text.ansi(screen.depth) + "\n"));
        });
    }

    pub fn clear(&mut self) {
        if !self.dumb {
            self.print(b"\x1b[H\x1b[2J");
            self.tail.forget();
        }
    }

    pub fn beep(&mut self) {
        self.send("\x07");
    }

    /// Writes past the live area: a code that moves nothing, or the current user's own drawing.
    pub fn send(&mut self, codes: &str) {
        self.queue(codes);
        self.flush();
    }

    /// Erases the live area, and leaves a fresh row to `user`.
    pub fn lend(&mut self, user: ScreenUser) {
        self.live.panel = None;
        self.erase();
        // A program's output goes on from a script's, as it would in a pipe.
        if user != ScreenUser::Program {
            self.end_row();
        }
        self.flush();
        self.user = user;
    }

    pub fn take_back(&mut self) {
        if mem::replace(&mut self.user, ScreenUser::Nobody) == ScreenUser::Program {
            self.tail.lose_track();
        }
        self.change(|_| {});
    }

    /// Leaves the terminal as it was found, with all output written.
    pub fn close(&mut self) {
        self.release_modes();
        self.live.empty();
        self.take_back();
        self.user = ScreenUser::Gone;
    }

    fn release_held(&mut self) {
        if !self.held.is_empty() {
            self.tail.note(&self.held);
            self.pending.append(&mut self.held);
            self.held.shrink_to(MAX_HELD);
            self.room.notify_all();
        }
    }

    fn queue(&mut self, codes: &str) {
        self.pending.extend_from_slice(codes.as_bytes());
    }

    fn flush(&mut self) {
        if self.user != ScreenUser::Gone && self.device.write_all(&self.pending, &self.lifecycle.impatient).is_err() {
            self.lifecycle.terminate(HUNG_UP);
        }
        self.pending.clear();
        self.pending.shrink_to(MAX_HELD);
    }
}

/// Whether the terminal understands no escape codes. These are the names that rustyline refuses.
pub(super) fn is_dumb(term: &str) -> bool {
    ["dumb", "cons25", "emacs"].iter().any(|name| name.eq_ignore_ascii_case(term))
}
