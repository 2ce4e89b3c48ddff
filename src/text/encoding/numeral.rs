//! Takes a numeral from input as Lua's `io.read("n")` does: the longest start of one, be it valid or not.

use super::unread::Unread;

/// Lua gives up on a numeral that is longer.
const LONGEST: usize = 200;

const DIGITS: &str = "0123456789";
const HEX_DIGITS: &str = "0123456789abcdefABCDEF";

impl Unread {
    /// Skips white space first. `None` while more bytes could add to it; empty if there is no numeral.
    pub fn take_numeral(&mut self, is_all: bool) -> Option<String> {
        self.settle_layout(is_all)?;
        while matches!(self.character(0), Some(0x09..=0x0d | 0x20)) {
            self.skip(1);
        }
        let mut scanner = Scanner { input: self, numeral: String::new(), is_too_long: false };
        scanner.scan();
        let Scanner { numeral, is_too_long, .. } = scanner;
        if !is_all && self.character(numeral.len()).is_none() {
            return None;
        }
        self.skip(numeral.len());
        Some(if is_too_long { String::new() } else { numeral })
    }
}

struct Scanner<'a> {
    input: &'a Unread,
    numeral: String,
    is_too_long: bool,
}

impl Scanner<'_> {
    fn scan(&mut self) {
        self.accept("+-");
        let has_zero = self.accept("0");
        let is_hex = has_zero && self.accept("xX");
        let digits = if is_hex { HEX_DIGITS } else { DIGITS };
        let mut has_digits = self.accept_all(digits) || (has_zero && !is_hex);
        if self.accept(".") {
            has_digits |= self.accept_all(digits);
        }
        if has_digits && self.accept(if is_hex { "pP" } else { "eE" }) {
            self.accept("+-");
            self.accept_all(DIGITS);
        }
    }

    fn accept(&mut self, set: &str) -> bool {
        let next = self.input.character(self.numeral.len()).and_then(char::from_u32);
        let Some(next) = next.filter(|&next| set.contains(next)) else { return false };
        self.is_too_long = self.numeral.len() == LONGEST;
        if !self.is_too_long {
            self.numeral.push(next);
        }
        !self.is_too_long
    }

    /// Whether there was at least one.
    fn accept_all(&mut self, set: &str) -> bool {
        let before = self.numeral.len();
        while self.accept(set) {}
        self.numeral.len() > before
    }
}
