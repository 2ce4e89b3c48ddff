//! What scripts can ask of the engine.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::state::Context;
use crate::command::Aliases;
use crate::data::Data;
use crate::line::Word;
use crate::link::Input;
use crate::script::value::{Fault, Object};
use crate::session::Session;
use crate::task::LocalFuture;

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

/// What `shell.run` is given.
pub(crate) enum Runnable {
    Line(String),
    Words(Vec<Word>),
}

/// The engine, as scripts see it.
pub(crate) trait EngineCalls {
    /// Runs a line, and gives the last command's value without showing it.
    fn run(self: Rc<Self>, context: Context, input: Runnable) -> Produced<Option<Object>>;
    /// Runs a line as if it had been typed. The value or the failure has been shown already.
    fn perform(self: Rc<Self>, context: Context, input: Input) -> Produced<Data>;
    /// What Tab would offer at the end of `line`.
    #[cfg(feature = "cli")]
    fn completions(
        self: Rc<Self>,
        session: Rc<Session>,
        line: String,
    ) -> LocalFuture<'static, crate::command::Completions>;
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
