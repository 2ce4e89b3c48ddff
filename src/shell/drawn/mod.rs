//! A console that the host draws: a front whose keys and screen are the host's.

mod events;
mod question;

use std::collections::VecDeque;
use std::sync::Arc;

pub use events::{ConsoleEvent, ProgressBar};
pub use question::{Choice, Question, QuestionKind};

use super::{Error, Handle};
use crate::engine::SessionControl;
use crate::history::History;
use crate::link::{Facts, Input, Link, Prompt, Request, SessionOptions, Stop};
use crate::session::SessionKind;
use crate::text::{AnsiReader, ColorDepth, SyntaxCache, Text, Theme};

/// A person's session whose keys the host reads and whose screen it draws, from [`Handle::console`].
///
/// No method waits for a script, and it is `Send`, so the shell may be polled from the host's loop or have a thread of
/// its own. Each frame, take the [`events`](Self::events); that also brings the prompt, the question, the bars and the
/// status line up to date. Dropping it cancels its work.
///
/// ```
/// use moonshell::{ConsoleEvent, Shell};
/// use std::time::Duration;
///
/// let app = r#"app { name = "Game", history = { file = false } }
///     command { name = "greet", run = function() return "hello" end }"#;
/// let mut shell = Shell::builder().source("app.lua", app).build()?;
/// let mut console = shell.handle().console()?;
/// console.on_event(|| { /* ask for a frame */ });
/// console.resize(60, 10);
/// console.enter("greet");
/// let mut shown = String::new();
/// while console.is_running() {
///     shell.poll(Duration::from_millis(2));
///     for event in console.events() {
///         if let ConsoleEvent::Output { text, .. } = event {
///             shown += text.plain();
///         }
///     }
/// }
/// assert_eq!(shown, "hello\n");
/// assert_eq!(console.prompt().plain(), "Game$ ");
/// assert_eq!(console.status_line().plain(), "");
/// assert_eq!(console.history().entries()[0].line, "greet");
/// assert_ne!(console.highlight("greet").style_at(0), console.highlight("gr33t").style_at(0));
/// assert!(console.is_unfinished("greet 'Ann"));
/// # Ok::<(), moonshell::Error>(())
/// ```
pub struct HostConsole {
    control: Arc<SessionControl>,
    link: Arc<dyn Link>,
    /// `None` until the shell has opened the session.
    prompt: Option<Prompt>,
    theme: Option<Arc<Theme>>,
    syntaxes: SyntaxCache,
    status_line: Text,
    bars: Vec<ProgressBar>,
    /// The oldest first. The stages of a pipeline may ask at the same time.
    questions: VecDeque<Question>,
    /// One for each stream.
    readers: [AnsiReader; 2],
    last_request: u64,
    /// The id and the line of the only completion that is still wanted.
    completing: Option<(u64, String)>,
    unfinished_runs: usize,
    exit_status: Option<i32>,
    is_closed: bool,
}

impl Handle {
    /// Opens a console for the host to draw: see [`HostConsole`]. It has a session of its own.
    ///
    /// # Errors
    /// If 256 sessions are open already.
    pub fn console(&self) -> Result<HostConsole, Error> {
        let options = SessionOptions { facts: facts(0, 0), omit_values: true, ..(*self.options).clone() };
        let control = self.sender.open_extra(SessionKind::Drawn, options).map_err(Error::Limit)?;
        Ok(HostConsole {
            link: control.link(),
            control,
            prompt: None,
            theme: None,
            syntaxes: SyntaxCache::default(),
            status_line: Text::default(),
            bars: Vec::new(),
            questions: VecDeque::new(),
            readers: Default::default(),
            last_request: 0,
            completing: None,
            unfinished_runs: 0,
            exit_status: None,
            is_closed: false,
        })
    }
}

fn facts(columns: u16, rows: u16) -> Facts {
    Facts {
        interactive: true,
        keyboard: true,
        screen: true,
        progress: true,
        columns,
        rows,
        stdout_colors: ColorDepth::TrueColor,
        stderr_colors: ColorDepth::TrueColor,
        ..Facts::default()
    }
}

impl HostConsole {
    /// Runs a line as Enter would, after those entered before: the history expands and records it. It is not echoed.
    pub fn enter(&mut self, line: impl Into<String>) {
        if !self.is_closed && self.exit_status.is_none() {
            self.unfinished_runs += 1;
            let id = self.next_request();
            self.link.send(Request::Run { id, input: Input::Typed(line.into()) });
        }
    }

    /// Whether a line has been entered whose [`ConsoleEvent::Done`] has not been taken.
    pub fn is_running(&self) -> bool {
        self.unfinished_runs > 0
    }

    /// Stops the running line as Ctrl-C would, even if its script is busy. A second call cuts the cleanup short.
    pub fn cancel(&mut self) {
        if !self.drop_answer() {
            self.link.send(Request::Cancel(Stop::Interrupt));
        }
    }

    /// Asks what Tab would offer with the cursor at this byte offset, which comes as a [`ConsoleEvent::Completions`].
    /// While a question is open, it completes the answer. Only the latest request is answered.
    pub fn complete(&mut self, line: &str, cursor: usize) {
        let id = self.next_request();
        self.completing = Some((id, line.to_owned()));
        self.link.send(Request::Complete { id, line: line.to_owned(), cursor });
    }

    /// Sets the size in characters, which tables and help then fit. Until then nothing is narrowed.
    pub fn resize(&self, columns: u16, rows: u16) {
        self.link.send(Request::Facts(facts(columns, rows)));
    }

    /// The prompt. It is empty until the shell has first run.
    pub fn prompt(&self) -> Text {
        self.prompt.as_ref().map(|prompt| prompt.text.visible_lines()).unwrap_or_default()
    }

    /// What `shell.status` has set; may be empty.
    pub fn status_line(&self) -> &Text {
        &self.status_line
    }

    /// `line` in the theme's styles for commands, options, strings and mistakes. It runs no script.
    pub fn highlight(&self, line: &str) -> Text {
        match (&self.prompt, &self.theme) {
            (Some(prompt), Some(theme)) if prompt.editor.highlight => {
                prompt.vocabulary.highlight(line, theme, &self.syntaxes)
            }
            _ => line.into(),
        }
    }

    /// Whether Enter should add a row to `line` and not run it, as inside an open quote.
    pub fn is_unfinished(&self, line: &str) -> bool {
        self.prompt.as_ref().is_some_and(|prompt| prompt.vocabulary.is_unfinished(line))
    }

    /// The history, for browsing. [`enter`](Self::enter) adds to it.
    pub fn history(&self) -> History {
        self.link.history()
    }

    fn next_request(&mut self) -> u64 {
        self.last_request += 1;
        self.last_request
    }
}

impl Drop for HostConsole {
    fn drop(&mut self) {
        if self.control.close_outbox() {
            self.control.cancel(Stop::Terminate);
            self.control.close();
        }
    }
}
