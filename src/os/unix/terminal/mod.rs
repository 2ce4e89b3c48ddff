//! A terminal's line settings, and waiting for its keys.

mod snapshot;

pub(crate) use snapshot::TerminalSnapshot;

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Write};
use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, Once, OnceLock, PoisonError};
use std::time::Duration;

use crate::os::unix::stream::{RawStream, STDIN, poll, set_nonblocking};

/// The settings of the terminal on standard input.
#[derive(Clone, Copy)]
pub(crate) struct Settings(libc::termios);

impl Settings {
    pub fn current() -> Option<Self> {
        let mut termios = MaybeUninit::uninit();
        // SAFETY: the struct is read only if `tcgetattr` has filled it.
        unsafe { (libc::tcgetattr(STDIN.0, termios.as_mut_ptr()) == 0).then(|| Self(termios.assume_init())) }
    }

    /// Keeps what has been typed ahead.
    pub fn apply(&self) {
        // SAFETY: the struct came from `tcgetattr`.
        unsafe { libc::tcsetattr(STDIN.0, libc::TCSANOW, &self.0) };
    }

    /// Bytes wait as they were typed, unseen. Ctrl-C and Ctrl-Z still send their signals.
    pub fn quiet(mut self) -> Self {
        self.0.c_lflag &= !(libc::ECHO | libc::ECHONL | libc::ICANON);
        (self.0.c_cc[libc::VMIN], self.0.c_cc[libc::VTIME]) = (1, 0);
        self
    }

    /// Enter, Ctrl-S, Ctrl-Q and Ctrl-V arrive as themselves.
    pub fn untranslated(mut self) -> Self {
        self.0.c_iflag &= !(libc::ICRNL | libc::IXON);
        self.0.c_lflag &= !libc::IEXTEN;
        self
    }

    /// Ctrl-C and Ctrl-Z arrive as keys, in order with the others.
    pub fn without_signals(mut self) -> Self {
        self.0.c_lflag &= !libc::ISIG;
        self
    }

    pub fn echoes(&self) -> bool {
        self.0.c_lflag & libc::ECHO != 0
    }

    /// Whether input comes in whole lines, as it does unless a program reads single keys.
    pub fn reads_lines(&self) -> bool {
        self.0.c_lflag & libc::ICANON != 0
    }
}

/// The terminal on standard input, open for writing, which standard input itself need not be.
pub(crate) fn stdin_terminal() -> Option<RawStream> {
    static TERMINAL: OnceLock<Option<File>> = OnceLock::new();
    let open = || STDIN.is_controlling_terminal().then(|| File::options().write(true).open("/dev/tty").ok())?;
    TERMINAL.get_or_init(open).as_ref().map(|file| RawStream(file.as_raw_fd()))
}

impl RawStream {
    pub fn is_controlling_terminal(self) -> bool {
        self.foreground().is_some()
    }

    pub fn is_same_terminal(self, other: Self) -> bool {
        let device = |descriptor: Self| {
            let mut status = MaybeUninit::uninit();
            // SAFETY: the struct is read only if `fstat` has filled it.
            unsafe { (libc::fstat(descriptor.0, status.as_mut_ptr()) == 0).then(|| status.assume_init().st_rdev) }
        };
        let controlling = || self.is_controlling_terminal() && other.is_controlling_terminal();
        self == other || (self.is_terminal() && (device(self) == device(other) || controlling()))
    }

    pub fn is_readable_within(self, timeout: Duration) -> bool {
        poll([(self, libc::POLLIN)], Some(timeout)) == [true]
    }
}

/// Whether new descriptors will have numbers that `select` takes, even if other threads open some meanwhile.
pub(crate) fn has_low_descriptors() -> bool {
    const WATCHED: usize = 256;
    let highest = |index| libc::pollfd { fd: (libc::FD_SETSIZE - 1 - index) as i32, events: 0, revents: 0 };
    let mut polled: [_; WATCHED] = std::array::from_fn(highest);
    // SAFETY: the pointer and the length are those of one array.
    let failed = unsafe { libc::poll(polled.as_mut_ptr(), WATCHED as libc::nfds_t, 0) } < 0;
    // The list is refused as invalid where the process may not even have that many.
    let is_limited = failed && io::Error::last_os_error().kind() == io::ErrorKind::InvalidInput;
    is_limited || polled.iter().filter(|entry| entry.revents & libc::POLLNVAL != 0).count() > WATCHED / 2
}

/// What puts the terminal right: its settings, and the bytes to write where.
pub(crate) type Restoration = (Settings, RawStream, String);

static RESTORATION: Mutex<Option<Restoration>> = Mutex::new(None);

/// Covers a process that exits while a front still runs on another thread.
pub(crate) fn restore_at_exit(restoration: Option<Restoration>) {
    extern "C" fn at_exit() {
        if let Some((settings, device, reset)) =
            RESTORATION.try_lock().ok().and_then(|mut restoration| restoration.take())
            && !STDIN.is_in_background()
        {
            settings.apply();
            let _ = device.write_all(reset.as_bytes(), &AtomicBool::new(true));
        }
    }
    static REGISTERED: Once = Once::new();
    // SAFETY: the function does not unwind, and uses only statics.
    REGISTERED.call_once(|| _ = unsafe { libc::atexit(at_exit) });
    *RESTORATION.lock().unwrap_or_else(PoisonError::into_inner) = restoration;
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
        // `poll` skips a negative descriptor.
        let (keys, pipe) = (if for_keys { STDIN } else { RawStream(-1) }, RawStream(self.0.as_raw_fd()));
        let [typed, woken] = poll([(keys, libc::POLLIN), (pipe, libc::POLLIN)], timeout);
        if woken {
            let _ = pipe.read(&mut [0; 256]);
        }
        typed && !woken
    }
}
