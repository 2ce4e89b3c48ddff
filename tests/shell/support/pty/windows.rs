//! A pseudoconsole. Its pipes can only block, so each has a thread.

use std::io::{self, Read, Write};
use std::os::windows::io::AsRawHandle;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use portable_pty::PtyPair;
use windows_sys::Win32::Foundation::ERROR_OPERATION_ABORTED;
use windows_sys::Win32::System::IO::CancelSynchronousIo;

pub struct Pty {
    pub pair: PtyPair,
    keys: Sender<Vec<u8>>,
    /// An empty piece means that the reader was found waiting, with nothing left in the pipe.
    written: Receiver<Vec<u8>>,
    reader: JoinHandle<()>,
}

impl Pty {
    pub fn new(pair: PtyPair) -> Self {
        let (mut reader, mut writer) = (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
        let ((keys, typed), (output, written)) = (channel::<Vec<u8>>(), channel());
        thread::spawn(move || typed.iter().try_for_each(|keys| writer.write_all(&keys)));
        let reader = thread::spawn(move || {
            let mut buffer = [0; 4096];
            // It reads on when nobody listens, since a console with unread output cannot be closed.
            loop {
                match reader.read(&mut buffer) {
                    Ok(length @ 1..) => _ = output.send(buffer[..length].to_vec()),
                    Err(error) if error.raw_os_error() == Some(ERROR_OPERATION_ABORTED as i32) => {
                        _ = output.send(Vec::new());
                    }
                    _ => return,
                }
            }
        });
        Self { pair, keys, written, reader }
    }

    /// Some of what the program has written, after waiting up to `millis` for it.
    pub fn read(&mut self, millis: i32) -> Vec<u8> {
        let first = self.written.recv_timeout(Duration::from_millis(millis as u64));
        first.into_iter().chain(self.written.try_iter().take(256)).flatten().collect()
    }

    /// All that the console has sent so far, which the thread may not have passed on yet.
    pub fn read_rest(&mut self) -> Vec<u8> {
        let mut rest = Vec::new();
        loop {
            match self.written.recv_timeout(Duration::from_millis(2)) {
                Ok(piece) if !piece.is_empty() => rest.extend(piece),
                // SAFETY: the thread's handle is open.
                Err(RecvTimeoutError::Timeout) => _ = unsafe { CancelSynchronousIo(self.reader.as_raw_handle()) },
                _ => return rest,
            }
        }
    }

    pub fn write(&mut self, keys: &[u8]) -> io::Result<usize> {
        self.keys.send(keys.to_vec()).map_err(io::Error::other)?;
        Ok(keys.len())
    }

    /// Only a process on the console can read its modes.
    pub fn line_settings(&self) -> Option<String> {
        None
    }
}
