//! Carries out escape codes by calls, for a console that would show them as text: Windows' legacy one, and Wine's.
//!
//! It knows the moves and erasures that the shell itself uses, and sixteen colours. Every other code is dropped.

use std::io;
use std::sync::OnceLock;

use anstyle_parse::{Params, Parser, Perform};
use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::Console::{self as console, COORD, FOREGROUND_INTENSITY};
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};

use super::device::{screen_handle, screen_info};
use super::output::write_text;
use super::settings::{mode_of, set_mode};

/// A console numbers the colours by blue, green and red, and a terminal the other way round.
const COLORS: [u16; 8] = [0, 4, 2, 6, 1, 5, 3, 7];
const SECOND_SCREEN: u16 = 1049;

/// Whether the console understands escape codes, given the mode for them.
pub(crate) fn takes_codes() -> bool {
    static ANSWER: OnceLock<bool> = OnceLock::new();
    *ANSWER.get_or_init(|| {
        let screen = screen_handle();
        let Some(found) = mode_of(screen) else { return true };
        let accepts_mode = set_mode(screen, found | console::ENABLE_VIRTUAL_TERMINAL_PROCESSING);
        set_mode(screen, found);
        accepts_mode && !is_wine()
    })
}

/// Wine accepts the mode, and ignores it.
fn is_wine() -> bool {
    // SAFETY: both names end with a zero, and every process has ntdll loaded.
    unsafe { GetProcAddress(GetModuleHandleA(c"ntdll".as_ptr().cast()), c"wine_get_version".as_ptr().cast()).is_some() }
}

pub(super) struct Interpreter {
    parser: Parser,
    /// The colours that a reset goes back to.
    usual: u16,
}

impl Interpreter {
    pub fn new(screen: HANDLE) -> Self {
        Self { parser: Parser::default(), usual: screen_info(screen).map_or(7, |info| info.wAttributes) }
    }

    pub fn write(&mut self, screen: HANDLE, text: &str) -> io::Result<()> {
        let mut calls = Calls { screen, usual: self.usual, text: String::new(), result: Ok(()) };
        text.bytes().for_each(|byte| self.parser.advance(&mut calls, byte));
        calls.flush();
        calls.result
    }
}

struct Calls {
    screen: HANDLE,
    usual: u16,
    /// What has come since the last code.
    text: String,
    result: io::Result<()>,
}

impl Calls {
    fn flush(&mut self) {
        if self.result.is_ok() {
            self.result = write_text(self.screen, &self.text);
        }
        self.text.clear();
    }

    fn blank(&self, from: COORD, cells: i32, colors: u16) {
        // SAFETY: the pointers are to numbers, and the console stops at the end of its buffer.
        unsafe {
            console::FillConsoleOutputCharacterW(self.screen, b' '.into(), cells.unsigned_abs(), from, &mut 0);
            console::FillConsoleOutputAttribute(self.screen, colors, cells.unsigned_abs(), from, &mut 0);
        }
    }
}

impl Perform for Calls {
    fn print(&mut self, character: char) {
        self.text.push(character);
    }

    fn execute(&mut self, byte: u8) {
        self.text.push(byte.into());
    }

    fn csi_dispatch(&mut self, parameters: &Params, _: &[u8], _: bool, code: u8) {
        self.flush();
        let Some(info) = screen_info(self.screen) else { return };
        let (window, columns, cursor) = (info.srWindow, i32::from(info.dwSize.X), info.dwCursorPosition);
        let numbers: Vec<u16> = parameters.iter().filter_map(|parts| parts.first().copied()).collect();
        let count = |at: usize| numbers.get(at).map_or(1, |&number| i32::from(number.max(1)));
        let (x, y, top, bottom) = (i32::from(cursor.X), i32::from(cursor.Y), window.Top.into(), window.Bottom.into());
        let move_to = |x: i32, y: i32| {
            let to = COORD { X: x.min(columns - 1).max(0) as i16, Y: y.min(bottom).max(top) as i16 };
            // SAFETY: a bad handle or position only fails.
            unsafe { console::SetConsoleCursorPosition(self.screen, to) };
        };
        match (code, numbers.first().copied().unwrap_or(0)) {
            (b'A', _) => move_to(x, y - count(0)),
            (b'B', _) => move_to(x, y + count(0)),
            (b'C', _) => move_to(x + count(0), y),
            (b'D', _) => move_to(x - count(0), y),
            (b'H', _) => move_to(count(1) - 1, top + count(0) - 1),
            (b'K', 0) => self.blank(cursor, columns - x, self.usual),
            // In two steps, since wine would not redraw the columns to the left of the cursor.
            (b'J', 0) => {
                self.blank(cursor, columns - x, self.usual);
                self.blank(COORD { X: 0, Y: cursor.Y + 1 }, (bottom - y).max(0) * columns, self.usual);
            }
            (b'J', 2) => self.blank(COORD { X: 0, Y: window.Top }, (bottom + 1 - top) * columns, self.usual),
            // What is on the screen scrolls away, so that nothing overwrites it.
            (b'h', SECOND_SCREEN) => self.text = "\n".repeat((bottom - top).unsigned_abs() as usize),
            // SAFETY: a bad handle only fails.
            (b'm', _) => unsafe {
                console::SetConsoleTextAttribute(self.screen, restyle(info.wAttributes, self.usual, &numbers));
            },
            _ => {}
        }
    }
}

/// The attributes after the parameters of a style code.
fn restyle(mut now: u16, usual: u16, numbers: &[u16]) -> u16 {
    let mut numbers = numbers.iter().copied();
    while let Some(number) = numbers.next() {
        let color = || COLORS[usize::from(number % 10)] | if number >= 90 { FOREGROUND_INTENSITY } else { 0 };
        match number {
            0 => now = usual,
            30..=37 | 90..=97 => now = now & !0x0f | color(),
            40..=47 | 100..=107 => now = now & !0xf0 | color() << 4,
            39 => now = now & !0x0f | usual & 0x0f,
            49 => now = now & !0xf0 | usual & 0xf0,
            // A finer colour, whose parts must not pass for styles.
            38 | 48 | 58 => {
                let parts = if numbers.next() == Some(2) { 3 } else { 1 };
                numbers.nth(parts - 1);
            }
            _ => {}
        }
    }
    now
}

#[cfg(test)]
mod tests {
    use super::restyle;

    #[test]
    fn colours_become_attributes() {
        assert_eq!(restyle(7, 7, &[1, 31, 104]), 0x94);
        assert_eq!(restyle(0x94, 7, &[39]), 0x97);
        assert_eq!(restyle(0x94, 7, &[0, 38, 2, 31, 32, 33, 48, 5, 41]), 7);
    }
}
