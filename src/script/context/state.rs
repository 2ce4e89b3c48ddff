//! What a running command knows about its surroundings, and what it can ask of the engine.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::emitted::{Emitted, Keep};
use super::output::{Capture, Output};
use super::pipe::Pipe;
use crate::command::{Aliases, Module};
use crate::data::Data;
use crate::line::Word;
use crate::link::Input;
use crate::script::app::{IoDefaults, Load};
use crate::script::value::Fault;
use crate::script::value::convert::Object;
use crate::session::{Asker, GivenAnswers, Session};
use crate::task::{Cancel, LocalFuture};

type WriteObserver = Rc<dyn Fn(&Path)>;

#[derive(Clone)]
pub(crate) struct Context {
    pub shared: Rc<Shared>,
    pub cancel: Cancel,
    pub output: Output,
    pub input: Source,
    /// Each handler gets new ones, and shares them with its callbacks and tasks.
    pub io_defaults: Rc<IoDefaults>,
    /// The module that the running command was called in.
    pub module: Option<Arc<Module>>,
    /// How many calls of `shell.run`, `source` and aliases this is inside of.
    pub depth: usize,
    /// Set once one of those calls has met the limit on nesting.
    pub runaway: Option<Rc<Cell<bool>>>,
    /// A returned value is shown as JSON, and printed text goes to standard error.
    pub json: bool,
    /// The returned value goes to a caller, and is not shown.
    pub quiet: bool,
    /// What the running command has given to `shell.emit`.
    pub emitted: Option<Rc<Emitted>>,
    /// What `--yes` and `--answer` say among the words of this command, or of one that runs it.
    pub answers: Option<Rc<GivenAnswers>>,
    /// The command's values as they were typed, if it has a `rest` parameter.
    pub typed: Option<Rc<[Word]>>,
    /// Told of each file that the line writes, so that `watch` does not take it for a change.
    pub on_write: Option<WriteObserver>,
}

/// What all the commands of one line, job or timer share.
pub(crate) struct Shared {
    pub session: Rc<Session>,
    /// Cancels all of it.
    pub cancel: Cancel,
    /// It may use the keyboard.
    pub foreground: bool,
    /// Takes the place of the session's streams.
    pub capture: Option<Rc<Capture>>,
    pub keep: Keep,
    /// The load that it is carrying out.
    pub loading: Option<Rc<Load>>,
    /// The values of its secret parameters, to keep out of logs and errors.
    pub secrets: RefCell<Vec<String>>,
}

/// Where a command's `input` comes from.
#[derive(Clone, Default)]
pub(crate) enum Source {
    #[default]
    Empty,
    Stdin,
    Pipe(Rc<Pipe>),
}

impl Shared {
    pub fn background(session: Rc<Session>, cancel: Cancel) -> Self {
        Self {
            session,
            cancel,
            foreground: false,
            capture: None,
            keep: Keep::Nothing,
            loading: None,
            secrets: RefCell::default(),
        }
    }
}

impl Context {
    pub fn new(shared: Shared) -> Self {
        Self {
            cancel: shared.cancel.clone(),
            output: Output::Session,
            input: Source::Empty,
            io_defaults: Rc::default(),
            module: None,
            depth: 0,
            runaway: None,
            json: shared.session.json,
            quiet: false,
            emitted: None,
            answers: None,
            typed: None,
            on_write: None,
            shared: Rc::new(shared),
        }
    }

    /// For work that outlives this command, with a token of its own.
    pub fn detached(&self, cancel: Cancel) -> Self {
        let (capture, secrets) = (self.shared.capture.clone(), self.shared.secrets.clone());
        let shared = Shared { capture, secrets, ..Shared::background(self.session().clone(), cancel) };
        Self { module: self.module.clone(), io_defaults: self.io_defaults.clone(), ..Self::new(shared) }
    }

    pub fn with_cancel(&self, cancel: Cancel) -> Self {
        Self { cancel, ..self.clone() }
    }

    pub fn session(&self) -> &Rc<Session> {
        &self.shared.session
    }

    pub fn asker(&self) -> Asker<'_> {
        Asker { session: self.session(), foreground: self.shared.foreground, given: self.answers.as_deref() }
    }

    pub fn note_write(&self, file: &Path) {
        self.on_write.iter().for_each(|note| note(file));
    }

    /// `text` without the secrets that this line was given.
    pub fn scrub(&self, text: String) -> String {
        self.shared.secrets.borrow().iter().fold(text, |text, secret| text.replace(secret, crate::command::MASK))
    }
}

pub(crate) struct JobInfo {
    pub id: u64,
    pub session: u64,
    pub line: String,
    pub is_job: bool,
    pub stopping: bool,
    pub age: Duration,
}

pub(crate) type Later<T> = LocalFuture<'static, Result<T, Fault>>;

/// A command's value, which even one that fails may have, and how it ended.
pub(crate) type Produced<T> = LocalFuture<'static, (T, Result<(), Fault>)>;

/// The engine, as scripts see it.
pub(crate) trait EngineCalls {
    /// Runs a line, and gives the last command's value without showing it.
    fn run(self: Rc<Self>, context: Context, input: Input) -> Produced<Option<Object>>;
    /// Runs a line as if it had been typed. The value or the failure has been shown already.
    fn perform(self: Rc<Self>, context: Context, line: String) -> Produced<Data>;
    fn source(self: Rc<Self>, context: Context, file: PathBuf) -> Later<()>;
    fn switch(self: Rc<Self>, context: Context, module: String) -> Later<()>;
    fn reload(self: Rc<Self>, context: Context) -> Later<()>;
    /// Runs a task that is cancelled, and waited for, when the shell ends. Its failure is logged.
    fn spawn(self: Rc<Self>, context: Context, task: Later<()>);
    fn shutdown(&self) -> Result<(), String>;
    /// Something that prompts depend on has changed.
    fn changed(&self);

    fn aliases(&self, session: &Session) -> Arc<Aliases>;
    /// `None` removes the alias.
    fn set_alias(&self, session: &Session, name: &str, line: Option<&str>) -> Result<(), String>;

    /// All jobs and running lines but the caller's own.
    fn jobs(&self, context: &Context) -> Vec<JobInfo>;
    /// Without an id, these two mean the jobs of the caller's session.
    fn wait(self: Rc<Self>, context: Context, id: Option<u64>) -> Later<()>;
    fn cancel(self: Rc<Self>, context: Context, id: Option<u64>) -> Later<()>;

    /// Called in the middle of a script that has kept urgent requests waiting; `busy` is that script's context.
    fn serve_urgent(&self, busy: &Context);
}
