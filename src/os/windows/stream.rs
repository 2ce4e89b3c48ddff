//! The standard streams, without the locks and buffers of `std::io`, which a blocked thread would keep from the rest.
//!
//! Files and pipes carry the bytes as they are, with no change to line ends.

use std::io::{self, ErrorKind};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering};

use windows_sys::Win32::Foundation::{ERROR_INVALID_HANDLE, ERROR_OPERATION_ABORTED, HANDLE};
use windows_sys::Win32::Storage::FileSystem::{ReadFile, WriteFile};
use windows_sys::Win32::System::Console::{
    GetStdHandle, STD_ERROR_HANDLE, STD_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE,
};

use super::calls::{check, has_code};
use super::terminal::{is_console, read_console, screen_handle, write_console};

/// The most bytes of one call.
const STEP: usize = 1 << 20;

/// A stream that stays open for as long as the process lives. One that a windowed program lacks is like `NUL`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RawStream(Source);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Standard(STD_HANDLE),
    Screen,
    /// The address of a handle that is never closed.
    #[cfg(feature = "cli")]
    Reserved(usize),
}

pub(crate) const STDIN: RawStream = RawStream(Source::Standard(STD_INPUT_HANDLE));
pub(crate) const STDOUT: RawStream = RawStream(Source::Standard(STD_OUTPUT_HANDLE));
pub(crate) const STDERR: RawStream = RawStream(Source::Standard(STD_ERROR_HANDLE));

/// The console's, wherever the standard streams lead.
pub(super) const SCREEN: RawStream = RawStream(Source::Screen);

/// Gives standard input and output to the caller alone. For all other code, and for programs, standard input is empty
/// from now on, and standard output is standard error.
#[cfg(feature = "cli")]
pub(crate) fn reserve() -> io::Result<(RawStream, RawStream)> {
    use std::os::windows::io::{AsHandle, BorrowedHandle, IntoRawHandle};

    use windows_sys::Win32::System::Console::SetStdHandle;

    let copy = |handle: BorrowedHandle| {
        let kept = handle.try_clone_to_owned()?.into_raw_handle();
        io::Result::Ok(RawStream(Source::Reserved(kept.expose_provenance())))
    };
    let reserved = (copy(io::stdin().as_handle())?, copy(io::stdout().as_handle())?);
    // SAFETY: the name ends with a zero. The C library closes the handles that it replaces, of which we have copies,
    // and keeps the new ones open.
    unsafe {
        let nothing = libc::open(c"NUL".as_ptr(), libc::O_RDONLY | libc::O_NOINHERIT);
        if nothing < 0 || libc::dup2(nothing, 0) < 0 || libc::dup2(2, 1) < 0 {
            return Err(io::Error::other("cannot redirect the standard streams"));
        }
        for (descriptor, stream) in [(0, STD_INPUT_HANDLE), (1, STD_OUTPUT_HANDLE)] {
            let handle = std::ptr::with_exposed_provenance_mut(libc::get_osfhandle(descriptor).cast_unsigned());
            check(SetStdHandle(stream, handle))?;
        }
    }
    Ok(reserved)
}

impl io::Read for RawStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Self::read(*self, buffer)
    }
}

impl RawStream {
    pub(super) fn handle(self) -> HANDLE {
        match self.0 {
            // SAFETY: the call has no preconditions.
            Source::Standard(stream) => unsafe { GetStdHandle(stream) },
            Source::Screen => screen_handle(),
            #[cfg(feature = "cli")]
            Source::Reserved(address) => std::ptr::with_exposed_provenance_mut(address),
        }
    }

    pub fn is_terminal(self) -> bool {
        is_console(self.handle())
    }

    /// Waits for some bytes.
    pub fn read(self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.is_terminal() {
            return read_console(self.handle(), buffer);
        }
        loop {
            let (room, mut count) = (buffer.len().min(STEP) as u32, 0);
            // SAFETY: the buffer has that room, and the call is done with it when it returns.
            match check(unsafe { ReadFile(self.handle(), buffer.as_mut_ptr(), room, &mut count, null_mut()) }) {
                Ok(()) => return Ok(count as usize),
                Err(error) if has_code(&error, ERROR_OPERATION_ABORTED) => {}
                // That is how a pipe ends.
                Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(0),
                Err(error) if has_code(&error, ERROR_INVALID_HANDLE) => return Ok(0),
                Err(error) => return Err(error),
            }
        }
    }

    /// Once `give_up` is set, a write that is [unblocked](super::unblock) fails with `Interrupted`.
    pub fn write_all(self, mut bytes: &[u8], give_up: &AtomicBool) -> io::Result<()> {
        if self.is_terminal() {
            return write_console(self.handle(), bytes);
        }
        while !bytes.is_empty() {
            let (length, mut count) = (bytes.len().min(STEP) as u32, 0);
            // SAFETY: there are that many bytes, and the call is done with them when it returns.
            match check(unsafe { WriteFile(self.handle(), bytes.as_ptr(), length, &mut count, null_mut()) }) {
                Ok(()) if count == 0 => return Err(ErrorKind::WriteZero.into()),
                Ok(()) => {}
                Err(error) if has_code(&error, ERROR_OPERATION_ABORTED) => {}
                Err(error) if has_code(&error, ERROR_INVALID_HANDLE) => return Ok(()),
                Err(error) => return Err(error),
            }
            bytes = &bytes[count as usize..];
            if !bytes.is_empty() && give_up.load(Ordering::SeqCst) {
                return Err(ErrorKind::Interrupted.into());
            }
        }
        Ok(())
    }
}
