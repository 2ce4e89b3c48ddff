//! Turns a console's key records into what xterm sends for those keys.

use windows_sys::Win32::System::Console::{
    INPUT_RECORD, KEY_EVENT, KEY_EVENT_RECORD, LEFT_ALT_PRESSED, LEFT_CTRL_PRESSED, RIGHT_ALT_PRESSED,
    RIGHT_CTRL_PRESSED, SHIFT_PRESSED,
};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{self as vk, VIRTUAL_KEY};

/// The key that interrupts the line editor, and what is held with it. It types nothing, should a program read it.
pub(super) const INTERRUPT_KEY: (VIRTUAL_KEY, u32) =
    (vk::VK_F12, RIGHT_CTRL_PRESSED | LEFT_ALT_PRESSED | SHIFT_PRESSED);

const ESC: u16 = 0x1b;

/// The UTF-16 units for a record. There are none for a release, a modifier alone, the mouse or a new size.
pub(super) fn sent_by(record: &INPUT_RECORD) -> Vec<u16> {
    if u32::from(record.EventType) != KEY_EVENT {
        return Vec::new();
    }
    // SAFETY: the type tells which member the union holds.
    let key = unsafe { &record.Event.KeyEvent };
    sent_once(key).repeat(key.wRepeatCount.max(1).into())
}

fn sent_once(key: &KEY_EVENT_RECORD) -> Vec<u16> {
    // SAFETY: the record came from a wide call, and any bits are a valid number.
    let unit = unsafe { key.uChar.UnicodeChar };
    let (code, state) = (key.wVirtualKeyCode, key.dwControlKeyState);
    if key.bKeyDown == 0 {
        // A character that is entered by its number, or pasted though no key has it, comes as Alt is released.
        return if code == vk::VK_MENU && unit != 0 { vec![unit] } else { Vec::new() };
    } else if (code, state) == INTERRUPT_KEY {
        return Vec::new();
    }
    let [shift, alt, ctrl] =
        [SHIFT_PRESSED, LEFT_ALT_PRESSED | RIGHT_ALT_PRESSED, LEFT_CTRL_PRESSED | RIGHT_CTRL_PRESSED]
            .map(|flags| state & flags != 0);
    if let Some((number, letter)) = sequence_of(code) {
        let held = 1 + u8::from(shift) + 2 * u8::from(alt) + 4 * u8::from(ctrl);
        return format!("\x1b[{number};{held}{letter}").encode_utf16().collect();
    }
    match code {
        vk::VK_TAB if shift => "\x1b[Z".encode_utf16().collect(),
        vk::VK_SPACE if ctrl && !alt => vec![0],
        // Wine gives this key no character.
        vk::VK_ESCAPE if unit == 0 => vec![ESC],
        _ if unit == 0 => Vec::new(),
        // Ctrl and Alt with a character that can be seen are AltGr.
        _ if alt && (!ctrl || unit < 0x20) => vec![ESC, unit],
        _ => vec![unit],
    }
}

/// The first parameter and the last character of a key's control sequence.
fn sequence_of(code: VIRTUAL_KEY) -> Option<(u16, char)> {
    Some(match code {
        vk::VK_UP => (1, 'A'),
        vk::VK_DOWN => (1, 'B'),
        vk::VK_RIGHT => (1, 'C'),
        vk::VK_LEFT => (1, 'D'),
        vk::VK_END => (1, 'F'),
        vk::VK_HOME => (1, 'H'),
        vk::VK_INSERT => (2, '~'),
        vk::VK_DELETE => (3, '~'),
        vk::VK_PRIOR => (5, '~'),
        vk::VK_NEXT => (6, '~'),
        vk::VK_F1..=vk::VK_F5 => (11 + code - vk::VK_F1, '~'),
        vk::VK_F6..=vk::VK_F10 => (17 + code - vk::VK_F6, '~'),
        vk::VK_F11..=vk::VK_F12 => (23 + code - vk::VK_F11, '~'),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use windows_sys::Win32::System::Console::KEY_EVENT_RECORD_0;

    use super::*;

    fn sent(down: bool, code: VIRTUAL_KEY, character: char, state: u32) -> String {
        let key = KEY_EVENT_RECORD {
            bKeyDown: down.into(),
            wVirtualKeyCode: code,
            uChar: KEY_EVENT_RECORD_0 { UnicodeChar: character as u16 },
            dwControlKeyState: state,
            ..Default::default()
        };
        String::from_utf16_lossy(&sent_once(&key))
    }

    #[test]
    fn keys_are_spelled_as_xterm_does() {
        assert_eq!(sent(true, vk::VK_LEFT, '\0', LEFT_CTRL_PRESSED), "\x1b[1;5D");
        assert_eq!(sent(true, vk::VK_F6, '\0', SHIFT_PRESSED), "\x1b[17;2~");
        assert_eq!(sent(true, vk::VK_TAB, '\t', SHIFT_PRESSED), "\x1b[Z");
        assert_eq!(sent(true, vk::VK_B, 'b', LEFT_ALT_PRESSED), "\x1bb");
        assert_eq!(sent(true, vk::VK_C, '\x03', LEFT_CTRL_PRESSED), "\x03");
    }

    #[test]
    fn alt_gr_and_the_number_pad_type_plain_characters() {
        assert_eq!(sent(true, vk::VK_Q, '@', LEFT_CTRL_PRESSED | RIGHT_ALT_PRESSED), "@");
        assert_eq!(sent(false, vk::VK_MENU, '漢', 0), "漢");
    }

    #[test]
    fn releases_modifiers_and_the_interrupt_key_send_nothing() {
        assert_eq!(sent(false, vk::VK_A, 'a', 0), "");
        assert_eq!(sent(true, vk::VK_SHIFT, '\0', SHIFT_PRESSED), "");
        assert_eq!(sent(true, INTERRUPT_KEY.0, '\0', INTERRUPT_KEY.1), "");
    }
}
