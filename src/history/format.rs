//! JLine 3's history format: one entry a line, `<epoch ms>:<text>` or plain text.

use std::sync::Arc;

use crate::text::decode_line;

const BYTE_ORDER_MARK: &str = "\u{feff}";
const FEWEST_TIMESTAMP_DIGITS: usize = 10;

/// An entry as the file has it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Record {
    /// Milliseconds since the epoch, or 0 if not known.
    pub time: u64,
    pub line: Arc<str>,
}

impl Record {
    /// Reads one of the lines that [`entry_lines`] gives.
    pub(super) fn parse(line: &[u8]) -> Self {
        let (time, text) = split_timestamp(line).unwrap_or((0, line));
        let text = decode_line(text);
        Self { time, line: if text.contains('\\') { unescape(&text).into() } else { text.into() } }
    }

    /// Whether the text, with no timestamp before it, would be read back as something else.
    fn is_ambiguous(&self) -> bool {
        let line = &*self.line;
        split_timestamp(line.as_bytes()).is_some() || line.starts_with(BYTE_ORDER_MARK) || line.contains('\0')
    }
}

/// The lines that hold an entry, without their line ends.
pub(super) fn entry_lines(content: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    let holds_text = |line: &&[u8]| !split_timestamp(line).map_or(*line, |(_, text)| text).trim_ascii().is_empty();
    content.split(|&byte| is_line_end(byte)).map(without_debris).filter(holds_text)
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(super) fn encode<'a>(records: impl IntoIterator<Item = &'a Record>, timestamps: bool) -> Vec<u8> {
    let mut content = Vec::new();
    for record in records {
        if (timestamps && record.time != 0) || record.is_ambiguous() {
            content.extend(format!("{:0FEWEST_TIMESTAMP_DIGITS$}:", record.time).bytes());
        }
        for byte in record.line.bytes() {
            match byte {
                b'\\' => content.extend(br"\\"),
                b'\n' => content.extend(br"\n"),
                b'\r' => content.extend(br"\r"),
                _ => content.push(byte),
            }
        }
        content.push(b'\n');
    }
    content
}

/// Drops a byte-order mark, and the zeros that a power cut leaves where data never reached the disk.
fn without_debris(line: &[u8]) -> &[u8] {
    let line = &line[line.iter().take_while(|&&byte| byte == 0).count()..];
    line.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(line)
}

fn split_timestamp(line: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) = line.split_at(line.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let text = rest.strip_prefix(b":").filter(|_| digits.len() >= FEWEST_TIMESTAMP_DIGITS)?;
    Some((str::from_utf8(digits).ok()?.parse().ok()?, text))
}

fn unescape(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        if c != '\\' {
            plain.push(c);
            continue;
        }
        match chars.next() {
            Some('n') => plain.push('\n'),
            Some('r') => plain.push('\r'),
            Some('\\') | None => plain.push('\\'),
            Some(other) => plain.extend(['\\', other]),
        }
    }
    plain
}
