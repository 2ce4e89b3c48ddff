//! `shell.fs.glob`: follows a pattern name by name, so that it lists no folder that cannot hold a match.

use std::io;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf, is_separator};

use globset::{GlobBuilder, GlobMatcher};

use super::off_thread::{Interest, off_thread};
use crate::os::{bytes, paths};
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Raise};

/// globset panics at a name whose regular expression is too large or too deep. These keep well below that.
const LONGEST_NAME: usize = 16 << 10;
const MOST_BRACES: usize = 64;

/// What stands between two separators.
enum Part {
    Name(PathBuf),
    Pattern { matcher: GlobMatcher, takes_hidden: bool },
    AnyFolders,
}

impl Part {
    fn parse(text: &str) -> Result<Self, globset::Error> {
        if text == "**" {
            return Ok(Self::AnyFolders);
        }
        if !text.contains(['*', '?', '[', '{', '\\']) {
            return Ok(Self::Name(bytes::path(text)));
        }
        let glob = GlobBuilder::new(text)
            .backslash_escape(true)
            .empty_alternates(true)
            .case_insensitive(paths::IGNORES_CASE)
            .build()?;
        let takes_hidden =
            text.starts_with('.') || text.starts_with('{') && (text.contains("{.") || text.contains(",."));
        Ok(Self::Pattern { matcher: glob.compile_matcher(), takes_hidden })
    }
}

pub(super) async fn glob(call: ApiCall) -> Result<Vec<mlua::Value>, Raise> {
    call.deny_in_sandbox()?;
    let pattern = call.word(1)?;
    let (start, rest) = split_root(&pattern);
    let mut texts: Vec<_> = rest.split(is_separator).filter(|text| !text.is_empty()).collect();
    texts.dedup_by(|a, b| *a == "**" && *b == "**");
    if texts.last() == Some(&"**") {
        texts.push("*");
    }
    if texts.iter().any(|text| text.len() > LONGEST_NAME || text.matches('{').count() > MOST_BRACES) {
        let limit = "the limit of 16 KiB or 64 pairs of braces";
        return Err(format!("{}: a name in the pattern is past {limit}", call.name).into());
    }
    let parts = texts.into_iter().map(Part::parse).collect::<Result<Vec<_>, _>>();
    let parts = parts.map_err(|error| format!("{}: '{pattern}' is no pattern: {}", call.name, error.kind()))?;
    let (start, only_folders) = (bytes::path(start), pattern.ends_with(is_separator));
    // Results are spelled as the pattern is.
    let separator = if pattern.contains(MAIN_SEPARATOR) { MAIN_SEPARATOR } else { '/' }.to_string();
    let paths = off_thread(move |interest| {
        let found = search(start, &parts, interest)?.into_iter().filter(|path| !only_folders || path.is_dir());
        let mut paths: Vec<_> = found.map(|path| bytes::word(path).replace(is_separator, &separator)).collect();
        paths.sort_by(|a, b| bytes::unescape(a).cmp(&bytes::unescape(b)));
        paths.dedup();
        Ok(paths)
    });
    let paths = paths.await.map_err(|error| Raise::fail(format!("cannot search for {pattern}: {error}")))?;
    Ok(paths.iter().map(|path| convert::from_word(call.lua(), path)).collect::<mlua::Result<_>>()?)
}

/// The drive and the separator that a pattern begins with, and the rest.
fn split_root(pattern: &str) -> (&str, &str) {
    let drive = match Path::new(pattern).components().next() {
        Some(Component::Prefix(drive)) => drive.as_os_str().len(),
        _ => 0,
    };
    pattern.split_at(drive + usize::from(pattern[drive..].starts_with(is_separator)))
}

/// A folder that cannot be read counts as empty.
fn search(start: PathBuf, parts: &[Part], interest: &Interest) -> io::Result<Vec<PathBuf>> {
    let (mut found, mut pending) = (Vec::new(), vec![(start, parts)]);
    while let Some((path, parts)) = pending.pop() {
        interest.check()?;
        let Some((part, rest)) = parts.split_first() else {
            found.extend(path.symlink_metadata().is_ok().then_some(path));
            continue;
        };
        if let Part::Name(name) = part {
            pending.push((path.join(name), rest));
            continue;
        }
        let folder = if path.as_os_str().is_empty() { Path::new(".") } else { &path };
        for entry in folder.read_dir().into_iter().flatten().map_while(Result::ok) {
            interest.check()?;
            let name = entry.file_name();
            let is_hidden = name.as_encoded_bytes().starts_with(b".");
            if let Part::Pattern { matcher, takes_hidden } = part {
                if (*takes_hidden || !is_hidden) && matcher.is_match(bytes::word(&name)) {
                    pending.push((path.join(name), rest));
                }
            } else if !is_hidden && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push((path.join(name), parts));
            }
        }
        if matches!(part, Part::AnyFolders) {
            pending.push((path, rest));
        }
    }
    Ok(found)
}
