//! One session's state, and writing to it.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::queries::Queries;
use super::{LoadedTheme, LogLevel, Outbox, Sessions};
use crate::command::OptionValues;
use crate::link::{Event, Facts, SessionOptions, Stream};
use crate::os::bytes;
use crate::text::{ColorDepth, Text, Theme};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SessionKind {
    /// On the process's own standard streams.
    Console,
    /// A console that the host draws. It can ask questions, but has no terminal to hand over.
    Drawn,
    /// On a socket.
    Remote,
    /// A host's, which captures the output of each run.
    Host,
    /// Stands in where code runs for nobody: while loading, and in timers made then.
    Background,
}

impl SessionKind {
    /// Whether this process itself shows it, so that it gets the output that belongs to no session.
    pub fn is_local_console(self) -> bool {
        matches!(self, Self::Console | Self::Drawn)
    }
}

/// Some output, which need not be a whole line.
#[derive(Clone, Copy)]
pub(crate) enum Chunk<'a> {
    /// Lua strings need not be UTF-8, and are passed on as they are.
    Bytes(&'a [u8]),
    Styled(&'a Text),
    /// A text that carries stray bytes as [escapes](bytes).
    Escaped(&'a Text),
}

impl<'a> Chunk<'a> {
    pub fn render(self, colors: ColorDepth) -> Cow<'a, [u8]> {
        match self {
            Self::Bytes(bytes) => bytes.into(),
            Self::Styled(text) if colors == ColorDepth::None => text.plain().as_bytes().into(),
            Self::Styled(text) => text.ansi(colors).into_bytes().into(),
            Self::Escaped(text) if colors == ColorDepth::None => bytes::unescape(text.plain()),
            Self::Escaped(text) => bytes::unescape(&text.ansi(colors)).into_owned().into(),
        }
    }

    pub fn to_text(self) -> Text {
        match self {
            Self::Bytes(bytes) => String::from_utf8_lossy(bytes).into_owned().into(),
            Self::Styled(text) => text.clone(),
            Self::Escaped(text) => Text::from_runs(text.runs().map(|(run, style)| (bytes::lossy(run), style))),
        }
    }

    pub fn to_escaped_text(self) -> Text {
        match self {
            Self::Bytes(raw) => bytes::escape(raw).into_owned().into(),
            Self::Styled(text) => text.escaped(),
            Self::Escaped(text) => text.clone(),
        }
    }
}

/// The most recent failure, for the `last` built-in.
#[derive(Clone)]
pub(crate) struct Last {
    pub status: i32,
    pub message: String,
    pub traceback: Option<String>,
}

/// While a command is in the middle of a line of JSON, the whole lines of others wait here.
pub(crate) type HeldLines = RefCell<Option<Vec<u8>>>;

/// What `--yes` and `--answer` say.
#[derive(Default)]
pub(crate) struct GivenAnswers {
    pub yes: bool,
    pub texts: RefCell<VecDeque<String>>,
}

pub(crate) struct Session {
    pub id: u64,
    pub kind: SessionKind,
    pub json: bool,
    pub timeout: Option<Duration>,
    /// Its front shows results, and has no use for them as values.
    pub omits_values: bool,
    pub answers: GivenAnswers,
    /// What its command line gave the app's options.
    pub option_values: OptionValues,
    pub held_lines: HeldLines,
    /// The status of the first of its tasks that failed.
    pub failed_task: super::FailedTasks,
    /// By name, so that it outlives a reload.
    pub module: RefCell<Option<String>>,
    /// The status of the last line.
    pub status: Cell<i32>,
    pub last: RefCell<Option<Last>>,
    pub log_level: Cell<LogLevel>,
    pub(super) queries: Queries,
    facts: RefCell<Facts>,
    own_theme: RefCell<Option<LoadedTheme>>,
    /// Without one, what is written goes to every session that listens.
    outbox: RefCell<Option<Arc<Outbox>>>,
    sessions: Rc<Sessions>,
}

impl Session {
    pub fn new(
        id: u64,
        kind: SessionKind,
        options: SessionOptions,
        outbox: Option<Arc<Outbox>>,
        sessions: &Rc<Sessions>,
    ) -> Rc<Self> {
        let log_level = options.log_level.and_then(|name| name.parse().ok()).unwrap_or(sessions.log_level.get());
        Rc::new(Self {
            id,
            kind,
            json: options.json,
            timeout: options.timeout,
            omits_values: options.omit_values || kind == SessionKind::Console,
            answers: GivenAnswers { yes: options.yes, texts: RefCell::new(options.answers.into()) },
            option_values: options.option_values,
            held_lines: RefCell::default(),
            failed_task: Default::default(),
            module: RefCell::default(),
            status: Cell::new(0),
            last: RefCell::default(),
            log_level: Cell::new(log_level),
            queries: Queries::default(),
            facts: RefCell::new(options.facts),
            own_theme: RefCell::default(),
            outbox: RefCell::new(outbox),
            sessions: sessions.clone(),
        })
    }

    pub fn facts(&self) -> Ref<'_, Facts> {
        self.facts.borrow()
    }

    /// Whether its front can page, read raw keys and run a program on a terminal.
    pub fn has_terminal(&self) -> bool {
        self.facts().keyboard && self.kind != SessionKind::Drawn
    }

    pub fn set_facts(&self, facts: Facts) {
        self.facts.replace(facts);
    }

    pub fn loaded_theme(&self) -> LoadedTheme {
        self.own_theme().unwrap_or_else(|| self.sessions.loaded_theme.borrow().clone())
    }

    pub fn own_theme(&self) -> Option<LoadedTheme> {
        self.own_theme.borrow().clone()
    }

    pub fn theme(&self) -> Arc<Theme> {
        match &*self.own_theme.borrow() {
            Some(loaded_theme) => loaded_theme.theme.clone(),
            None => self.sessions.loaded_theme.borrow().theme.clone(),
        }
    }

    /// With `None` it follows the app's theme. Either way the front is told.
    pub fn set_theme(&self, loaded_theme: Option<LoadedTheme>) {
        self.own_theme.replace(loaded_theme);
        if *self.facts() != Facts::default() {
            self.send(Event::Theme(self.theme()));
        }
    }

    pub fn outbox(&self) -> Option<Arc<Outbox>> {
        self.outbox.borrow().clone()
    }

    pub fn send(&self, event: Event) {
        self.outbox.borrow().iter().zip([event]).for_each(|(outbox, event)| outbox.send(event));
    }

    pub fn colors(&self, stream: Stream) -> ColorDepth {
        if stream == Stream::Stdout { self.facts().stdout_colors } else { self.facts().stderr_colors }
    }

    pub fn write(&self, stream: Stream, chunk: Chunk) {
        match &*self.outbox.borrow() {
            Some(outbox) => outbox.write(stream, &chunk.render(self.colors(stream))),
            None => self.sessions.write(stream, chunk),
        }
    }

    /// Shows output that this session did not ask for, and that nobody waits to write.
    pub fn write_unsolicited(&self, stream: Stream, chunk: Chunk) {
        let stream = if self.json { Stream::Stderr } else { stream };
        match &*self.outbox.borrow() {
            Some(outbox) => outbox.offer(stream, &chunk.render(self.colors(stream))),
            None => self.sessions.write(stream, chunk),
        }
    }

    pub fn log(&self, level: LogLevel, message: &Text) {
        if self.outbox.borrow().is_none() {
            self.sessions.log(level, message);
        } else if level >= self.log_level.get() {
            self.write_unsolicited(Stream::Stderr, Chunk::Styled(&level.line(message, &self.theme())));
        }
    }

    /// A quiet line from the shell itself, such as that a job has ended.
    pub fn notice(&self, line: &str) {
        let line = Text::styled(crate::text::visible(line) + "\n", self.theme().style("HINT"));
        self.write_unsolicited(Stream::Stderr, Chunk::Styled(&line));
    }

    /// The outbox to wait on before writing more, if its reader is behind.
    pub fn backed_up(&self) -> Option<Arc<Outbox>> {
        match &*self.outbox.borrow() {
            Some(outbox) => (!outbox.has_room()).then(|| outbox.clone()),
            None => self.sessions.console()?.outbox().filter(|outbox| !outbox.has_room()),
        }
    }

    pub fn is_closed(&self) -> bool {
        self.kind != SessionKind::Background && !self.sessions.has(self.id)
    }

    /// Timers that the session made live on, and write to every session that listens.
    pub fn close(&self, status: Option<i32>) {
        self.sessions.leave(self.id);
        self.facts.take();
        self.queries.abandon();
        if let Some(outbox) = self.outbox.take() {
            outbox.send(Event::Closed { status });
            outbox.close();
        }
    }
}
