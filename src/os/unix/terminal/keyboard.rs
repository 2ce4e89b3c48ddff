//! The terminal on standard input, and waiting for its keys.

use std::fs::File;
use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::os::fd::AsFd;
use std::sync::OnceLock;
use std::time::Duration;

use crate::os::unix::poll::{PollFlags, is_ready, open_among, poll, set_nonblocking};
use crate::os::unix::stream::{RawStream, STDIN};

/// What Ctrl-V pastes: nothing, since a terminal does its own pasting.
pub(crate) const CLIPBOARD: Option<fn() -> String> = None;

/// The terminal on standard input, open for writing, which standard input itself need not be.
pub(crate) fn stdin_terminal() -> Option<RawStream> {
    static TERMINAL: OnceLock<Option<File>> = OnceLock::new();
    let open = || STDIN.is_controlling_terminal().then(|| File::options().write(true).open("/dev/tty").ok())?;
    TERMINAL.get_or_init(open).as_ref().map(|file| RawStream(file.as_fd()))
}

/// Whether new descriptors will have numbers that `select` takes, even if other threads open some meanwhile.
pub(crate) fn has_low_descriptors() -> bool {
    const WATCHED: usize = 256;
    let highest = (libc::FD_SETSIZE - WATCHED) as i32..libc::FD_SETSIZE as i32;
    // This is asked before each prompt, and in most processes a sample settles it.
    if open_among(highest.clone().step_by(16)).is_ok_and(|open| open.is_empty()) {
        return true;
    }
    match open_among(highest) {
        Ok(open) => open.len() < WATCHED / 2,
        // The list is refused as invalid where the process may not even have that many.
        Err(error) => error.kind() == ErrorKind::InvalidInput,
    }
}

/// Lets one thread wait for a key or for another thread, whichever is first.
pub(crate) struct Waker(PipeReader, PipeWriter);

impl Waker {
    pub fn new() -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        set_nonblocking(&writer);
        Ok(Self(reader, writer))
    }

    pub fn wake(&self) {
        let _ = (&self.1).write(&[0]);
    }

    /// Whether a key can be read. It may return early for no reason.
    pub fn wait(&self, for_keys: bool, timeout: Option<Duration>) -> bool {
        let [typed, woken] = match for_keys {
            true => poll([(STDIN.0, PollFlags::IN), (self.0.as_fd(), PollFlags::IN)], timeout),
            false => [false, is_ready(&self.0, PollFlags::IN, timeout)],
        };
        if woken {
            let _ = (&self.0).read(&mut [0; 256]);
        }
        typed && !woken
    }
}
