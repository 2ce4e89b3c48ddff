//! Follows a history file as it grows, is trimmed or is edited, and gives each entry once.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

use super::format::{Record, entry_lines, is_line_end};
use crate::os::file::FileId;
use crate::store::{Stamp, fingerprint, open_regular};
use crate::text::{is_utf16, without_utf16};

/// How many bytes are read again, to notice a file that was rewritten in place.
const TAIL_LENGTH: usize = 256;

/// What to make of a last line with no line end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OpenLine {
    Take,
    /// Its writer may not have finished.
    Leave,
}

#[derive(Default)]
pub(super) struct Follower {
    /// Kept open, so that entries appended just before a trim can still be read after it.
    position: Option<ReadPosition>,
    /// The file as it was when nothing was left to read.
    stamp: Option<Stamp>,
    /// The fingerprint of each entry in the file, in order.
    seen: Vec<u64>,
}

struct ReadPosition {
    file: File,
    id: FileId,
    offset: u64,
    /// The bytes just before `offset`.
    tail: Vec<u8>,
}

impl Follower {
    pub(super) fn entries_in_file(&self) -> usize {
        self.seen.len()
    }

    /// Whether all of a file with this stamp has been read, and it ends with a whole line.
    pub(super) fn has_read(&self, stamp: Stamp) -> bool {
        let is_at_end = |position: &ReadPosition| position.offset == stamp.length && position.tail.ends_with(b"\n");
        self.stamp == Some(stamp) && self.position.as_ref().is_some_and(is_at_end)
    }

    /// Moves past `lines` without reading them, if the file's new stamp shows that nothing else has been appended.
    pub(super) fn step_over(&mut self, lines: &[u8], stamp: Stamp) -> bool {
        let is_next = |position: &&mut ReadPosition| position.offset + lines.len() as u64 == stamp.length;
        let Some(position) = self.position.as_mut().filter(is_next) else { return false };
        (position.offset, position.tail) = (stamp.length, tail_of(&[&position.tail, lines].concat()));
        self.seen.extend(entry_lines(lines).map(fingerprint));
        self.stamp = Some(stamp);
        true
    }

    /// The entries that are new since the last call, the newest `limit` at most.
    pub(super) fn read_new(&mut self, path: &Path, limit: usize, open_line: OpenLine) -> io::Result<Vec<Record>> {
        let stamp = match Stamp::of(path) {
            Ok(stamp) => stamp,
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            Err(error) => return Err(error),
        };
        if self.stamp == Some(stamp) {
            return Ok(Vec::new());
        }
        let mut records = Vec::new();
        let mut is_same_file = false;
        if let Some(position) = &mut self.position
            && let Some(appended) = position.read_on(open_line)?
        {
            is_same_file = position.id == stamp.id;
            let lines: Vec<_> = entry_lines(&appended).collect();
            self.seen.extend(lines.iter().copied().map(fingerprint));
            records = parse_newest(&lines, limit);
        }
        if !is_same_file {
            records.extend(self.read_afresh(path, limit)?);
        }
        self.stamp = self.position.as_ref().is_none_or(|position| position.offset >= stamp.length).then_some(stamp);
        Ok(records)
    }

    fn read_afresh(&mut self, path: &Path, limit: usize) -> io::Result<Vec<Record>> {
        self.position = None;
        let Some(mut file) = open_regular(path)? else { return Ok(Vec::new()) };
        let mut content = Vec::new();
        file.read_to_end(&mut content)?;
        if !is_utf16(&content) {
            let id = FileId::of_file(&file, &file.metadata()?);
            self.position = Some(ReadPosition { file, id, offset: content.len() as u64, tail: tail_of(&content) });
        }
        let content = without_utf16(content);
        let lines: Vec<_> = entry_lines(&content).collect();
        let fingerprints: Vec<_> = lines.iter().copied().map(fingerprint).collect();
        let unseen = unseen_lines(&self.seen, &fingerprints, lines);
        self.seen = fingerprints;
        Ok(parse_newest(&unseen, limit))
    }
}

impl ReadPosition {
    /// The lines appended since the last read, or `None` if what was read before has changed.
    fn read_on(&mut self, open_line: OpenLine) -> io::Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        self.file.seek(SeekFrom::Start(self.offset - self.tail.len() as u64))?;
        self.file.read_to_end(&mut bytes)?;
        let Some(mut new) = bytes.strip_prefix(&self.tail[..]) else { return Ok(None) };
        if self.offset == 0 && is_utf16(new) {
            return Ok(None);
        }
        if open_line == OpenLine::Leave {
            new = &new[..new.iter().rposition(|&byte| is_line_end(byte)).map_or(0, |end| end + 1)];
        }
        // The rest of a line whose start was already taken is not an entry of its own.
        let is_mid_line = self.tail.last().is_some_and(|&byte| !is_line_end(byte));
        let skipped = new.iter().take_while(|&&byte| is_mid_line && !is_line_end(byte)).count();
        self.offset += new.len() as u64;
        self.tail = tail_of(&bytes[..self.tail.len() + new.len()]);
        Ok(Some(new[skipped..].to_vec()))
    }
}

/// Picks out the new lines of a file that was replaced.
fn unseen_lines<'a>(seen: &[u64], fingerprints: &[u64], mut lines: Vec<&'a [u8]>) -> Vec<&'a [u8]> {
    // After a trim, the file opens with the end of what it was.
    if let Some(start) = (0..seen.len()).find(|&start| fingerprints.starts_with(&seen[start..])) {
        return lines.split_off(seen.len() - start);
    }
    let mut unmatched = HashMap::<u64, usize>::new();
    for &fingerprint in seen {
        *unmatched.entry(fingerprint).or_default() += 1;
    }
    let mut was_seen = |fingerprint| unmatched.get_mut(fingerprint).filter(|left| **left > 0).map(|left| *left -= 1);
    fingerprints
        .iter()
        .zip(lines)
        .filter(|(fingerprint, _)| was_seen(*fingerprint).is_none())
        .map(|(_, line)| line)
        .collect()
}

fn parse_newest(lines: &[&[u8]], limit: usize) -> Vec<Record> {
    lines[lines.len().saturating_sub(limit)..].iter().copied().map(Record::parse).collect()
}

fn tail_of(bytes: &[u8]) -> Vec<u8> {
    bytes[bytes.len().saturating_sub(TAIL_LENGTH)..].to_vec()
}
