//! A Unix pseudo-terminal.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, BorrowedFd};

use portable_pty::PtyPair;

pub struct Pty {
    pub pair: PtyPair,
    master: File,
}

impl Pty {
    pub fn new(pair: PtyPair) -> Self {
        // SAFETY: `pair` keeps the descriptor open while it is copied.
        let master = unsafe { BorrowedFd::borrow_raw(pair.master.as_raw_fd().unwrap()) }.try_clone_to_owned().unwrap();
        // SAFETY: the descriptor is open, and this request takes one integer.
        unsafe { libc::fcntl(master.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) };
        Self { pair, master: master.into() }
    }

    /// Some of what the program has written, after waiting up to `millis` for it.
    pub fn read(&mut self, millis: i32) -> Vec<u8> {
        let mut polled = libc::pollfd { fd: self.master.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`.
        unsafe { libc::poll(&mut polled, 1, millis) };
        let (mut written, mut buffer) = (Vec::new(), [0; 4096]);
        for _ in 0..16 {
            let Ok(length @ 1..) = self.master.read(&mut buffer) else { break };
            written.extend_from_slice(&buffer[..length]);
        }
        written
    }

    pub fn write(&mut self, keys: &[u8]) -> io::Result<usize> {
        self.master.write(keys)
    }

    pub fn line_settings(&self) -> Option<String> {
        self.pair.master.get_termios().map(|settings| format!("{settings:?}"))
    }
}
