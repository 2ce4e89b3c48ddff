//! Collects a run's output in place of its session.

use std::cell::{Cell, RefCell};

use crate::data::MAX_HELD;
use crate::link::Stream;
use crate::session::{Chunk, FailedTasks};
use crate::text::Text;

/// Collects both streams of one run, for a host.
#[derive(Default)]
pub(crate) struct Capture {
    /// Standard output, standard error, and both in the order they were written.
    texts: RefCell<[Text; 3]>,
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

    /// Whatever the run's jobs and timers write after this goes to the session.
    pub fn take(&self) -> [Text; 3] {
        self.taken.set(true);
        self.texts.take()
    }

    pub(super) fn write(&self, stream: Stream, chunk: Chunk) -> Result<(), String> {
        let text = if self.is_escaped { chunk.to_escaped_text() } else { chunk.to_text() };
        let mut texts = self.texts.borrow_mut();
        let own = &mut texts[usize::from(stream == Stream::Stderr)];
        if own.plain().len() + text.plain().len() > MAX_HELD {
            return Err("the captured output is larger than the limit of 256 MiB".into());
        }
        own.append(&text);
        texts[2].append(&text);
        Ok(())
    }
}
