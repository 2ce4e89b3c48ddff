//! One run, from the request to its result.

use std::cell::Cell;
use std::rc::Rc;

use super::line::{Runner, foreground};
use super::rows::Rows;
use crate::data::Data;
use crate::engine::Engine;
use crate::engine::sessions::{QueuedWork, RegisteredRun, SessionEntry, URGENT};
use crate::line::{self, Word};
use crate::link::{Done, Event, Input, Stream};
use crate::script::{Capture, CommandInput, Context, Fault};
use crate::session::{Chunk, LogLevel, Session, SessionKind};
use crate::task::Reason;
use crate::text::Text;

impl Engine {
    pub(crate) fn run_for_front(self: &Rc<Self>, session: u64, id: u64, input: Input, registered: RegisteredRun) {
        let Some(entry) = self.session_entry(session) else { return };
        let (engine, served) = (self.clone(), entry.clone());
        self.queue_run(&entry, input, registered, None, async move |done| {
            let session = &served.session;
            let goes_on = session.facts().interactive && !done.exit && !served.control.is_terminated();
            let prompt = if goes_on { Some(engine.prompt(&served).await) } else { None };
            let Some(outbox) = session.outbox() else { return };
            outbox.batch(|| {
                outbox.send(Event::Done { id, done });
                if let Some(prompt) = prompt {
                    outbox.send(Event::Prompt(prompt));
                }
            });
        });
    }

    /// Runs `input` after the session's earlier runs, and then calls `report`.
    pub(crate) fn queue_run(
        self: &Rc<Self>,
        entry: &Rc<SessionEntry>,
        input: Input,
        registered: RegisteredRun,
        capture: Option<Rc<Capture>>,
        report: impl AsyncFnOnce(Done) + 'static,
    ) {
        let urgent = self.is_urgent(&entry.session, &input);
        let cancel = registered.cancel.clone();
        let begun = Rc::new(Cell::new(false));
        let (engine, session, began) = (self.clone(), entry.session.clone(), begun.clone());
        let work = async move {
            // A client that asks for more and more, and reads nothing, must not fill the memory with results.
            if let Some(outbox) = session.outbox().filter(|outbox| !outbox.has_room()) {
                _ = registered.cancel.guard(outbox.room()).await;
            }
            // The app's own console queues behind the `start` hooks, and a client must not overtake them either.
            if matches!(session.kind, SessionKind::Remote | SessionKind::Drawn) && !urgent {
                _ = registered.cancel.guard(engine.ready()).await;
            }
            began.set(registered.cancel.reason().is_none());
            let context = foreground(&session, registered.cancel.clone(), capture);
            let runner = Runner::new(&engine, None);
            let result = engine.carry_out(&runner, context, input).await;
            drop(registered);
            session.status.set(result.as_ref().map_or_else(Fault::status, |_| 0));
            engine.share_vocabulary(&session);
            let value = if session.omits_values { Data::Null } else { runner.shown.take() };
            report(Done { value: value.to_json(), ..done(result) }).await;
        };
        // A run that is cancelled before it begins runs no script, so it need not wait behind a busy one.
        let is_urgent = move || urgent || (!begun.get() && cancel.reason().is_some());
        self.enqueue(entry, QueuedWork { is_urgent: Box::new(is_urgent), work: Box::pin(work) });
    }

    fn is_urgent(&self, session: &Session, input: &Input) -> bool {
        let words = match input {
            Input::Words(words) if words.len() <= 2 => words.iter().cloned().map(Word::given).collect(),
            Input::Line(line) | Input::Typed(line) if line.len() <= 64 => {
                match line::parse(line, &line::Plain).as_deref() {
                    Ok([only]) => only.lone_command().unwrap_or_default().to_vec(),
                    _ => return false,
                }
            }
            _ => return false,
        };
        self.vocabulary(session, None).is_builtin(&words, &URGENT)
    }

    async fn carry_out(self: &Rc<Self>, runner: &Runner, mut context: Context, input: Input) -> Result<(), Fault> {
        let session = context.session().clone();
        if session.has_input_for_commands() && session.facts().piped {
            context.input = CommandInput::Stdin;
        }
        let parse = if matches!(input, Input::Typed(_)) { line::parse_row } else { line::parse };
        let text = match input {
            Input::Line(line) => line,
            Input::Typed(line) => match self.remember(&context, line) {
                Ok(line) => line,
                Err(why) => return Err(runner.report(&context, why.into())),
            },
            Input::Words(words) => {
                let _running = self.register_line(&context, line::join(words.iter().map(String::as_str)).into());
                return runner.perform_words(&context, words).await;
            }
            Input::Tool(call) => return Box::pin(runner.perform_tool(&context, &call)).await,
            Input::Stdin { keep_going } => {
                session.take_commands_from_input();
                return self.run_rows(&context, Rows::Stdin, keep_going).await;
            }
        };
        let _running = self.register_line(&context, text.as_str().into());
        let parsed = parse(&text, &runner.vocabulary(&context).grammar());
        runner.perform(&context, &text, &parsed).await
    }

    /// Expands a typed line from the history, and records it unless it holds a secret.
    fn remember(&self, context: &Context, typed: String) -> Result<String, String> {
        let (history, session) = (&self.runtime.history, context.session());
        if typed.len() > line::MAX_LINE {
            return Ok(typed);
        }
        let vocabulary = self.vocabulary(session, None);
        let line = match history.expand(&typed, &vocabulary.clone().grammar())? {
            Some(expanded) => {
                let shown = crate::text::visible_lines(&vocabulary.redact(&expanded)).into_owned();
                context.write_to(Stream::Stderr, Chunk::Styled(&Text::from(shown + "\n")))?;
                expanded
            }
            None => typed,
        };
        if vocabulary.secrets(&line).is_empty() {
            history.record(&line, !vocabulary.has_unknown_command(&line));
            self.warn_of_history(session);
        }
        Ok(line)
    }

    /// Lets the history tell which of the lines that a host adds hold a secret.
    pub fn share_vocabulary(&self, session: &Session) {
        self.runtime.history.guard_secrets(self.vocabulary(session, None));
    }

    pub(crate) fn warn_of_history(&self, session: &Session) {
        if let Some(warning) = self.runtime.history.take_warning() {
            session.log(LogLevel::Warn, &warning.into());
        }
    }
}

fn done(result: Result<(), Fault>) -> Done {
    match result {
        Ok(()) => Done::default(),
        Err(Fault::Cancelled(Reason::Exit(status))) => Done { status, exit: true, ..Done::default() },
        Err(fault) => Done { status: fault.status(), error: Some(fault.message().to_owned()), ..Done::default() },
    }
}
