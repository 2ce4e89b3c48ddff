//! Waiting for descriptors.

use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

pub(super) use rustix::event::PollFlags;
use rustix::event::{PollFd, Timespec};
use rustix::fs::{OFlags, fcntl_setfl};

/// Systems that count in milliseconds refuse more.
const LONGEST_WAIT: Duration = Duration::from_millis(i32::MAX as u64);

/// Which descriptors are ready, or broken. None is after a timeout or a signal.
pub(super) fn poll<const N: usize>(wanted: [(BorrowedFd, PollFlags); N], timeout: Option<Duration>) -> [bool; N] {
    let mut polled = wanted.map(|(descriptor, events)| PollFd::from_borrowed_fd(descriptor, events));
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout.min(LONGEST_WAIT)).ok());
    let _ = rustix::event::poll(&mut polled, timeout.as_ref());
    polled.map(|entry| !entry.revents().is_empty())
}

/// [`poll`] for one descriptor.
pub(super) fn is_ready(descriptor: impl AsFd, events: PollFlags, timeout: Option<Duration>) -> bool {
    poll([(descriptor.as_fd(), events)], timeout) == [true]
}

pub(super) fn set_nonblocking(pipe: impl AsFd) {
    let _ = fcntl_setfl(pipe, OFlags::NONBLOCK);
}

/// Those of `numbers` that are open descriptors. One `poll` finds them far sooner than a listing of /dev/fd.
#[cfg(feature = "terminal")]
pub(super) fn open_among(numbers: impl Iterator<Item = i32>) -> std::io::Result<Vec<i32>> {
    // rustix polls only descriptors that are known to be open.
    let mut polled: Vec<_> = numbers.map(|fd| libc::pollfd { fd, events: 0, revents: 0 }).collect();
    // SAFETY: the pointer and the length are those of one vector.
    if unsafe { libc::poll(polled.as_mut_ptr(), polled.len() as libc::nfds_t, 0) } < 0 {
        return Err(std::io::Error::last_os_error());
    }
    Ok(polled.iter().filter(|entry| entry.revents & libc::POLLNVAL == 0).map(|entry| entry.fd).collect())
}
