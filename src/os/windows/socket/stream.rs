//! One end of a connected pipe, for any number of threads.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::ptr::null_mut;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use windows_sys::Win32::Foundation::ERROR_OPERATION_ABORTED;
use windows_sys::Win32::Storage::FileSystem::{ReadFile, WriteFile};
use windows_sys::Win32::System::Pipes::GetNamedPipeInfo;

use super::overlapped::{Event, finish};
use crate::os::windows::calls::has_code;

/// The most that one call moves.
const PIECE: usize = 32 << 10;

/// More than a peer that has hung up can have left in the pipe.
const READ_AHEAD: usize = 256 << 10;

pub(crate) struct Socket(Arc<Shared>);

struct Shared {
    /// The peer sees a hang-up once the last call has let go of the handle. `DisconnectNamedPipe` would be prompter,
    /// but discards what the peer has not read yet.
    pipe: Mutex<Option<Arc<OwnedHandle>>>,
    /// Taken from the pipe and not read yet. Locked for as long as a thread waits for more.
    arrived: Mutex<VecDeque<u8>>,
    /// How much can still be sent even if the peer has never read.
    sure_room: Mutex<usize>,
    reading_stopped: Event,
    disconnected: Event,
}

#[derive(PartialEq)]
enum Arrival {
    Bytes,
    Nothing,
    HangUp,
}

impl Socket {
    /// The pipe must have been opened for overlapped calls.
    pub(super) fn new(pipe: OwnedHandle) -> io::Result<Self> {
        let (mut outward, mut inward) = (0, 0);
        // SAFETY: the handle is open, and each pointer is null or to one number.
        unsafe { GetNamedPipeInfo(pipe.as_raw_handle(), null_mut(), &mut outward, &mut inward, null_mut()) };
        Ok(Self(Arc::new(Shared {
            pipe: Mutex::new(Some(Arc::new(pipe))),
            arrived: Mutex::default(),
            // A read that waits counts against the buffer too.
            sure_room: Mutex::new((outward.min(inward) as usize).saturating_sub(PIECE)),
            reading_stopped: Event::new()?,
            disconnected: Event::new()?,
        })))
    }

    #[cfg(feature = "cli")]
    pub fn try_clone(&self) -> io::Result<Self> {
        Ok(Self(self.0.clone()))
    }

    /// Sends as much as the pipe takes, which without `wait` may be nothing.
    ///
    /// Windows does not say how much room a pipe has, nor how much a cancelled write has sent. So without `wait`, only
    /// what is sure to fit is tried.
    pub fn send(&self, bytes: &[u8], wait: bool) -> io::Result<usize> {
        let pipe = self.0.pipe.lock().clone().ok_or(ErrorKind::BrokenPipe)?;
        let mut sure_room = self.0.sure_room.lock();
        let length = bytes.len().min(if wait { PIECE } else { *sure_room });
        *sure_room = sure_room.saturating_sub(length);
        drop(sure_room);
        if length == 0 {
            return Ok(0);
        }
        finish(&pipe, &self.0.disconnected, None, |call| {
            // SAFETY: the handle is open, and `bytes` has that length and outlives the call.
            unsafe { WriteFile(pipe.as_raw_handle(), bytes.as_ptr(), length as u32, null_mut(), call) }
        })
    }

    /// Reads end with what has arrived, while sending goes on.
    pub fn stop_reading(&self) {
        self.0.reading_stopped.set();
    }

    /// Hangs up, and frees every thread that waits. What has arrived can still be read.
    pub fn disconnect(&self) {
        self.0.reading_stopped.set();
        self.0.disconnected.set();
        let mut arrived = self.0.arrived.lock();
        self.read_ahead(&mut arrived);
        *self.0.pipe.lock() = None;
    }

    /// Whether nothing can pass either way any more. Only the thread that reads may ask.
    pub fn has_hung_up(&self) -> bool {
        self.read_ahead(&mut self.0.arrived.lock()) == Arrival::HangUp
    }

    /// A peer cannot close half of a pipe, so this has to wait only after `stop_reading`.
    pub fn await_hang_up(&self) {
        while !self.has_hung_up() && !self.0.disconnected.is_set_within(Duration::from_millis(50)) {}
    }

    #[cfg(feature = "cli")]
    pub fn await_message(&self, timeout: Duration) -> bool {
        let mut arrived = self.0.arrived.lock();
        !arrived.is_empty() || self.receive(&mut arrived, Some(timeout)) != Arrival::Nothing
    }

    /// A hang-up shows only behind all that was sent before it.
    fn read_ahead(&self, arrived: &mut VecDeque<u8>) -> Arrival {
        let mut last = Arrival::Bytes;
        while last == Arrival::Bytes && arrived.len() < READ_AHEAD {
            last = self.receive(arrived, Some(Duration::ZERO));
        }
        last
    }

    fn receive(&self, arrived: &mut VecDeque<u8>, timeout: Option<Duration>) -> Arrival {
        let Some(pipe) = self.0.pipe.lock().clone() else { return Arrival::HangUp };
        let mut piece = [0; PIECE];
        let received = finish(&pipe, &self.0.reading_stopped, timeout, |call| {
            // SAFETY: the handle is open, and `piece` has that length and outlives the call.
            unsafe { ReadFile(pipe.as_raw_handle(), piece.as_mut_ptr(), PIECE as u32, null_mut(), call) }
        });
        match received {
            Ok(length) => {
                arrived.extend(&piece[..length]);
                Arrival::Bytes
            }
            Err(error) if has_code(&error, ERROR_OPERATION_ABORTED) => Arrival::Nothing,
            Err(_) => Arrival::HangUp,
        }
    }
}

impl Read for &Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut arrived = self.0.arrived.lock();
        // A peer can write no bytes at all, and that is not the end.
        while arrived.is_empty() && self.receive(&mut arrived, None) == Arrival::Bytes {}
        arrived.read(buffer)
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&*self).read(buffer)
    }
}
