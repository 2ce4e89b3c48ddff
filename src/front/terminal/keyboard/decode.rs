//! Turns a terminal's bytes into keys, pastes, mouse events and reports.

use std::time::Duration;

use super::input::{CTRL_C, Input, Report, ctrl, plain};
use crate::link::{Key, KeyCode, RawEvent};

const ESC: u8 = 0x1b;
const INTERRUPT: u8 = 0x03;

/// How long the rest of a sequence may take. After that, an Escape was the key itself.
const SEQUENCE: Duration = Duration::from_millis(40);
const PASTE: Duration = Duration::from_secs(1);
/// A Ctrl-C in a paste was pressed, not pasted, if nothing follows it for this long.
const AFTER_INTERRUPT: Duration = Duration::from_millis(200);

const MAX_SEQUENCE: usize = 256;
/// What a paste holds beyond this is dropped.
const MAX_PASTE: usize = 16 << 20;
pub(in crate::front::terminal) const PASTE_END: &[u8] = b"\x1b[201~";

/// `more` gives the next byte if it comes in time. `None` is for bytes that mean nothing.
pub(super) fn decode(first: u8, mut more: impl FnMut(Duration) -> Option<u8>) -> Option<Input> {
    if first != ESC {
        return character(first, &mut more).map(Input::Key);
    }
    let with_alt = |key| Some(Input::Key(Key { alt: true, ..key }));
    match more(SEQUENCE) {
        None | Some(ESC) => Some(Input::Key(plain(KeyCode::Escape))),
        Some(opener @ (b'[' | b'O' | b']')) => match (opener, more(SEQUENCE)) {
            (_, None) => with_alt(plain(KeyCode::Char(opener.into()))),
            (b'[', Some(next)) => control_sequence(next, &mut more),
            (b'O', Some(next @ b'0'..=b'9')) => control_sequence(next, &mut more),
            (b'O', Some(next)) => lettered(next).map(|code| Input::Key(plain(code))),
            (_, Some(next)) => background(next, &mut more),
        },
        Some(byte) => with_alt(character(byte, &mut more)?),
    }
}

fn character(first: u8, more: &mut impl FnMut(Duration) -> Option<u8>) -> Option<Key> {
    Some(match first {
        // Typed while a command ran, Enter has been turned into a line feed.
        b'\r' | b'\n' => plain(KeyCode::Enter),
        b'\t' => plain(KeyCode::Tab),
        0x08 | 0x7f => plain(KeyCode::Backspace),
        0 => ctrl(' '),
        1..0x20 => ctrl(char::from(first | 0x40).to_ascii_lowercase()),
        _ => {
            let mut bytes = vec![first];
            while str::from_utf8(&bytes).is_err_and(|error| error.error_len().is_none()) {
                bytes.push(more(SEQUENCE)?);
            }
            match (str::from_utf8(&bytes), &bytes[..]) {
                (Ok(text), _) => plain(KeyCode::Char(text.chars().next().filter(|typed| !typed.is_control())?)),
                // The byte that broke the character may be a key of its own.
                (_, [_, .., last]) if last.is_ascii() && *last != ESC => character(*last, more)?,
                _ => return None,
            }
        }
    })
}

