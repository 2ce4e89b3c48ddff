//! Reading a whole file as people save it: in any common encoding, with any line ends.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::detect::{Transcoder, from_windows_1252};

const MAX_FILE_MIB: u64 = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decoded {
    /// With `\n` line ends and no byte-order mark.
    pub(crate) text: String,
    /// Whether some line was not UTF-8 and was read as Windows-1252, which deserves a warning.
    pub(crate) guessed: bool,
}

/// Drops a byte-order mark and converts UTF-16 and UTF-32. It guesses no code page, and leaves line ends alone.
pub(crate) fn to_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (mut transcoder, bytes) = Transcoder::detect(bytes);
    transcoder.convert(bytes, true)
}

pub(crate) fn decode(bytes: &[u8]) -> Decoded {
    let bytes = to_utf8(bytes);
    // Where there are line feeds, a lone carriage return is data.
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    if let Ok(text) = str::from_utf8(&bytes)
        && !text.contains('\r')
    {
        return Decoded { text: text.to_owned(), guessed: false };
    }
    let mut decoded = Decoded::default();
    for line in bytes.split_inclusive(|&byte| byte == line_end) {
        let ended = line.strip_suffix(b"\r\n").or_else(|| line.strip_suffix(&[line_end]));
        let content = ended.unwrap_or(line);
        match str::from_utf8(content) {
            Ok(text) => decoded.text.push_str(text),
            Err(_) => {
                decoded.text.push_str(&from_windows_1252(content));
                decoded.guessed = true;
            }
        }
        if ended.is_some() {
            decoded.text.push('\n');
        }
    }
    decoded
}

/// Reads and decodes a file of up to 16 MiB. The error leaves it to the caller to name the file.
pub(crate) fn read_text(path: &Path) -> io::Result<Decoded> {
    Ok(decode(&read_bytes(path)?))
}

/// The first half of [`read_text`], for a caller that needs the bytes too.
pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let limit = MAX_FILE_MIB << 20;
    let file = File::open(path)?;
    // The size is only a hint: a device or a pipe reports none, and may never end.
    let size = file.metadata().map_or(0, |metadata| metadata.len().min(limit));
    let mut bytes = Vec::with_capacity(size as usize + 1);
    if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        let why = format!("the file is larger than the limit of {MAX_FILE_MIB} MiB");
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, why));
    }
    Ok(bytes)
}

impl Decoded {
    /// What to tell the user if the encoding of `file` had to be guessed.
    pub(crate) fn warning(&self, file: &str) -> Option<String> {
        self.guessed.then(|| guess_warning(file))
    }
}

pub(crate) fn guess_warning(source: &str) -> String {
    format!("{source} is not UTF-8, so it was read as Windows-1252")
}
