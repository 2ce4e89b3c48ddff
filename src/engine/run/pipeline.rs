//! Runs the commands of a pipeline side by side, and sends output to files.

use std::rc::Rc;

use super::line::{Ran, Runner};
use crate::line::{Redirect, Stage, Word};
use crate::script::{CommandInput, Context, Fault, FileSink, Output, Pipe, status};
use crate::task::{Alarm, LocalFuture, Reason, join_all};

/// Each item wakes every stage, so a far longer pipeline would only crawl.
const MOST_STAGES: usize = 256;

impl Runner {
    pub async fn pipeline(&self, context: &Context, stages: &[Stage]) -> Ran {
        let alarms = self.time_limit(context);
        let ran = match stages {
            [only] => self.stage(context, only).await,
            _ if stages.len() > MOST_STAGES => {
                let why = format!("the pipeline is longer than the limit of {MOST_STAGES} commands");
                Err(Fault::new(status::USAGE, why)).into()
            }
            _ => Box::pin(self.piped(context, stages)).await,
        };
        Ran { _alarms: alarms, ..ran }
    }

    /// Starts the session's timeout for a command that no other command runs.
    pub(super) fn time_limit(&self, context: &Context) -> Vec<Alarm> {
        let Some(limit) = context.session().timeout.filter(|_| context.depth == 0) else { return Vec::new() };
        let given_up = limit.saturating_add(self.engine.runtime.interrupter.grace());
        // With nobody there to press Ctrl-C, a command that no cancel can reach would hang the run for ever.
        let entry = self.engine.session_entry(context.session().id).filter(|entry| !entry.session.facts().interactive);
        let stuck = entry.map(|entry| entry.control.report_if_stuck(given_up, Reason::Timeout));
        [context.activity.cancel.time_out_after(limit)].into_iter().chain(stuck).collect()
    }

    async fn piped(&self, context: &Context, stages: &[Stage]) -> Ran {
        let pipes: Vec<Rc<Pipe>> = stages[1..].iter().map(|_| Rc::default()).collect();
        let tokens: Vec<_> = stages.iter().map(|_| context.cancel.child()).collect();
        let run = async |position: usize, stage: &Stage| {
            let (before, after) = (position.checked_sub(1).map(|at| &pipes[at]), pipes.get(position));
            let mut own = context.with_cancel(tokens[position].clone());
            before.into_iter().for_each(|pipe| own.input = CommandInput::Pipe(pipe.clone()));
            after.into_iter().for_each(|pipe| (own.output, own.quiet) = (Output::Pipe(pipe.clone()), false));
            let mut ran = self.stage(&own, stage).await;
            if let Some(pipe) = before {
                tokens[position - 1].request(Reason::Unwanted);
                pipe.abandon();
            }
            let Some(pipe) = after else { return ran };
            pipe.columns.replace(ran.columns.clone());
            if let Ok(Some(value)) = ran.result {
                ran.result = self.show(&own, value, &ran.columns, ran.json).await.map(|()| None);
            }
            if ran.status() == 0 {
                pipe.end();
            } else if !pipe.break_off() {
                tokens[position + 1].request(Reason::Unwanted);
            }
            ran
        };
        let running = stages.iter().enumerate().map(|(at, stage)| Box::pin(run(at, stage)) as LocalFuture<Ran>);
        let mut results = join_all(running.collect()).await;
        let Some(last) = results.pop() else { return Ok(None).into() };
        let failure =
            results.into_iter().find_map(|ran| ran.result.err().filter(|fault| matches!(fault, Fault::Failed(_))));
        match context.cancel.reason().map(Fault::from).or(failure) {
            Some(fault) => Ran { partial: last.partial.or(last.result.ok().flatten()), result: Err(fault), ..last },
            None => last,
        }
    }

    async fn stage(&self, context: &Context, stage: &Stage) -> Ran {
        match &stage.redirect {
            None => self.command(context, &stage.words).await,
            Some(redirect) => Box::pin(self.redirected(context, &stage.words, redirect)).await.map(|()| None).into(),
        }
    }

    async fn redirected(&self, context: &Context, words: &[Word], redirect: &Redirect) -> Result<(), Fault> {
        self.engine.runtime.check_powers("writing to a file").map_err(|why| Fault::new(status::UNAVAILABLE, why))?;
        let name = crate::store::expand_home(&redirect.file);
        context.note_write(&crate::os::bytes::path(&name));
        let file = Rc::new(FileSink::new(&name, redirect.append));
        let own = Context { output: Output::File(file.clone()), quiet: false, emitted: None, ..context.clone() };
        let ran = self.command(&own, words).await;
        let shown = match ran.result {
            Ok(Some(value)) => self.show(&own, value, &ran.columns, ran.json).await,
            other => other.map(drop),
        };
        self.shown.take();
        let has_run = match &shown {
            Err(Fault::Failed(failure)) if [status::UNAVAILABLE, status::UNKNOWN].contains(&failure.status) => {
                file.has_program.get()
            }
            // A status with no message is an answer, such as that nothing was found.
            Err(Fault::Failed(failure)) => file.has_program.get() || failure.message.is_empty(),
            other => !matches!(other, Err(Fault::Cancelled(Reason::Unwanted))),
        };
        let flushed = if shown.is_ok() { file.open() } else { Ok(()) }.and_then(|()| file.finish(has_run));
        shown.and(flushed.map_err(Fault::from))
    }
}
