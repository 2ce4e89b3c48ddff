//! The engine as scripts see it.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::Engine;
use super::run::{Runner, chain_of, deeper};
use crate::command::Aliases;
use crate::data::Data;
use crate::line::Chain;
use crate::link::Input;
use crate::script::{Context, EngineCalls, Failure, Fault, JobInfo, Later, Object, Produced, Runnable};
use crate::session::{Last, LogLevel, Session};
use crate::task::Reason;

/// While the app loads its commands are not there yet, and during a reload the old ones must not be taken for them.
fn once_loaded(context: &Context) -> Result<Context, Fault> {
    match context.activity.loading {
        Some(_) => Err("commands cannot run while the app loads; use shell.on(\"start\", …)".to_owned().into()),
        None => deeper(context),
    }
}

impl EngineCalls for Engine {
    fn run(self: Rc<Self>, context: Context, input: Runnable) -> Produced<Option<Object>> {
        Box::pin(async move {
            let context = match once_loaded(&context) {
                Ok(context) => Context { quiet: true, ..context },
                Err(fault) => return (None, Err(fault)),
            };
            let runner = Runner::new(&self, None);
            runner.module.replace(context.module.as_ref().map(|module| module.name.clone()));
            let ran = match input {
                Runnable::Words(words) if words.is_empty() => return (None, Ok(())),
                Runnable::Words(words) => runner.chains(&context, &[Chain::of(words)]).await,
                Runnable::Line(line) => runner.line(&context, &line, &runner.parse(&context, &line)).await,
            };
            let scrub = |failure: Failure| Failure { message: context.scrub(failure.message), ..failure };
            let (value, result) = match ran.result {
                Ok(value) => (value, Ok(())),
                Err(fault) => (ran.partial, Err(fault.map(scrub))),
            };
            match value.map(|value| self.runtime.with_columns(value, &ran.columns)).transpose() {
                Ok(value) => (value, result),
                Err(fault) => (None, Err(fault)),
            }
        })
    }

    fn perform(self: Rc<Self>, context: Context, input: Input) -> Produced<Data> {
        Box::pin(async move {
            let runner = Runner::new(&self, None);
            let result = match (once_loaded(&context).map(|context| Context { quiet: false, ..context }), input) {
                (Err(fault), _) => Err(fault),
                (Ok(context), Input::Words(words)) => runner.perform(&context, "", &Ok(chain_of(words))).await,
                (Ok(context), Input::Line(line) | Input::Typed(line)) => {
                    runner.perform(&context, &line, &runner.parse(&context, &line)).await
                }
                (Ok(_), Input::Stdin { .. } | Input::Tool(_)) => Ok(()),
            };
            (runner.shown.take(), result)
        })
    }

    #[cfg(feature = "cli")]
    fn completions(
        self: Rc<Self>,
        session: Rc<Session>,
        line: String,
    ) -> crate::task::LocalFuture<'static, crate::command::Completions> {
        Box::pin(async move { self.complete(&session, &line, line.len()).await })
    }

    fn source(self: Rc<Self>, context: Context, file: PathBuf) -> Later<()> {
        Box::pin(async move { self.run_file(&once_loaded(&context)?, &file).await })
    }

    fn switch(self: Rc<Self>, context: Context, module: String) -> Later<()> {
        Box::pin(async move { Runner::new(&self, None).switch(&once_loaded(&context)?, &module).await })
    }

    fn reload(self: Rc<Self>, context: Context) -> Later<()> {
        Box::pin(async move { self.reload_app(&once_loaded(&context)?).await })
    }

    fn spawn(self: Rc<Self>, context: Context, task: Later<()>) {
        let (engine, registered) = (self.clone(), self.register_task(&context));
        self.runtime.executor.spawn(async move {
            match task.await {
                Err(Fault::Failed(Failure { status, message, traceback, reported: false, .. })) => {
                    context.log(LogLevel::Error, message.as_str().into());
                    context.session().last.replace(Some(Last { status, message: context.scrub(message), traceback }));
                }
                Err(Fault::Cancelled(Reason::Exit(status))) => engine.exit_from(context.session(), status),
                Err(Fault::Cancelled(Reason::Timeout)) => {
                    context.log(LogLevel::Error, "a task ran too long and was cancelled".into())
                }
                _ => {}
            }
            drop(registered);
        });
    }

    fn shutdown(&self) -> Result<(), String> {
        let engine = self.this.upgrade().filter(|_| self.serving.get());
        engine.map(|engine| engine.stop(0)).ok_or_else(|| "this shell is no server; 'exit' leaves it".to_owned())
    }

    fn changed(&self) {
        self.this.upgrade().iter().for_each(Self::refresh_soon);
    }

    fn aliases(&self, session: &Session) -> Arc<Aliases> {
        self.all_aliases(session)
    }

    fn set_alias(&self, session: &Session, name: &str, line: Option<&str>) -> Result<(), String> {
        self.change_alias(session, name, line)
    }

    fn jobs(&self, context: &Context) -> Vec<JobInfo> {
        self.list_jobs(context)
    }

    fn wait(self: Rc<Self>, context: Context, id: Option<u64>) -> Later<()> {
        Box::pin(async move {
            let Some(entry) = self.session_entry(context.session().id) else { return Ok(()) };
            self.wait_for_jobs(&entry, id, &context.cancel).await
        })
    }

    fn cancel(self: Rc<Self>, context: Context, id: Option<u64>) -> Later<()> {
        Box::pin(async move { self.cancel_by_id(&context, id).await })
    }

    fn serve_urgent(&self, busy: &Context) {
        if self.busy.borrow().is_none() {
            self.busy.replace(Some(busy.clone()));
            self.runtime.executor.run_urgent();
            self.busy.take();
        }
    }
}
