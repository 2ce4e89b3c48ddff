//! Writes UTF-8 and escape codes to a console.

use std::io::{self, ErrorKind};
use std::ptr;

use parking_lot::Mutex;
use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::Console::WriteConsoleW;

use super::legacy::{Interpreter, takes_codes};
use super::settings::{like_a_terminal, mode_of, set_mode};

/// The bytes in one call. Older consoles refuse long writes.
const PIECE: usize = 8 << 10;

static WRITER: Mutex<Writer> = Mutex::new(Writer { unfinished: Vec::new(), interpreter: None });

struct Writer {
    /// The start of a character whose other bytes have yet to come.
    unfinished: Vec<u8>,
    interpreter: Option<Interpreter>,
}

impl Writer {
    fn write(&mut self, screen: HANDLE, bytes: &[u8]) -> io::Result<()> {
        let text = decode(&mut self.unfinished, bytes);
        match takes_codes() {
            true => write_text(screen, &text),
            false => self.interpreter.get_or_insert_with(|| Interpreter::new(screen)).write(screen, &text),
        }
    }
}

/// The mode is changed only for the write, so a run that just prints has nothing to restore however it ends.
pub(in crate::os::windows) fn write_console(screen: HANDLE, bytes: &[u8]) -> io::Result<()> {
    if bytes.is_empty() {
        return Ok(());
    }
    let mut writer = WRITER.lock();
    let found = mode_of(screen).filter(|&mode| mode != like_a_terminal(mode));
    found.inspect(|&mode| _ = set_mode(screen, like_a_terminal(mode)));
    let result = bytes.chunks(PIECE).try_for_each(|piece| writer.write(screen, piece));
    found.inspect(|&mode| _ = set_mode(screen, mode));
    result
}

/// Takes no lock, and expects the mode that a front has set.
#[cfg(feature = "terminal")]
pub(super) fn write_last_codes(screen: HANDLE, codes: &str) {
    if takes_codes() {
        let _ = write_text(screen, codes);
    }
}

/// The text of `unfinished` and `bytes`, but for a character that they cut short, which is left in `unfinished`.
fn decode(unfinished: &mut Vec<u8>, bytes: &[u8]) -> String {
    unfinished.extend_from_slice(bytes);
    let last = unfinished.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_cut_short = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
    let end = unfinished.len() - if is_cut_short { last.len() } else { 0 };
    String::from_utf8_lossy(unfinished.drain(..end).as_slice()).into_owned()
}

pub(super) fn write_text(screen: HANDLE, text: &str) -> io::Result<()> {
    let units: Vec<u16> = text.encode_utf16().collect();
    let mut rest = &units[..];
    while !rest.is_empty() {
        let mut written = 0;
        // SAFETY: the pointer and the length are those of one slice.
        if unsafe { WriteConsoleW(screen, rest.as_ptr(), rest.len() as u32, &mut written, ptr::null()) } == 0 {
            return Err(io::Error::last_os_error());
        }
        rest = rest.get(written as usize..).filter(|_| written > 0).ok_or(ErrorKind::WriteZero)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn a_character_may_be_split_between_writes() {
        let (bytes, mut unfinished) = ("é漢🌙".as_bytes(), Vec::new());
        let text: String = bytes.chunks(1).map(|byte| decode(&mut unfinished, byte)).collect();
        assert_eq!(text, "é漢🌙");
        assert_eq!(decode(&mut unfinished, b"a\xff\xe6b\xff"), "a\u{fffd}\u{fffd}b\u{fffd}");
    }
}
