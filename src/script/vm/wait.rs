//! What a function of the API waits for: after a yield if the script can give way, and otherwise on the spot.

use std::future::poll_fn;
use std::task::Poll;
use std::time::{Duration, Instant};

use mlua::MultiValue;

use super::frame::{Frame, Wait};
use super::raise::Raise;
use crate::script::context::{CommandInput, Output};
use crate::task::{Executor, Siblings, poll_siblings, race};

/// How long a command blocks before the later ones of its pipeline run inside it. Those could not block to read.
const READERS_PATIENCE: Duration = Duration::from_millis(100);

const DEADLOCK: &str = "cannot wait here: this command and another of the pipeline are both inside a callback of a C \
                        function, such as gsub or table.sort";

const OVERFULL: &str = "the next command of the pipeline is too far behind, and cannot be waited for inside a callback \
                        of a C function";

impl Wait {
    pub(in crate::script) async fn finish(self, frame: &Frame) -> Result<MultiValue, Raise> {
        frame.context().flush_file();
        match self.cleans_up {
            true => self.future.await,
            false => frame.cancel().guard(self.future).await.unwrap_or_else(|reason| Err(Raise::Cancel(reason))),
        }
    }

    /// Keeps others waiting as a busy script does. Urgent requests and the rest of its pipeline go on.
    pub(super) fn block(self, frame: &Frame, executor: &Executor) -> Result<MultiValue, Raise> {
        let since = frame.blocked_since.get().unwrap_or_else(Instant::now);
        frame.blocked_since.set(Some(since));
        let siblings = || if since.elapsed() < READERS_PATIENCE { Siblings::Earlier } else { Siblings::All };
        let can_be_dropped = !self.cleans_up;
        let lacks_input = || matches!(&frame.context().input, CommandInput::Pipe(pipe) if pipe.is_awaited());
        let pipeline = poll_fn(|_| match !poll_siblings(siblings()) && can_be_dropped && lacks_input() {
            true => Poll::Ready(Err(DEADLOCK.to_owned().into())),
            false => Poll::Pending,
        });
        let attend = || {
            frame.heed_interrupter();
            frame.serve_urgent();
        };
        let block = || executor.block_on(race(self.finish(frame), pipeline), attend);
        let Output::Pipe(pipe) = &frame.context().output else { return block() };
        let result = pipe.without_waiting(block);
        if siblings() == Siblings::All || pipe.is_overfull() {
            poll_siblings(Siblings::All);
        }
        if pipe.is_overfull() { Err(OVERFULL.to_owned().into()) } else { result }
    }
}
