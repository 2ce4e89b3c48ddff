//! The file of saved aliases.
//!
//! ```text
//! # moonshell aliases 1
//! hi = greet --loud 'good day'
//! both = "add 1 2\nadd 3 4"
//! ```
//!
//! The first line gives the format's version; a file without one is version 1. Each other line is `NAME = LINE`, a
//! `#` comment, or blank. Both sides are taken as they stand, less the white space around them, unless they open with
//! `"`: then they are JSON strings, which can hold any text. The last line for a name wins.
//!
//! A change touches only the lines of its own name. A file of a later version is neither read nor changed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::PathBuf;

use super::{LockedFile, PATIENCE, failed_to, read_regular};
use crate::text::{decode_line, without_utf16};

const MARKER: &str = "# moonshell aliases ";
const VERSION: &str = "1";

/// Saved aliases, which several shells may change at once.
#[derive(Clone, Debug)]
pub(crate) struct AliasFile {
    path: PathBuf,
}

impl AliasFile {
    pub(crate) fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into() }
    }

    /// The aliases, and a `file:line: why` warning for each line that cannot be read. A missing file is empty.
    pub(crate) fn load(&self) -> io::Result<(BTreeMap<String, String>, Vec<String>)> {
        let content = match read_regular(&self.path) {
            Ok(bytes) => normalized(bytes),
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            Err(error) => return Err(failed_to("read", &self.path, error)),
        };
        let warning = |number: usize, why: &str| format!("{}:{number}: {why}", self.path.display());
        let (mut aliases, mut warnings) = (BTreeMap::new(), Vec::new());
        if let Err(why) = has_marker(&content) {
            return Ok((aliases, vec![warning(1, &why)]));
        }
        for (number, line) in (1..).zip(lines(&content)) {
            match parse(line) {
                Ok(Some(alias)) if str::from_utf8(line).is_err() => {
                    warnings.push(warning(number, "this line is not UTF-8, so its characters may be misread"));
                    aliases.extend([alias]);
                }
                Ok(alias) => aliases.extend(alias),
                Err(why) => warnings.push(warning(number, why)),
            }
        }
        Ok((aliases, warnings))
    }

    pub(crate) fn set(&self, name: &str, line: &str) -> io::Result<()> {
        let name_needs_quotes = name.contains(['=', '#']);
        self.change(name, Some(format!("{} = {}\n", field(name, name_needs_quotes), field(line, false))))
    }

    pub(crate) fn remove(&self, name: &str) -> io::Result<()> {
        if matches!(self.path.try_exists(), Ok(false)) { Ok(()) } else { self.change(name, None) }
    }

    fn change(&self, name: &str, mut definition: Option<String>) -> io::Result<()> {
        let edit = |old| {
            let old = normalized(old);
            let marked = has_marker(&old).map_err(|why| io::Error::new(ErrorKind::InvalidData, why))?;
            let mut new = if marked { Vec::new() } else { format!("{MARKER}{VERSION}\n").into_bytes() };
            for line in lines(&old) {
                if matches!(parse(line), Ok(Some((defined, _))) if defined == name) {
                    new.extend(definition.take().unwrap_or_default().bytes());
                } else {
                    new.extend(line);
                    new.extend((!line.ends_with(b"\n")).then_some(b'\n'));
                }
            }
            new.extend(definition.unwrap_or_default().bytes());
            Ok(new)
        };
        LockedFile::open(&self.path, PATIENCE)
            .and_then(|file| file.rewrite(edit))
            .map_err(|error| failed_to("save aliases in", &self.path, error))
    }
}

fn normalized(bytes: Vec<u8>) -> Vec<u8> {
    let mut bytes = without_utf16(bytes);
    // The shell writes no carriage return, so one that no line feed follows is an editor's line end.
    for at in 0..bytes.len() {
        if bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
            bytes[at] = b'\n';
        }
    }
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).to_vec()
}

fn lines(content: &[u8]) -> impl Iterator<Item = &[u8]> {
    content.split_inclusive(|&byte| byte == b'\n')
}

/// Whether the file opens with the marker. A marker of another version is an error.
fn has_marker(content: &[u8]) -> Result<bool, String> {
    match decode_line(lines(content).next().unwrap_or_default()).trim().strip_prefix(MARKER) {
        None => Ok(false),
        Some(VERSION) => Ok(true),
        Some(other) => Err(format!("the file has format {}, and this shell knows {VERSION}", other.escape_debug())),
    }
}

fn parse(line: &[u8]) -> Result<Option<(String, String)>, &'static str> {
    const EXPECTED: &str = "expected NAME = LINE";
    let line = decode_line(line);
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') {
        return Ok(None);
    }
    let (name, rest) = match line.find('=') {
        _ if line.starts_with('"') => split_quoted(line)?,
        Some(equals @ 1..) => (line[..equals].trim_end().to_owned(), &line[equals..]),
        _ => return Err(EXPECTED),
    };
    let value = rest.trim_start().strip_prefix('=').ok_or(EXPECTED)?.trim_start();
    match if value.starts_with('"') { split_quoted(value)? } else { (value.to_owned(), "") } {
        (value, "") => Ok(Some((name, value))),
        _ => Err("text follows the closing quote"),
    }
}

/// The JSON string that opens `text`, and what follows it.
fn split_quoted(text: &str) -> Result<(String, &str), &'static str> {
    let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
    let string = strings.next().and_then(Result::ok).ok_or("text that opens with a quote must be a JSON string")?;
    Ok((string, &text[strings.byte_offset()..]))
}

fn field(text: &str, needs_quotes: bool) -> Cow<'_, str> {
    let is_plain =
        !text.is_empty() && text == text.trim() && !text.starts_with('"') && !text.contains(char::is_control);
    if is_plain && !needs_quotes { text.into() } else { serde_json::Value::from(text).to_string().into() }
}
