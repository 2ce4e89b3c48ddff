//! The standard streams, without the locks and buffers of `std::io`, which a blocked thread would keep from the rest.

use std::io::{self, ErrorKind};
use std::os::fd::{AsRawFd, RawFd};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RawStream(pub(super) RawFd);

pub(crate) const STDIN: RawStream = RawStream(libc::STDIN_FILENO);
pub(crate) const STDOUT: RawStream = RawStream(libc::STDOUT_FILENO);
pub(crate) const STDERR: RawStream = RawStream(libc::STDERR_FILENO);

impl RawStream {
    pub fn is_terminal(self) -> bool {
        // SAFETY: `isatty` accepts any number.
        unsafe { libc::isatty(self.0) == 1 }
    }

    /// Columns and rows, or zeros where they are unknown.
    pub fn size(self) -> (u16, u16) {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: this request writes one `winsize`, or nothing if it fails.
        unsafe { libc::ioctl(self.0, libc::TIOCGWINSZ, &mut size) };
        (size.ws_col, size.ws_row)
    }

    /// The foreground process group, if this is the process's controlling terminal.
    pub(super) fn foreground(self) -> Option<libc::pid_t> {
        // SAFETY: `tcgetpgrp` accepts any number.
        Some(unsafe { libc::tcgetpgrp(self.0) }).filter(|group| *group > 0)
    }

    /// Whether this is the controlling terminal, and this process's job has it.
    pub fn is_in_foreground(self) -> bool {
        self.foreground().is_some() && !self.is_in_background()
    }

    /// Whether another job has this terminal.
    pub fn is_in_background(self) -> bool {
        // SAFETY: `getpgrp` has no preconditions.
        self.foreground().is_some_and(|group| group != unsafe { libc::getpgrp() })
    }

    /// Makes room in a terminal that is stopped by Ctrl-S or that nobody reads, at the cost of what it holds.
    pub fn discard_blocked_output(self) {
        if self.is_terminal()
            && !self.is_in_background()
            && poll([(self, libc::POLLOUT)], Some(Duration::ZERO)) == [false]
        {
            // SAFETY: these accept any number.
            unsafe {
                libc::tcflush(self.0, libc::TCOFLUSH);
                libc::tcflow(self.0, libc::TCOOFF);
                libc::tcflow(self.0, libc::TCOON);
            }
        }
    }

    /// Waits for some bytes, even if another process has made the stream non-blocking.
    pub fn read(self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            // SAFETY: the pointer and the length are those of one slice.
            match checked(unsafe { libc::read(self.0, buffer.as_mut_ptr().cast(), buffer.len()) }) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => drop(poll([(self, libc::POLLIN)], None)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }

    /// Once `give_up` is set, a write that a is [unblocked](super::unblock) fails with `Interrupted`.
    pub fn write_all(self, mut bytes: &[u8], give_up: &AtomicBool) -> io::Result<()> {
        while !bytes.is_empty() {
            // SAFETY: the pointer and the length are those of one slice.
            match checked(unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) }) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(written) => bytes = &bytes[written..],
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    if poll([(self, libc::POLLOUT)], None) == [true] {
                        continue;
                    }
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
            if !bytes.is_empty() && give_up.load(Ordering::SeqCst) {
                return Err(ErrorKind::Interrupted.into());
            }
        }
        Ok(())
    }
}

fn checked(result: isize) -> io::Result<usize> {
    usize::try_from(result).map_err(|_| io::Error::last_os_error())
}

/// Which descriptors are ready, or broken. None is after a timeout or a signal.
pub(super) fn poll<const N: usize>(wanted: [(RawStream, i16); N], timeout: Option<Duration>) -> [bool; N] {
    let mut polled = wanted.map(|(descriptor, events)| libc::pollfd { fd: descriptor.0, events, revents: 0 });
    let millis = timeout.map_or(-1, |timeout| timeout.as_micros().div_ceil(1000).try_into().unwrap_or(i32::MAX));
    // SAFETY: the pointer and the length are those of one array.
    unsafe { libc::poll(polled.as_mut_ptr(), N as libc::nfds_t, millis) };
    polled.map(|entry| entry.revents != 0)
}

pub(super) fn set_nonblocking(pipe: &impl AsRawFd) {
    // SAFETY: the descriptor is open, and this request takes one integer.
    unsafe { libc::fcntl(pipe.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) };
}