fn control_sequence(mut last: u8, more: &mut impl FnMut(Duration) -> Option<u8>) -> Option<Input> {
    let mut body = String::new();
    while !(0x40..0x7f).contains(&last) && body.len() < MAX_SEQUENCE {
        body.push(last.into());
        last = more(SEQUENCE)?;
    }
    let numbers: Vec<u16> = body.trim_start_matches(['<', '?']).split(';').filter_map(|n| n.parse().ok()).collect();
    let code = match (last, &numbers[..]) {
        (b'M' | b'm', &[code, x, y]) if body.starts_with('<') => return Some(mouse(code, x, y, last == b'm')),
        // The older form, from a terminal that has no other.
        (b'M', []) => {
            let mut number = || Some(u16::from(more(SEQUENCE)?).saturating_sub(32));
            let (code, x, y) = (number()?, number()?, number()?);
            return Some(mouse(code, x, y, code & 0x63 == 3));
        }
        (b'I' | b'O', []) => return Some(Input::Pointer(RawEvent::Focus { focused: last == b'I' })),
        (b'R', &[row, column]) => return Some(Input::Report(Report::Position(column, row))),
        (b'c', _) => return Some(Input::Report(Report::Identity)),
        (b'~', [200]) => return Some(paste(Vec::new(), more)),
        (b'Z', _) => return Some(Input::Key(Key { shift: true, ..plain(KeyCode::Tab) })),
        // The Linux console's first five function keys.
        (b'[', []) => KeyCode::Function(more(SEQUENCE).filter(|key| (b'A'..=b'E').contains(key))? - b'@'),
        (b'~', [number, ..]) => numbered(u8::try_from(*number).ok()?)?,
        _ => lettered(last)?,
    };
    let held = numbers.get(1).map_or(0, |modifiers| modifiers.saturating_sub(1));
    Some(Input::Key(Key { code, shift: held & 1 != 0, alt: held & 2 != 0, ctrl: held & 4 != 0 }))
}

fn lettered(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'M' => KeyCode::Enter,
        b'P'..=b'S' => KeyCode::Function(letter - b'O'),
        _ => return None,
    })
}

fn numbered(number: u8) -> Option<KeyCode> {
    Some(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        11..=15 => KeyCode::Function(number - 10),
        17..=21 => KeyCode::Function(number - 11),
        23 | 24 => KeyCode::Function(number - 12),
        _ => return None,
    })
}

fn mouse(code: u16, x: u16, y: u16, released: bool) -> Input {
    let (button, moving, wheel) = (usize::from(code & 3), code & 32 != 0, code & 64 != 0);
    let buttons = if wheel { ["wheel-up", "wheel-down", "none", "none"] } else { ["left", "middle", "right", "none"] };
    let action = match () {
        () if wheel => "scroll",
        () if moving && button == 3 => "move",
        () if moving => "drag",
        () if released => "release",
        () => "press",
    };
    Input::Pointer(RawEvent::Mouse { x, y, button: buttons[button].to_owned(), action: action.to_owned() })
}

/// Reads on from `bytes` to the end marker, or until the terminal falls silent.
pub(super) fn paste(mut bytes: Vec<u8>, more: &mut impl FnMut(Duration) -> Option<u8>) -> Input {
    while !bytes.ends_with(PASTE_END) {
        let interrupted = bytes.last() == Some(&INTERRUPT);
        let byte = match more(if interrupted { AFTER_INTERRUPT } else { PASTE }) {
            Some(byte) => byte,
            None if interrupted => return Input::Key(CTRL_C),
            None => break,
        };
        bytes.push(byte);
        if bytes.len() > MAX_PASTE + PASTE_END.len() {
            bytes.remove(MAX_PASTE);
        }
    }
    Input::Paste(pasted_text(&bytes))
}

pub(in crate::front::terminal) fn pasted_text(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes.strip_suffix(PASTE_END).unwrap_or(bytes));
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Reads an operating system command, and understands `11;rgb:ffff/8080/0000`.
fn background(mut byte: u8, more: &mut impl FnMut(Duration) -> Option<u8>) -> Option<Input> {
    let mut body = String::new();
    while !matches!(byte, 0x07 | b'\\') && body.len() < MAX_SEQUENCE {
        body.push(byte.into());
        byte = more(SEQUENCE)?;
    }
    let (_, channels) = body.strip_prefix("11;rgb")?.trim_end_matches('\x1b').split_once(':')?;
    let mut channels = channels.split('/').map(|digits| {
        let value = u16::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4)?;
        let full = (1 << (4 * digits.len())) - 1;
        u8::try_from((u32::from(value) * 255 + full / 2) / full).ok()
    });
    Some(Input::Report(Report::Background(channels.next()??, channels.next()??, channels.next()??)))
}
