//! The process of one test: it loads the app, starts it, runs the test, and writes down how far it got.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::cli::options::Arguments;
use crate::cli::report::usage_error;
use crate::cli::run::load;
use crate::cli::tools::common::builder_without_user_settings;
use crate::engine::Engine;
use crate::os::signals::{Signal, SignalQueue};
use crate::script::{self, Activity, Context, Fault};
use crate::session::Session;
use crate::task::{Cancel, Reason};

pub(in crate::cli::tools) const WORKER: &str = "__test";

#[derive(Serialize, Deserialize)]
pub(super) struct Task {
    pub app: String,
    pub file: String,
    /// Only the tests whose names hold this count.
    pub word: String,
    pub position: usize,
    pub sandbox: bool,
    /// A folder that is removed after the test.
    pub scratch: PathBuf,
}

impl Task {
    /// What the test knows as `t.folder`.
    pub fn folder(&self) -> PathBuf {
        self.scratch.join("folder")
    }
}

/// It travels in a file, since the streams are the scripts' to write to.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Progress {
    pub not_loaded: Option<String>,
    pub names: Option<Vec<String>>,
    pub result: Option<Result<(), String>>,
}

impl Progress {
    pub fn read(scratch: &Path) -> Self {
        serde_json::from_slice(&std::fs::read(scratch.join("progress")).unwrap_or_default()).unwrap_or_default()
    }

    fn update(scratch: &Path, change: impl FnOnce(&mut Self)) -> Result<(), Fault> {
        let mut progress = Self::read(scratch);
        change(&mut progress);
        let written = std::fs::write(scratch.join("progress"), serde_json::json!(progress).to_string());
        Ok(written.map_err(|error| format!("cannot write to {}: {error}", scratch.display()))?)
    }
}

pub(in crate::cli::tools) fn work(arguments: Arguments) -> Result<i32, Fault> {
    let task = arguments.after.first().and_then(|task| serde_json::from_str::<Task>(task).ok());
    let task = task.ok_or_else(|| usage_error("only 'moonshell test' calls this"))?;
    let scratch = task.scratch.clone();
    let mut shell = match load(builder_without_user_settings(&task.app).sandbox(task.sandbox)) {
        Ok(shell) => shell,
        Err(fault) => {
            let why = explain(&fault, "the app, while it loads,");
            return Progress::update(&scratch, |progress| progress.not_loaded = Some(why)).map(|()| 0);
        }
    };
    let (handle, cancel) = (shell.handle(), Cancel::new(&shell.engine.runtime.interrupter));
    if let Some(queue) = SignalQueue::install(&[Signal::Terminate]) {
        let (handle, cancel) = (handle.clone(), cancel.clone());
        std::thread::spawn(move || {
            queue.wait();
            cancel.request(Reason::Timeout);
            handle.cancel();
        });
    }
    // The first line of a session waits for the `start` hooks.
    shell.eval("");
    let result = shell.engine.with_session(&handle.session, async move |engine, session| {
        run(&engine, session, cancel, &task).await.map_err(|fault| explain(&fault, "the test"))
    });
    _ = std::io::stderr().write_all(shell.take_output().plain().as_bytes());
    Progress::update(&scratch, |progress| progress.result = Some(result)).map(|()| 0)
}

async fn run(engine: &Engine, session: Rc<Session>, cancel: Cancel, task: &Task) -> Result<(), Fault> {
    let context = Context::new(Activity { foreground: true, ..Activity::background(session, cancel) });
    let mut cases = script::test_cases(&engine.runtime, &context, &crate::os::bytes::path(&task.file)).await?;
    cases.retain(|case| case.name.contains(&task.word));
    let names = cases.iter().map(|case| case.name.clone()).collect();
    Progress::update(&task.scratch, |progress| progress.names = Some(names))?;
    match cases.get(task.position) {
        Some(_) if engine.is_stopping() => Err("the app exited as it started".to_owned().into()),
        Some(case) => script::run_test(&engine.runtime, &context, case, &task.folder()).await,
        None => Ok(()),
    }
}

fn explain(fault: &Fault, who: &str) -> String {
    match fault {
        Fault::Cancelled(Reason::Exit(status)) => format!("{who} exits with status {status}"),
        // One frame is the place that the message starts with; more tell which call of a helper failed.
        Fault::Failed(failure) => match failure.traceback.as_ref().filter(|frames| frames.lines().count() > 1) {
            Some(frames) => format!("{}\n{}", failure.message, frames.trim_end()),
            None if failure.message.is_empty() => format!("failed with status {}", failure.status),
            None => failure.message.clone(),
        },
        cancelled => cancelled.message().to_owned(),
    }
}
