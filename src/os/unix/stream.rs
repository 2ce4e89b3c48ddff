//! The standard streams, without the locks and buffers of `std::io`, which a blocked thread would keep from the rest.

use std::io::{self, ErrorKind, IsTerminal};
use std::os::fd::{AsRawFd, BorrowedFd};
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::io::Errno;

use super::poll::{PollFlags, is_ready};

/// A stream that stays open for as long as the process lives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RawStream(pub(super) BorrowedFd<'static>);

pub(crate) const STDIN: RawStream = RawStream(rustix::stdio::stdin());
pub(crate) const STDOUT: RawStream = RawStream(rustix::stdio::stdout());
pub(crate) const STDERR: RawStream = RawStream(rustix::stdio::stderr());

/// Gives standard input and output to the caller alone. For all other code, and for programs, standard input is empty
/// from now on, and standard output is standard error.
#[cfg(feature = "cli")]
pub(crate) fn reserve() -> io::Result<(RawStream, RawStream)> {
    use std::os::fd::{AsFd, OwnedFd};
    let copy = |stream: RawStream| {
        let kept: &'static OwnedFd = Box::leak(Box::new(stream.0.try_clone_to_owned()?));
        io::Result::Ok(RawStream(kept.as_fd()))
    };
    let reserved = (copy(STDIN)?, copy(STDOUT)?);
    rustix::stdio::dup2_stdin(std::fs::File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(STDERR.0)?;
    Ok(reserved)
}

impl io::Read for RawStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Self::read(*self, buffer)
    }
}

impl PartialEq for RawStream {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_raw_fd() == other.0.as_raw_fd()
    }
}

impl RawStream {
    pub fn is_terminal(self) -> bool {
        self.0.is_terminal()
    }

    /// Waits for some bytes, even if another process has made the stream non-blocking.
    pub fn read(self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match rustix::io::read(self.0, &mut *buffer) {
                Err(Errno::AGAIN) => _ = is_ready(self.0, PollFlags::IN, None),
                Err(Errno::INTR) => {}
                result => return Ok(result?),
            }
        }
    }

    /// Once `give_up` is set, a write that is [unblocked](super::unblock) fails with `Interrupted`.
    pub fn write_all(self, mut bytes: &[u8], give_up: &AtomicBool) -> io::Result<()> {
        while !bytes.is_empty() {
            match rustix::io::write(self.0, bytes) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(written) => bytes = &bytes[written..],
                Err(Errno::AGAIN) if is_ready(self.0, PollFlags::OUT, None) => continue,
                Err(Errno::AGAIN | Errno::INTR) => {}
                Err(error) => return Err(error.into()),
            }
            if !bytes.is_empty() && give_up.load(Ordering::SeqCst) {
                return Err(ErrorKind::Interrupted.into());
            }
        }
        Ok(())
    }
}
