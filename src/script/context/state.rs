//! What a running command knows about its surroundings.

use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::activity::Activity;
use super::emitted::Emitted;
use super::file_sink::FileSink;
use super::pipe::Pipe;
use crate::command::{Command, MAX_NESTING, Module};
use crate::line::Word;
use crate::script::app::IoDefaults;
use crate::session::{Asker, GivenAnswers, Session};
use crate::task::Cancel;

type WriteObserver = Rc<dyn Fn(&Path)>;

#[derive(Clone)]
pub(crate) struct Context {
    pub activity: Rc<Activity>,
    pub cancel: Cancel,
    pub output: Output,
    pub input: CommandInput,
    /// Each handler gets new ones, and shares them with its callbacks and tasks.
    pub io_defaults: Rc<IoDefaults>,
    /// The module that the running command was called in.
    pub module: Option<Arc<Module>>,
    /// The running command, after its parents.
    pub path: Option<Rc<[Arc<Command>]>>,
    /// How many calls of `shell.run`, `source`, aliases and callbacks this is inside of.
    pub depth: usize,
    /// Set once one of those calls has met the limit on nesting.
    pub runaway: Option<Rc<Cell<bool>>>,
    /// A returned value is shown as JSON, and printed text goes to standard error.
    pub json: bool,
    /// The returned value goes to a caller, and is not shown.
    pub quiet: bool,
    /// This is one of the calls of `shell.parallel`, whose programs cannot all have the terminal or the piped input.
    pub is_parallel: bool,
    /// What the running command has given to `shell.emit`.
    pub emitted: Option<Rc<Emitted>>,
    /// What `--yes` and `--answer` say among the words of this command, or of one that runs it.
    pub answers: Option<Rc<GivenAnswers>>,
    /// The command's values as they were typed, if it has a `rest` parameter.
    pub typed: Option<Rc<[Word]>>,
    /// Told of each file that the line writes, so that `watch` does not take it for a change.
    pub on_write: Option<WriteObserver>,
}

/// Where a command's `input` comes from.
#[derive(Clone, Default)]
pub(crate) enum CommandInput {
    #[default]
    Empty,
    Stdin,
    Pipe(Rc<Pipe>),
}

impl Context {
    pub fn new(activity: Activity) -> Self {
        Self {
            cancel: activity.cancel.clone(),
            output: Output::Session,
            input: CommandInput::Empty,
            io_defaults: Rc::default(),
            module: None,
            path: None,
            depth: 0,
            runaway: None,
            json: activity.session.json,
            quiet: false,
            is_parallel: false,
            emitted: None,
            answers: None,
            typed: None,
            on_write: None,
            activity: Rc::new(activity),
        }
    }

    /// For work that outlives this command, with a token of its own.
    pub fn detached(&self, cancel: Cancel) -> Self {
        let (capture, secrets) = (self.activity.capture.clone(), self.activity.secrets.clone());
        let activity = Activity { capture, secrets, ..Activity::background(self.session().clone(), cancel) };
        Self { module: self.module.clone(), io_defaults: self.io_defaults.clone(), ..Self::new(activity) }
    }

    /// Whether an activity's first context is as [`new`](Self::new) made it, and nothing holds on to a part of it.
    pub fn is_as_new(&self) -> bool {
        fn is_unshared<T>(part: &Rc<T>) -> bool {
            Rc::strong_count(part) == 1 && Rc::weak_count(part) == 0
        }
        let is_clean = self.activity.secrets.borrow().is_empty() && self.io_defaults.is_unset();
        // The context has the token, and so has its activity.
        is_clean && is_unshared(&self.activity) && is_unshared(&self.io_defaults) && self.cancel.is_unused_beyond(2)
    }

    pub fn with_cancel(&self, cancel: Cancel) -> Self {
        Self { cancel, ..self.clone() }
    }

    /// For a script's function that the API calls. Each level takes native stack, so their number is limited.
    pub(in crate::script) fn for_callback(&self, cancel: Cancel) -> Result<Self, String> {
        if self.depth >= MAX_NESTING {
            return Err(format!("calls are nested deeper than the limit of {MAX_NESTING}"));
        }
        Ok(Self { depth: self.depth + 1, ..self.with_cancel(cancel) })
    }

    pub fn session(&self) -> &Rc<Session> {
        &self.activity.session
    }

    pub fn asker(&self) -> Asker<'_> {
        Asker { session: self.session(), foreground: self.activity.foreground, given: self.answers.as_deref() }
    }

    pub fn note_write(&self, file: &Path) {
        self.on_write.iter().for_each(|note| note(file));
    }

    /// `text` without the secrets that this line was given.
    pub fn scrub(&self, text: String) -> String {
        self.activity.secrets.borrow().iter().fold(text, |text, secret| text.replace(secret, crate::command::MASK))
    }
}

/// Where a command's output goes.
#[derive(Clone)]
pub(crate) enum Output {
    Session,
    Pipe(Rc<Pipe>),
    File(Rc<FileSink>),
}
