//! One end of a connection, for any number of threads.

use std::io::{self, Read};
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::time::Duration;

use rustix::io::Errno;
use rustix::net::SendFlags;

use crate::os::unix::poll::{PollFlags, is_ready};

pub(crate) struct Socket(pub(super) UnixStream);

impl Socket {
    #[cfg(feature = "cli")]
    pub fn try_clone(&self) -> io::Result<Self> {
        self.0.try_clone().map(Self)
    }

    /// Sends as much as the socket takes, which without `wait` may be nothing. It raises no SIGPIPE in a host.
    pub fn send(&self, bytes: &[u8], wait: bool) -> io::Result<usize> {
        // rustix has no name for this flag on macOS.
        let mut flags = SendFlags::from_bits_retain(libc::MSG_NOSIGNAL.cast_unsigned());
        flags.set(SendFlags::DONTWAIT, !wait);
        match rustix::net::send(&self.0, bytes, flags) {
            Err(Errno::AGAIN | Errno::INTR) => Ok(0),
            result => Ok(result?),
        }
    }

    /// Reads end with what has arrived, while sending goes on.
    pub fn stop_reading(&self) {
        _ = self.0.shutdown(Shutdown::Read);
    }

    /// Hangs up, and frees every thread that waits. What has arrived can still be read.
    pub fn disconnect(&self) {
        _ = self.0.shutdown(Shutdown::Both);
    }

    /// Whether nothing can pass either way any more, as opposed to a peer that has only stopped sending.
    pub fn has_hung_up(&self) -> bool {
        is_ready(&self.0, PollFlags::empty(), Some(Duration::ZERO))
    }

    pub fn await_hang_up(&self) {
        while !is_ready(&self.0, PollFlags::empty(), None) {}
    }

    #[cfg(feature = "cli")]
    pub fn await_message(&self, timeout: Duration) -> bool {
        is_ready(&self.0, PollFlags::IN, Some(timeout))
    }
}

impl Read for &Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&self.0).read(buffer)
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}
