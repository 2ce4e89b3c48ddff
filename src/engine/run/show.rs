//! Shows a command's value, or why it failed.

use super::line::{Origin, Ran, Runner};
use crate::link::Stream;
use crate::script::{Columns, Context, Emitted, Failure, Fault, Object, Output};
use crate::session::{Chunk, Last, LogLevel};
use crate::task::Reason;
use crate::text::Text;

impl Runner {
    /// Shows the last result of a line. A cancel, which passes silently until here, is announced too.
    pub async fn finish(&self, context: &Context, ran: Ran) -> Result<(), Fault> {
        let result = self.present(context, ran).await;
        let is_outermost = context.depth == 0 || matches!(self.origin, Some(Origin::Job(_)));
        match result {
            Err(Fault::Cancelled(Reason::Timeout)) if is_outermost => {
                let limit = context.session().timeout.map(|limit| format!(" after {limit:?}")).unwrap_or_default();
                self.report(context, Fault::new(Reason::Timeout.status(), format!("timed out{limit}")));
            }
            Err(Fault::Cancelled(Reason::Interrupt)) if is_outermost && context.activity.foreground => {
                let line = Text::styled("cancelled\n", context.session().theme().style("HINT"));
                _ = context.write_to(Stream::Stderr, Chunk::Styled(&line));
            }
            _ => {}
        }
        result
    }

    pub async fn present(&self, context: &Context, ran: Ran) -> Result<(), Fault> {
        if let Some(items) = ran.partial {
            // The failure that follows says more than one to show these would.
            _ = self.show(context, items, &ran.columns, ran.json).await;
        }
        let shown = match ran.result {
            Ok(None) => return Ok(()),
            Ok(Some(value)) => self.show(context, value, &ran.columns, ran.json).await,
            Err(fault) => Err(fault),
        };
        let shown = shown.map_err(|fault| self.report(context, fault));
        context.room().await;
        shown
    }

    pub async fn show(&self, context: &Context, value: Object, columns: &Columns, json: bool) -> Result<(), Fault> {
        let data = self.engine.runtime.show(context, value, columns.clone(), json).await?;
        if !matches!(context.output, Output::Pipe(_)) {
            self.shown.replace(data);
        }
        Ok(())
    }

    /// Ends the result of a command that has emitted items, after whatever it returned.
    pub async fn conclude_emitted(
        &self,
        context: &Context,
        emitted: &Emitted,
        returned: Result<Option<Object>, Fault>,
    ) -> Ran {
        let result = match returned {
            Ok(Some(value)) => self.engine.runtime.emit_all(context, value).await,
            other => other.map(drop),
        };
        let finished = context.finish_emitted().map(|items| drop(self.shown.replace(items)));
        match result.and(finished) {
            Ok(()) => Ok(emitted.take_gathered()).into(),
            Err(fault) => Ran { partial: emitted.take_gathered(), ..Err(fault).into() },
        }
    }

    /// Shows a failure, unless that has been done, and keeps it for `last`.
    pub fn report(&self, context: &Context, fault: Fault) -> Fault {
        fault.map(|failure| {
            if failure.reported {
                return failure;
            }
            let (session, status) = (context.session(), failure.status);
            let message = context.scrub(failure.message);
            let place = match &self.origin {
                None => String::new(),
                Some(Origin::Row(Some(file), row)) => format!("{file}:{row}: "),
                Some(Origin::Row(None, row)) => format!("line {row}: "),
                Some(Origin::Job(id)) => format!("job {id}: "),
            };
            let explained = if message.is_empty() { format!("failed with status {status}") } else { message.clone() };
            // A failure with no message has said what it had to, as a program that exits with 1 has.
            if !message.is_empty() || !place.is_empty() {
                let text = LogLevel::Error.line(&format!("{place}{explained}").into(), &session.theme());
                let usage = failure.usage.map(|usage| *usage).unwrap_or_default();
                _ = context.write_to(Stream::Stderr, Chunk::Styled(&(text + usage)));
            }
            session.last.replace(Some(Last { status, message: explained.clone(), traceback: failure.traceback }));
            Failure { reported: true, ..Failure::new(explained).with_status(status) }
        })
    }
}
