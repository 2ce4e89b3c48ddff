//! Reads a console as UTF-8: whole lines, or else keys as a terminal sends them.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::{mem, ptr};

use parking_lot::Mutex;
use windows_sys::Win32::Foundation::{ERROR_OPERATION_ABORTED, GetLastError, HANDLE, SetLastError};
use windows_sys::Win32::System::Console::{FlushConsoleInputBuffer, INPUT_RECORD, ReadConsoleInputW, ReadConsoleW};

use super::device::keys_handle;
use super::keys;
use super::settings::{mode_of, reads_lines};

/// Ctrl-Z, which at the start of a line ends the input.
const END_OF_INPUT: u16 = 0x1a;

/// No lock is held while the console is waited for.
static UNREAD: Mutex<Unread> = Mutex::new(Unread { bytes: VecDeque::new(), first_half: None });

struct Unread {
    bytes: VecDeque<u8>,
    /// Of a character that takes two UTF-16 units, and so two keys.
    first_half: Option<u16>,
}

impl Unread {
    fn add(&mut self, units: &[u16]) {
        let mut units: Vec<u16> = mem::take(&mut self.first_half).into_iter().chain(units.iter().copied()).collect();
        self.first_half = units.pop_if(|last| (0xd800..0xdc00).contains(last));
        self.bytes.extend(String::from_utf16_lossy(&units).bytes());
    }
}

/// Takes one key at a time, so what is typed ahead stays with the console for whoever reads next.
pub(in crate::os::windows) fn read_console(input: HANDLE, buffer: &mut [u8]) -> io::Result<usize> {
    while !has_unread() {
        let units = match mode_of(input).is_some_and(reads_lines) {
            true => match read_line(input)? {
                Some(line) => line,
                None => return Ok(0),
            },
            false => keys::sent_by(&read_record(input)?),
        };
        UNREAD.lock().add(&units);
    }
    UNREAD.lock().bytes.read(buffer)
}

pub(super) fn has_unread() -> bool {
    !UNREAD.lock().bytes.is_empty()
}

/// Drops what has been typed ahead, as a terminal does on Ctrl-C.
pub(in crate::os::windows) fn discard_keys() {
    // SAFETY: a bad handle only fails.
    unsafe { FlushConsoleInputBuffer(keys_handle()) };
}

pub(super) fn read_record(input: HANDLE) -> io::Result<INPUT_RECORD> {
    let (mut record, mut count) = (INPUT_RECORD::default(), 0);
    // SAFETY: there is room for the one record that is asked for.
    match unsafe { ReadConsoleInputW(input, &mut record, 1, &mut count) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(record),
    }
}

/// `None` at the end of the input. Ctrl-C gives an empty line.
fn read_line(input: HANDLE) -> io::Result<Option<Vec<u16>>> {
    let (mut units, mut count) = (vec![0_u16; 8192], 0);
    // SAFETY: the pointer and the length are those of one vector.
    let (succeeded, error) = unsafe {
        SetLastError(0);
        let succeeded = ReadConsoleW(input, units.as_mut_ptr().cast(), units.len() as u32, &mut count, ptr::null());
        (succeeded != 0, GetLastError())
    };
    if count == 0 && error == ERROR_OPERATION_ABORTED {
        return Ok(Some(Vec::new()));
    } else if !succeeded {
        return Err(io::Error::from_raw_os_error(error.cast_signed()));
    }
    units.truncate(count as usize);
    units.retain(|&unit| unit != u16::from(b'\r'));
    Ok((count > 0 && units.first() != Some(&END_OF_INPUT)).then_some(units))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_halves_of_a_character_may_come_apart() {
        let mut unread = Unread { bytes: VecDeque::new(), first_half: None };
        "é🌙".encode_utf16().chain([0xd83c, 0x61]).for_each(|unit| unread.add(&[unit]));
        assert_eq!(unread.bytes, "é🌙\u{fffd}a".as_bytes());
    }
}
