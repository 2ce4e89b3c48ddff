//! Finds the values in JSON that arrives in pieces, without parsing them.

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The parser refuses a value that is this deep, so there is no need to wait for its end.
const TOO_DEEP: usize = 128;

/// A line and a column, from 1.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub line: usize,
    pub column: usize,
    after_carriage_return: bool,
}

impl Default for Place {
    fn default() -> Self {
        Self { line: 1, column: 1, after_carriage_return: false }
    }
}

impl Place {
    /// The place that follows `bytes`, whichever line ends they have.
    pub fn after(mut self, bytes: &[u8]) -> Self {
        // Most values are one line of ASCII. With no early exit, many bytes are tested at once.
        if bytes.iter().fold(!bytes.is_empty(), |is_plain, byte| is_plain & (0x20..0x80).contains(byte)) {
            return Self { line: self.line, column: self.column + bytes.len(), after_carriage_return: false };
        }
        for &byte in bytes {
            match byte {
                b'\n' if self.after_carriage_return => {}
                b'\n' | b'\r' => (self.line, self.column) = (self.line + 1, 1),
                _ => self.column += usize::from(!matches!(byte, 0x80..0xc0)),
            }
            self.after_carriage_return = byte == b'\r';
        }
        self
    }
}

/// Splits a stream into its top-level values. A broken one ends soon after its mistake, for a parser to name that.
#[derive(Default)]
pub(crate) struct JsonSplitter {
    bytes: Vec<u8>,
    /// Where in `bytes` the next value starts, and where that is in the stream.
    start: usize,
    place: Place,
    scan: Scan,
}

impl JsonSplitter {
    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.drain(..std::mem::take(&mut self.start));
        self.bytes.extend_from_slice(bytes);
    }

    /// How many bytes wait for the end of their value.
    pub fn held(&self) -> usize {
        self.bytes.len() - self.start
    }

    pub fn place(&self) -> Place {
        self.place
    }

    /// The next value and its place, if all of it is there. `is_all` says that nothing more will come.
    pub fn next_value(&mut self, is_all: bool) -> Option<(&[u8], Place)> {
        if self.scan.length == 0 {
            self.skip_separators();
        }
        let (start, place) = (self.start, self.place);
        let rest = &self.bytes[start..];
        if rest.is_empty() || (!is_all && BYTE_ORDER_MARK.starts_with(rest)) {
            return None;
        }
        let length = self.scan.find_end(rest).or(is_all.then_some(rest.len()))?;
        self.scan = Scan::default();
        self.advance(length);
        Some((&self.bytes[start..self.start], place))
    }

    /// Files that were joined each bring a byte-order mark; DOS ends one with Ctrl-Z; RFC 7464 starts a value with RS.
    fn skip_separators(&mut self) {
        loop {
            match &self.bytes[self.start..] {
                [b' ' | b'\t' | b'\n' | b'\r' | 0x1a | 0x1e, ..] => self.advance(1),
                rest if rest.starts_with(BYTE_ORDER_MARK) => self.start += BYTE_ORDER_MARK.len(),
                _ => return,
            }
        }
    }

    fn advance(&mut self, length: usize) {
        self.place = self.place.after(&self.bytes[self.start..][..length]);
        self.start += length;
    }
}

/// How far the search for a value's end has come.
#[derive(Default)]
struct Scan {
    length: usize,
    depth: usize,
    in_string: bool,
    escaped: bool,
    /// A comma, a colon or a closing bracket has to come next.
    after_value: bool,
}

impl Scan {
    fn find_end(&mut self, value: &[u8]) -> Option<usize> {
        let found = value[self.length..].iter().position(|&byte| self.ends_with(byte));
        let end = found.map(|at| self.length + at + 1);
        self.length = value.len();
        end
    }

    fn ends_with(&mut self, byte: u8) -> bool {
        if self.in_string {
            let escaped = std::mem::take(&mut self.escaped);
            match byte {
                ..0x20 => return true,
                b'\\' if !escaped => self.escaped = true,
                b'"' if !escaped => (self.in_string, self.after_value) = (false, true),
                _ => {}
            }
            return !self.in_string && self.depth == 0;
        }
        match byte {
            b'"' | b'{' | b'[' if self.after_value => return true,
            b'"' => self.in_string = true,
            b'{' | b'[' if self.depth == TOO_DEEP => return true,
            b'{' | b'[' => self.depth += 1,
            b'}' | b']' if self.depth <= 1 => return true,
            b'}' | b']' => (self.depth, self.after_value) = (self.depth - 1, true),
            b' ' | b'\t' | b'\n' | b'\r' => return self.depth == 0,
            b',' | b':' => self.after_value = false,
            _ => self.after_value = true,
        }
        false
    }
}
