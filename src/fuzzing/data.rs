//! Data from outside: JSON streams, settings files, a bundle's archive, and a server's redirects.

use std::collections::BTreeMap;
use std::io::Write;

use serde_json::Value;

use crate::data::{JsonSplitter, quote_large_integers};
use crate::store::Archive;

/// Each value with its line and column.
fn values_of(bytes: &[u8], piece: usize) -> Vec<(Vec<u8>, usize, usize)> {
    let (mut splitter, mut values) = (JsonSplitter::default(), Vec::new());
    let pieces = bytes.chunks(piece).map(|piece| (piece, false));
    for (piece, is_all) in pieces.chain([(&[][..], true)]) {
        splitter.push(piece);
        while let Some((value, place)) = splitter.next_value(is_all) {
            values.push((value.to_vec(), place.line, place.column));
        }
    }
    values
}

/// Splits a stream into values, which must not depend on how it is cut. A valid document is one value, and stays valid.
pub fn json(bytes: &[u8]) {
    let values = values_of(bytes, usize::MAX);
    assert_eq!(values_of(bytes, 1 + bytes.len() % 7), values);
    let quoted = quote_large_integers(bytes);
    if let Ok(document) = serde_json::from_slice::<Value>(bytes) {
        let [(value, ..)] = &values[..] else { panic!("{values:?}") };
        assert_eq!(serde_json::from_slice::<Value>(value).unwrap(), document);
        serde_json::from_slice::<Value>(&quoted).unwrap();
    }
}

/// Reads a settings file against an app. Each message has to name the file.
#[cfg(feature = "toml")]
pub fn settings(text: &str) {
    let messages = match crate::command::SettingsFile::parse("F.toml", text, &super::line::VOCABULARY.registry) {
        Ok(file) => [file.warnings, file.wrong_values].concat(),
        Err(message) => vec![message],
    };
    messages.iter().for_each(|message| assert!(message.contains("F.toml"), "{message}"));
}

/// Stores each `NAME=CONTENT` line as a file, and changes a byte. A read gives the file as it was, or an error.
pub fn archive(input: &str) {
    let files = input.lines().filter_map(|line| line.split_once('='));
    let files: BTreeMap<_, _> = files.map(|(name, content)| (name.to_owned(), Vec::from(content))).collect();
    let (mut bytes, extent) = Archive::encode(&files, None);
    let open = |bytes: &[u8]| {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(bytes).unwrap();
        Archive::open(file, extent, "tool")
    };
    let whole = open(&bytes).unwrap();
    files.iter().for_each(|(name, content)| assert_eq!(whole.read(name).unwrap().unwrap(), *content));
    assert!(whole.top_level().eq(files.keys().filter(|name| !name.contains('/'))));

    let at = input.bytes().map(usize::from).sum::<usize>() % bytes.len();
    bytes[at] ^= 1 << (input.len() % 8);
    if let Ok(damaged) = open(&bytes) {
        assert!(files.keys().any(|name| damaged.read(name).unwrap().is_err()));
    }
}

/// Reads a URL, and a `Location` from there. Each has to read back the same, and hold nothing that ends a request's line.
#[cfg(feature = "http")]
pub fn url(input: &str) {
    use crate::http::Url;

    let (first, location) = super::halves(input);
    let Ok((url, _)) = Url::parse(first.as_bytes()) else { return };
    for text in url.join(location.as_bytes()).iter().chain([&url]).map(Url::text) {
        assert!(text.bytes().all(|byte| byte.is_ascii_graphic()), "{text:?}");
        assert_eq!(Url::parse(text.as_bytes()).unwrap().0.text(), text);
    }
}
