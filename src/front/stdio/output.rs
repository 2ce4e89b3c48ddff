//! Writes a session's output, in few and large pieces.

use std::io::ErrorKind;
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::Lifecycle;
use crate::link::{Ending, Event, Stream};
use crate::os::stream::{STDERR, STDOUT};

/// What a shell reports for a program that SIGPIPE ended.
const CLOSED_PIPE: i32 = 141;

/// A failure on standard output ends the run. One on standard error has nowhere to be reported.
pub(crate) fn write(lifecycle: &Lifecycle, stream: Stream, bytes: &[u8]) {
    if stream == Stream::Stderr {
        let _ = STDERR.write_all(bytes, &lifecycle.impatient);
    } else if !lifecycle.broken.load(Ordering::Relaxed)
        && let Err(error) = STDOUT.write_all(bytes, &lifecycle.impatient)
    {
        lifecycle.broken.store(true, Ordering::Relaxed);
        match error.kind() {
            ErrorKind::Interrupted => {}
            ErrorKind::BrokenPipe => lifecycle.terminate(Ending::Finished(CLOSED_PIPE)),
            _ => {
                lifecycle.terminate(Ending::Finished(1));
                write(
                    lifecycle,
                    Stream::Stderr,
                    format!("error: cannot write to standard output: {error}\n").as_bytes(),
                );
            }
        }
    }
}

/// The engine merges output while nobody receives, so a front that keeps up with a stream does better to lag a little.
#[derive(Default)]
pub(crate) struct Pace {
    /// The stream of the latest small pieces, and how many came in a row.
    streak: Option<(Stream, u32)>,
}

#[must_use]
pub(crate) struct Pause(bool);

impl Pace {
    const SMALL: usize = 16 << 10;
    const STREAK: u32 = 4;

    /// Two pieces for one stream show that the engine had no backlog: it would have merged them.
    pub fn after(&mut self, event: &Event) -> Pause {
        self.streak = match event {
            Event::Output { stream, bytes } if bytes.len() < Self::SMALL => {
                let before = self.streak.filter(|(last, _)| last == stream).map_or(0, |(_, count)| count);
                Some((*stream, before.saturating_add(1)))
            }
            _ => None,
        };
        Pause(self.streak.is_some_and(|(_, count)| count > Self::STREAK))
    }
}

impl Pause {
    pub fn take(self) {
        if self.0 {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}
