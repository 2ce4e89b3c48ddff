//! What the future of an async command holds, to write, read and ask from any thread.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_lite::{Stream, StreamExt};
use serde::Serialize;

use super::call::Call;
use super::exchange::{Exchange, MOST_QUEUED, Outgoing, State};
use super::items::{Written, reader_left};
use crate::script::value::Failure;
use crate::text::Text;

/// An async command's output, input and user: `Send`, `Sync` and cheap to clone, so tasks that it spawns can have one.
/// It comes from [`Call::context`], and its methods fail once the command has ended.
///
/// ```
/// use moonshell::{Command, Shell};
///
/// let rows = Command::new("rows").run(|_| Ok([1, 2]));
/// let double = Command::new("double").run_async(|call| {
///     let context = call.context()?;
///     Ok(async move {
///         context.print("doubled").await?;
///         let mut input = context.input();
///         while let Some(item) = input.next().await {
///             context.emit(item?.as_i64().ok_or("not a number")? * 2).await?;
///         }
///         Ok(())
///     })
/// });
/// let mut shell = Shell::builder().command(rows).command(double).build()?;
/// assert_eq!(shell.eval("rows | double").output(), "doubled\n2\n4\n");
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone)]
pub struct AsyncContext(pub(super) Arc<Exchange>);

/// The [`Stream`] of an async command's input, from [`AsyncContext::input`], which has an example.
pub struct InputStream(Arc<Exchange>, bool);

impl Call<'_> {
    /// The context for the future of [`Command::run_async`](crate::Command::run_async). [`AsyncContext`] has an example.
    ///
    /// # Errors
    /// In any other kind of handler.
    pub fn context(&self) -> Result<AsyncContext, Failure> {
        let exchange = self.exchange.ok_or("only a handler of Command::run_async has a context")?;
        Ok(AsyncContext(exchange.get_or_init(Arc::default).clone()))
    }
}

impl AsyncContext {
    /// Prints a line, and waits while the reader is behind.
    ///
    /// # Errors
    /// If the reader has left.
    pub fn print(&self, line: impl Into<Text>) -> impl Future<Output = Result<(), Failure>> + Send + '_ {
        self.write(Ok(Written::line(line.into())), |state| {
            state.is_unread.then(reader_left).or_else(|| state.end.clone())
        })
    }

    /// Passes an item on, as [`Call::emit`] does, and waits while the reader is behind.
    ///
    /// # Errors
    /// If the reader has left, the command is cancelled, or the item cannot be serialized.
    pub fn emit<T: Serialize>(&self, item: T) -> impl Future<Output = Result<(), Failure>> + Send + use<'_, T> {
        self.write(Written::item(&item), State::stopped)
    }

    async fn write(
        &self,
        written: Result<Written, Failure>,
        refusal: fn(&State) -> Option<Failure>,
    ) -> Result<(), Failure> {
        let mut written = Some(written?);
        let queue = |state: &mut State| match refusal(state) {
            Some(failure) => Some(Err(failure)),
            None => written.take_if(|_| state.outgoing_weight < MOST_QUEUED).map(|written| {
                state.outgoing_weight += written.weight();
                state.outgoing.push(Outgoing::Written(written));
                Ok(())
            }),
        };
        self.0.until(queue).await
    }

    /// The items of [`Call::input`], as a stream. Each goes to only one of several streams.
    pub fn input(&self) -> InputStream {
        InputStream(self.0.clone(), false)
    }

    /// Waits until the command should stop: it was cancelled or has timed out, its reader has left, or it has ended.
    ///
    /// A cancel drops the handler's future at once. If this has been awaited, the future gets the grace period to end.
    ///
    /// ```
    /// # use moonshell::{Command, Shell};
    /// let hold = Command::new("hold").run_async(|call| {
    ///     let context = call.context()?;
    ///     Ok(async move {
    ///         context.cancelled().await;
    ///         context.print("released").await
    ///     })
    /// });
    /// let mut shell = Shell::builder().command(hold).timeout(std::time::Duration::from_millis(200)).build()?;
    /// assert_eq!(shell.eval("hold").output(), "released\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub async fn cancelled(&self) {
        self.0.change(|state| state.heeds_cancel = true);
        self.0.until(|state| state.stopped()).await;
    }
}

impl InputStream {
    /// The next item, or `None` at the end and after an error. Nothing is lost if the future is dropped.
    pub async fn next(&mut self) -> Option<Result<serde_json::Value, Failure>> {
        StreamExt::next(self).await
    }
}

impl Stream for InputStream {
    type Item = Result<serde_json::Value, Failure>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Self::Item>> {
        let Self(exchange, has_failed) = &mut *self;
        if *has_failed {
            return Poll::Ready(None);
        }
        let mut must_ask = false;
        let next = exchange.poll(context, |state| {
            let next = state.stopped().map(Err).or_else(|| state.incoming.pop_front());
            must_ask = !state.wants_input;
            (next.is_some() || state.has_read_all).then_some(next)
        });
        if next.is_pending() && must_ask {
            exchange.change(|state| state.wants_input = true);
        }
        *has_failed = matches!(next, Poll::Ready(Some(Err(_))));
        next
    }
}
