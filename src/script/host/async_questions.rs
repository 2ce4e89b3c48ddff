//! The questions of an async command.

use super::async_context::AsyncContext;
use super::exchange::{Outgoing, Question};
use super::items::failure_of;
use crate::command::Value;
use crate::link::{Ask, MenuItem};
use crate::script::context::remember_secret;
use crate::script::value::Failure;
use crate::script::vm::ApiCall;
use crate::session::Answer;
use crate::task::{channel, race};
use crate::text::Text;

impl AsyncContext {
    /// Asks for a line of text, as `shell.ask` does. `--answer` answers it where nobody can.
    ///
    /// ```
    /// # use moonshell::{Command, Shell};
    /// let join = Command::new("join").run_async(|call| {
    ///     let context = call.context()?;
    ///     Ok(async move {
    ///         let (name, password) = (context.ask("Name?").await?, context.ask_secret("Password?").await?);
    ///         let team = context.select("Team?", ["red", "blue"]).await?;
    ///         Ok((name, password.len(), team, context.confirm("Sure?").await?))
    ///     })
    /// });
    /// let outcome = Shell::builder().command(join).build()?.eval("join --answer Ann --answer xyz --answer blue --yes");
    /// assert_eq!(outcome.output(), "Ann\n3\n1\ntrue\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no answer comes, or the command is cancelled. So do the other questions.
    pub fn ask(&self, question: impl Into<Text>) -> impl Future<Output = Result<String, Failure>> + Send + '_ {
        self.ask_for_text(Ask { question: question.into(), ..Ask::default() })
    }

    /// Like [`ask`](Self::ask), but the answer is not shown, and is kept out of logs and errors.
    pub fn ask_secret(&self, question: impl Into<Text>) -> impl Future<Output = Result<String, Failure>> + Send + '_ {
        self.ask_for_text(Ask { question: question.into(), secret: true, ..Ask::default() })
    }

    /// Asks for yes or no, as `shell.confirm` does. [`ask`](Self::ask) has an example.
    pub fn confirm(&self, question: impl Into<Text>) -> impl Future<Output = Result<bool, Failure>> + Send + '_ {
        let question = question.into();
        self.question(async move |call| call.asker().confirm(question, None).await)
    }

    /// Shows a menu, as `shell.select` does, and gives the position of the choice. [`ask`](Self::ask) has an example.
    pub fn select(
        &self,
        question: impl Into<Text>,
        choices: impl IntoIterator<Item = impl Into<Text>>,
    ) -> impl Future<Output = Result<usize, Failure>> + Send + '_ {
        let question = question.into();
        let items: Vec<_> =
            choices.into_iter().map(|label| MenuItem { label: label.into(), ..MenuItem::default() }).collect();
        self.question(async move |call| {
            let nothing = format!("there is nothing to pick for \"{question}\"");
            let picked = if items.is_empty() { Vec::new() } else { call.asker().menu(question, items, false).await? };
            picked.first().copied().ok_or(nothing)
        })
    }

    fn ask_for_text(&self, ask: Ask) -> impl Future<Output = Result<String, Failure>> + Send + '_ {
        self.question(async move |call| match call.asker().ask(ask.clone()).await? {
            Answer::Typed(text) | Answer::Scripted(text) => {
                if ask.secret {
                    remember_secret(call.context(), &Value::Text(text.clone()));
                }
                Ok(text)
            }
            Answer::None => Err(call.asker().unanswered(&ask.question)),
        })
    }

    /// Runs `ask` on the shell's thread. Dropping the future withdraws the question.
    async fn question<T: Send + 'static>(
        &self,
        ask: impl AsyncFnOnce(&ApiCall) -> Result<T, String> + Send + 'static,
    ) -> Result<T, Failure> {
        let ((report, answer), (_still_wanted, unwanted)) = (channel(), channel::<()>());
        let question: Question = Box::new(move |call| {
            Box::pin(race(async move { _ = unwanted.receive().await }, async move {
                let answer = call.cancel().guard(ask(call)).await;
                report.send(answer.map_err(|reason| failure_of(reason.into())).and_then(|answer| Ok(answer?)));
            }))
        });
        self.0.change(|state| match state.stopped() {
            Some(failure) => Err(failure),
            None => {
                state.outgoing.push(Outgoing::Question(question));
                Ok(())
            }
        })?;
        answer.receive().await.unwrap_or_else(|| Err(Failure::new("the command has ended")))
    }
}
