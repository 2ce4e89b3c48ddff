//! A pseudoconsole. Its pipes can only block, so each has a thread.

use std::io::{self, Read, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use portable_pty::PtyPair;

pub struct Pty {
    pub pair: PtyPair,
    keys: Sender<Vec<u8>>,
    written: Receiver<Vec<u8>>,
}

impl Pty {
    pub fn new(pair: PtyPair) -> Self {
        let (mut reader, mut writer) = (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
        let ((keys, typed), (output, written)) = (channel::<Vec<u8>>(), channel());
        thread::spawn(move || typed.iter().try_for_each(|keys| writer.write_all(&keys)));
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            // It reads on when nobody listens, since a console with unread output cannot be closed.
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                _ = output.send(buffer[..length].to_vec());
            }
        });
        Self { pair, keys, written }
    }

    /// Some of what the program has written, after waiting up to `millis` for it.
    pub fn read(&mut self, millis: i32) -> Vec<u8> {
        let first = self.written.recv_timeout(Duration::from_millis(millis as u64));
        first.into_iter().chain(self.written.try_iter().take(256)).flatten().collect()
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
