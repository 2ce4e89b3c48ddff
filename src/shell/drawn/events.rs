//! Turns what the engine sends into the console's state and the host's events.

use std::sync::Arc;

use super::HostConsole;
use crate::command::Completions;
use crate::link::{Bar, Done, Event, Request, Stream};
use crate::task::Reason;
use crate::text::Text;

/// Something that has happened at a [`HostConsole`].
///
/// ```
/// use moonshell::{ConsoleEvent, Shell};
///
/// let mut shell = Shell::builder().build()?;
/// let mut console = shell.handle().console()?;
/// console.complete("ex", 2);
/// shell.poll(std::time::Duration::from_secs(1));
/// let [ConsoleEvent::Completions { line, completions, .. }] = &console.events()[..] else { panic!() };
/// assert_eq!((&**line, &*completions.candidates[0].replacement), ("ex", "exit"));
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ConsoleEvent {
    /// Output of a command, a job, a timer or the host. It may come at any time.
    #[non_exhaustive]
    Output {
        /// It may end in the middle of a line. Its only control characters are line feeds and tabs.
        text: Text,
        /// Whether it was written to standard error, as failures and logs are.
        is_error: bool,
    },
    /// A line that was entered has ended. Its result or failure has come as output.
    #[non_exhaustive]
    Done {
        /// 0 for success.
        status: i32,
    },
    /// The answer to [`HostConsole::complete`].
    #[non_exhaustive]
    Completions {
        /// The line that was asked about, which the user may have changed since.
        line: String,
        /// What to offer.
        completions: Completions,
    },
    /// The output so far should be erased.
    Clear,
    /// A script has rung the bell.
    Bell,
    /// A second cancel did not get through either: the command is inside one call of Rust or C.
    Stuck,
    /// The last event: a line ran `exit`, which ends only this console, or the shell has ended.
    #[non_exhaustive]
    Closed {
        /// The status that `exit` gave, or else 0.
        status: i32,
    },
}

/// A bar or spinner of a running command.
///
/// ```
/// let app = r#"app { history = { file = false } }
///     command { name = "load", run = function() shell.progress("maps", 4) shell.sleep(60) end }"#;
/// let mut shell = moonshell::Shell::builder().source("app.lua", app).build()?;
/// let mut console = shell.handle().console()?;
/// console.enter("load");
/// shell.poll(std::time::Duration::from_secs(1));
/// console.events();
/// let bar = &console.bars()[0];
/// assert_eq!((bar.label.plain(), bar.position, bar.total), ("maps", 0, Some(4)));
/// console.cancel();
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProgressBar {
    /// The same for as long as the bar lasts.
    pub id: u64,
    /// What is being done, on one line.
    pub label: Text,
    /// How far it has come; never past `total`.
    pub position: u64,
    /// A spinner has none. It may be 0.
    pub total: Option<u64>,
}

impl HostConsole {
    /// Takes what has happened since the last call, without waiting.
    ///
    /// One call gives a bounded amount, however fast scripts print: one that is 256 KiB ahead waits.
    pub fn events(&mut self) -> Vec<ConsoleEvent> {
        let Some(outbox) = self.control.outbox.clone() else { return Vec::new() };
        let (arrived, is_last) = outbox.take_all();
        let mut events: Vec<_> = arrived.into_iter().filter_map(|event| self.apply(event)).collect();
        if is_last && !self.is_closed {
            // Lines that were still queued will never run.
            let abandoned = ConsoleEvent::Done { status: Reason::Unwanted.status() };
            events.extend(std::iter::repeat_n(abandoned, std::mem::take(&mut self.unfinished_runs)));
            events.push(ConsoleEvent::Closed { status: self.exit_status.unwrap_or(0) });
            self.questions.clear();
            self.bars.clear();
            self.is_closed = true;
        }
        events
    }

    /// Calls `wake` now, and then from any thread whenever [`events`](Self::events) should be called again. For event
    /// loops that sleep; `wake` must not block.
    pub fn on_event(&self, wake: impl Fn() + Send + Sync + 'static) {
        if let Some(outbox) = &self.control.outbox {
            outbox.wake_with(Arc::new(wake));
        }
    }

    /// The bars to draw, the oldest first.
    pub fn bars(&self) -> &[ProgressBar] {
        &self.bars
    }

    fn apply(&mut self, event: Event) -> Option<ConsoleEvent> {
        match event {
            Event::Output { stream, bytes } => {
                let text = self.readers[stream as usize].read(&bytes);
                return (!text.is_empty()).then(|| ConsoleEvent::Output { text, is_error: stream == Stream::Stderr });
            }
            Event::Done { done, .. } => return Some(self.finish_run(&done)),
            Event::Completed { id, completions } => {
                let (_, line) = self.completing.take_if(|(wanted, _)| *wanted == id)?;
                return Some(ConsoleEvent::Completions { line, completions });
            }
            Event::Bell => return Some(ConsoleEvent::Bell),
            Event::ClearScreen => return Some(ConsoleEvent::Clear),
            Event::Stuck { .. } => return Some(ConsoleEvent::Stuck),
            Event::Prompt(prompt) => self.prompt = Some(prompt),
            Event::Theme(theme) => self.theme = Some(theme),
            Event::Status(line) => self.status_line = line.visible(),
            Event::Query { id, query } => self.receive_query(id, query),
            Event::Withdraw { id } => self.questions.retain(|question| question.id != id),
            Event::Progress(bar) => self.move_bar(bar),
            Event::ProgressEnd { id } => self.bars.retain(|bar| bar.id != id),
            Event::Closed { status } => self.exit_status = self.exit_status.or(status),
            Event::Edited { .. } | Event::Tools(_) | Event::RawEnd => {}
        }
        None
    }

    fn finish_run(&mut self, done: &Done) -> ConsoleEvent {
        self.unfinished_runs = self.unfinished_runs.saturating_sub(1);
        // A style or an escape code that the command left open must not swallow the next one's output.
        self.readers = Default::default();
        if done.exit && self.exit_status.is_none() {
            self.exit_status = Some(done.status);
            self.link.send(Request::Close);
        }
        ConsoleEvent::Done { status: done.status }
    }

    fn move_bar(&mut self, Bar { id, label, position, total }: Bar) {
        let moved = ProgressBar { id, label: label.visible(), position, total };
        match self.bars.iter_mut().find(|bar| bar.id == id) {
            Some(bar) => *bar = moved,
            None => self.bars.push(moved),
        }
    }
}
