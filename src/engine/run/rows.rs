//! Runs the rows of piped input or of a command file, and stops at the first line that fails.

use std::path::Path;
use std::rc::Rc;

use super::line::{Origin, Runner, foreground};
use crate::engine::Engine;
use crate::line::{Gatherer, SyntaxError};
use crate::script::{CommandInput, Context, Fault};
use crate::session::LogLevel;
use crate::task::{Reason, yield_now};
use crate::text;

/// How many lines run before other tasks get a turn.
const BATCH: usize = 128;

pub(super) enum Rows<'a> {
    Stdin,
    File(Rc<str>, std::str::Lines<'a>),
}

impl Engine {
    pub(crate) async fn run_file(self: &Rc<Self>, context: &Context, path: &Path) -> Result<(), Fault> {
        let name = path.display().to_string();
        let decoded = text::read_text(path).map_err(|error| format!("cannot read {name}: {error}"))?;
        decoded.warning(&name).into_iter().for_each(|warning| context.log(LogLevel::Warn, warning.into()));
        self.run_rows(context, Rows::File(name.into(), decoded.text.lines()), false).await
    }

    /// With `keep_going` every line runs, and the result is the last failure.
    pub(super) async fn run_rows(
        self: &Rc<Self>,
        context: &Context,
        mut rows: Rows<'_>,
        keep_going: bool,
    ) -> Result<(), Fault> {
        let (mut gatherer, mut result, mut first_row) = (Gatherer::default(), Ok(()), 0);
        let (session, mut line_context) = (context.session(), None);
        for number in 1.. {
            if gatherer.is_empty() {
                first_row = number;
            }
            let (row, file) = match &mut rows {
                Rows::Stdin
                    if context.cancel.reason().is_none()
                        && let Some(row) = session.ready_line() =>
                {
                    (Some(row), None)
                }
                Rows::Stdin => (context.cancel.guard(session.read_line()).await?, None),
                Rows::File(name, lines) => (lines.next().map(|row| Ok(row.to_owned())), Some(name.clone())),
            };
            let grammar = self.vocabulary(session, None).grammar();
            let (text, parsed) = match row {
                None => match gatherer.finish(&grammar) {
                    Some(unfinished) => unfinished,
                    None => break,
                },
                Some(Ok(row)) => match gatherer.push(without_byte_order_mark(row), &grammar) {
                    Some(line) => line,
                    None => continue,
                },
                Some(Err(_)) => {
                    (gatherer.finish(&grammar).map(|(text, _)| text).unwrap_or_default(), Err(SyntaxError::too_long()))
                }
            };
            // Each piped line has a token of its own, so that a timeout ends that line only.
            let line = line_context.get_or_insert_with(|| match file {
                Some(_) => Context { input: CommandInput::Empty, quiet: false, ..context.clone() },
                None => foreground(session, context.cancel.child(), None),
            });
            let running = file.is_none().then(|| self.register_line(line, text.as_str().into()));
            let performed = Runner::new(self, Some(Origin::Row(file, first_row))).perform(line, &text, &parsed).await;
            drop(running);
            // Most lines leave no trace, and the next can use what was made for them.
            if !line.is_as_new() {
                line_context = None;
            }
            gatherer.reuse(parsed.unwrap_or_default());
            match performed {
                Ok(_) => {}
                Err(fault @ (Fault::Failed(_) | Fault::Cancelled(Reason::Timeout))) if keep_going => {
                    result = Err(fault)
                }
                // A script that ends in `exit` has not made up for its failures.
                Err(Fault::Cancelled(Reason::Exit(0))) if let Err(failure) = &result => {
                    return Err(Reason::Exit(failure.status()).into());
                }
                Err(fault) => return Err(fault),
            }
            if number % BATCH == 0 {
                yield_now().await;
            }
        }
        result
    }
}

/// Files that were joined each bring their own.
fn without_byte_order_mark(mut row: String) -> String {
    if row.starts_with('\u{feff}') {
        row.drain(..row.len() - row.trim_start_matches('\u{feff}').len());
    }
    row
}
