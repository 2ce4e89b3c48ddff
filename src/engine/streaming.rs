//! A host's run whose output it takes as it comes.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_lite::{Stream, StreamExt};

use super::outcome::{Outcome, Pending};
use super::sessions::SessionControl;
use crate::link::{self, Input, LiveOutput};
use crate::script::Capture;
use crate::task::{Reason, Watched};
use crate::text::Text;

/// The [`Stream`] of what a line writes, from [`Session::stream`](crate::Session::stream), which has an example.
///
/// The line waits while its output is not taken. Dropping this cancels it.
pub struct OutputStream {
    output: Arc<Watched<LiveOutput>>,
    pending: Pending,
}

/// Some of a line's output. It may hold several lines, or end in the middle of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// With its styles.
    pub text: Text,
    /// It was written to standard error.
    pub is_error: bool,
}

/// Ends the stream when it is dropped, as it is even if the shell ends first.
pub(super) struct LiveWriter(Arc<Watched<LiveOutput>>);

impl LiveWriter {
    pub fn capture(&self) -> Capture {
        Capture::live(self.0.clone())
    }
}

impl Drop for LiveWriter {
    fn drop(&mut self) {
        self.0.change(|output| output.is_closed = true);
    }
}

impl SessionControl {
    pub fn stream(self: &Arc<Self>, input: Input) -> OutputStream {
        let output = Arc::<Watched<LiveOutput>>::default();
        OutputStream { pending: self.submit_to(input, Some(LiveWriter(output.clone()))), output }
    }
}

impl OutputStream {
    /// The next piece, or `None` once the line has ended. Nothing is lost if the future is dropped.
    pub async fn next(&mut self) -> Option<Output> {
        StreamExt::next(self).await
    }

    /// Waits for the line to end, and drops the output that was not taken. The outcome holds no output and no value.
    pub async fn finish(mut self) -> Outcome {
        self.output.change(|output| output.is_closed = true);
        (&mut self.pending).await
    }
}

impl Stream for OutputStream {
    type Item = Output;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Output>> {
        self.output.poll(context, |output| match output.pop() {
            Some((stream, text)) => Some(Some(Output { text, is_error: stream == link::Stream::Stderr })),
            None => output.is_closed.then_some(None),
        })
    }
}

impl Drop for OutputStream {
    fn drop(&mut self) {
        self.output.change(|output| output.is_closed = true);
        if !self.pending.is_taken() {
            self.pending.cancel.request(Reason::Unwanted);
        }
    }
}
