//! Collects a run's output in place of its session.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::data::MAX_HELD;
use crate::link::{LiveOutput, Stream};
use crate::session::{Chunk, FailedTasks};
use crate::task::{LocalFuture, Watched};
use crate::text::Text;

const TOO_LARGE: &str = "the captured output is larger than the limit of 256 MiB";

/// Collects both streams of one run, for a host.
#[derive(Default)]
pub(crate) struct Capture {
    /// Standard output, standard error, and both in the order they were written.
    texts: RefCell<[Text; 3]>,
    /// Takes the place of the texts.
    live: Option<Arc<Watched<LiveOutput>>>,
    pub(super) taken: Cell<bool>,
    /// The texts are [escaped](crate::os::bytes), so that they lose no byte.
    is_escaped: bool,
    /// The status of the first of the run's tasks that failed.
    pub(in crate::script) failed_task: FailedTasks,
}

impl Capture {
    #[cfg(feature = "cli")]
    pub fn escaped() -> Self {
        Self { is_escaped: true, ..Self::default() }
    }

    pub fn live(output: Arc<Watched<LiveOutput>>) -> Self {
        Self { live: Some(output), ..Self::default() }
    }

    pub fn is_live(&self) -> bool {
        self.live.is_some()
    }

    /// What to wait for before writing more, if the host is behind.
    pub(super) fn backed_up(&self) -> Option<LocalFuture<'static, ()>> {
        let live = self.live.as_ref().filter(|live| !live.read(LiveOutput::has_room))?.clone();
        Some(Box::pin(async move { live.until(|live| live.has_room().then_some(())).await }))
    }

    /// Whatever the run's jobs and timers write after this goes to the session.
    pub fn take(&self) -> [Text; 3] {
        self.taken.set(true);
        self.texts.take()
    }

    pub(super) fn write(&self, stream: Stream, chunk: Chunk) -> Result<(), String> {
        let text = if self.is_escaped { chunk.to_escaped_text() } else { chunk.to_text() };
        if let Some(live) = &self.live {
            if live.read(LiveOutput::weight) > MAX_HELD {
                return Err(TOO_LARGE.into());
            }
            live.change(|live| live.push(stream, text));
            return Ok(());
        }
        let mut texts = self.texts.borrow_mut();
        let own = &mut texts[usize::from(stream == Stream::Stderr)];
        if own.plain().len() + text.plain().len() > MAX_HELD {
            return Err(TOO_LARGE.into());
        }
        own.append(&text);
        texts[2].append(&text);
        Ok(())
    }
}
