//! A program on a pseudo-terminal that answers its queries as a real terminal does.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::null_mut;

use crate::measure::milliseconds;

/// How every contender's prompt ends.
pub const PROMPT: &str = "$";

/// Without these answers reedline waits for two seconds.
const QUERIES: [(&str, &str); 2] = [("\x1b[6n", "\x1b[1;1R"), ("\x1b[c", "\x1b[?6c")];

pub struct Pty {
    master: File,
    pub child: Child,
    unseen: String,
    /// The milliseconds from the start of the process to its first prompt.
    pub first_prompt: f64,
}

impl Pty {
    pub fn start(mut command: Command) -> Self {
        let (mut master, mut slave) = (0, 0);
        let mut size = libc::winsize { ws_row: 40, ws_col: 120, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are to live locals, and the two new descriptors get one owner each. The closure makes
        // only calls that are allowed between `fork` and `exec`.
        let (master, slave) = unsafe {
            assert_eq!(libc::openpty(&mut master, &mut slave, null_mut(), null_mut(), &raw mut size), 0);
            libc::fcntl(master, libc::F_SETFD, libc::FD_CLOEXEC);
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
            (File::from_raw_fd(master), File::from_raw_fd(slave))
        };
        command.stdin(slave.try_clone().unwrap()).stdout(slave.try_clone().unwrap()).stderr(slave);
        let began = std::time::Instant::now();
        let child = command.env("TERM", "xterm-256color").spawn().unwrap();
        let mut pty = Self { master, child, unseen: String::new(), first_prompt: 0.0 };
        pty.until(PROMPT);
        pty.first_prompt = began.elapsed().as_secs_f64() * 1e3;
        pty
    }

    /// False if nothing came in time.
    fn read(&mut self, milliseconds: i32) -> bool {
        let mut polled = libc::pollfd { fd: self.master.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`.
        if unsafe { libc::poll(&mut polled, 1, milliseconds) } < 1 {
            return false;
        }
        let mut buffer = [0; 16 << 10];
        let length = self.master.read(&mut buffer).unwrap();
        let text = String::from_utf8_lossy(&buffer[..length]);
        for (query, answer) in QUERIES {
            text.matches(query).for_each(|_| self.send(answer));
        }
        self.unseen += &text;
        true
    }

    pub fn send(&mut self, keys: &str) {
        self.master.write_all(keys.as_bytes()).unwrap();
    }

    pub fn until(&mut self, text: &str) {
        while !self.unseen.contains(text) {
            assert!(self.read(60_000), "no {text:?} in {:?}", self.unseen);
        }
        self.unseen = self.unseen.split_once(text).unwrap().1.to_owned();
    }

    /// Waits until the program has been quiet for a moment.
    pub fn settle(&mut self, milliseconds: i32) {
        while self.read(milliseconds) {}
        self.unseen.clear();
    }

    /// The milliseconds from sending `keys` until all of `expected` have appeared, in order.
    pub fn time(&mut self, keys: &str, expected: &[&str]) -> f64 {
        milliseconds(|| {
            self.send(keys);
            expected.iter().for_each(|text| self.until(text));
        })
    }

    /// Types a letter that is in no prompt or escape code, and takes it back.
    pub fn key_to_echo(&mut self, quiet: i32) -> f64 {
        self.settle(quiet);
        let echo = self.time("z", &["z"]);
        self.settle(quiet);
        self.send("\x7f");
        self.settle(quiet);
        echo
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
