//! The files of a bundle: an index, and then their contents, somewhere inside a program's file.
//!
//! Opening reads only the index, and searches it as it is stored, so a large app starts as quickly as a small one.
//! Each file is checked when it is read.
//!
//! The index is little-endian 64-bit numbers: the count of files, the position of a file app's script, and a
//! [`Record`] for each file. The names follow it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

const NUMBER: usize = size_of::<u64>();
const HEADER: usize = 2 * NUMBER;
const RECORD: usize = 5 * NUMBER;

/// An archive of up to this size is checked whole when it is opened, which takes no time that one could notice.
const SMALL: u64 = 64 << 10;

/// Where an archive is in its file.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Extent {
    pub start: u64,
    pub length: u64,
    pub index_length: u64,
    pub index_checksum: u64,
}

struct Record<'a> {
    name: &'a str,
    /// Counted from the end of the index.
    start: u64,
    length: u64,
    checksum: u64,
}

pub(crate) struct Archive {
    /// The word that started the program.
    pub program: String,
    file: Mutex<File>,
    extent: Extent,
    index: Vec<u8>,
    is_damaged: AtomicBool,
}

impl Archive {
    /// The folder for modules that are not the app's own. It is hidden, so that none of the app's files is in it.
    pub const ROCKS: &str = ".rocks";

    /// Names have `/` between their parts. The caller sets the extent's start.
    pub fn encode(files: &BTreeMap<String, Vec<u8>>, main: Option<&str>) -> (Vec<u8>, Extent) {
        let mut files: Vec<_> = files.iter().collect();
        files.sort_by_key(|(name, _)| order(name));
        let main = files.iter().position(|(name, _)| Some(name.as_str()) == main);
        let mut numbers = vec![files.len() as u64, main.map_or(u64::MAX, |position| position as u64)];
        let (mut name_start, mut start) = (HEADER + files.len() * RECORD, 0);
        for (name, content) in &files {
            numbers.extend([name_start, name.len(), start, content.len()].map(|number| number as u64));
            numbers.push(checksum(content));
            name_start += name.len();
            start += content.len();
        }
        let mut bytes: Vec<u8> = numbers.into_iter().flat_map(u64::to_le_bytes).collect();
        files.iter().for_each(|(name, _)| bytes.extend_from_slice(name.as_bytes()));
        let (index_length, index_checksum) = (bytes.len() as u64, checksum(&bytes));
        files.iter().for_each(|(_, content)| bytes.extend_from_slice(content));
        let extent = Extent { start: 0, length: bytes.len() as u64, index_length, index_checksum };
        (bytes, extent)
    }

    /// The file stays open, so a program that is replaced while it runs keeps its own files.
    pub fn open(file: File, extent: Extent, program: &str) -> io::Result<Self> {
        let (size, program) = (file.metadata()?.len(), program.to_owned());
        let mut archive = Self { program, file: file.into(), extent, index: Vec::new(), is_damaged: false.into() };
        if extent.start.saturating_add(extent.length) > size {
            return Err(archive.damage("its app has been cut off, as by 'strip' or an unfinished copy"));
        }
        archive.index = archive.checked("its list of files", 0, extent.index_length, extent.index_checksum)?;
        if extent.length <= SMALL {
            archive.records().try_for_each(|record| archive.content(&record).map(drop))?;
        }
        Ok(archive)
    }

    /// The script of an app that is one file. Otherwise all at the top level are run.
    pub fn main(&self) -> Option<&str> {
        Some(self.record(self.position(NUMBER)?)?.name)
    }

    /// The names that have no folder in them.
    pub fn top_level(&self) -> impl Iterator<Item = &str> {
        self.records().map(|record| record.name).take_while(|name| !name.contains('/'))
    }

    pub fn holds(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn read(&self, name: &str) -> Option<io::Result<Vec<u8>>> {
        self.find(name).map(|record| self.content(&record))
    }

    /// Whether a read has found damage.
    pub fn is_damaged(&self) -> bool {
        self.is_damaged.load(Ordering::Relaxed)
    }

    fn number(&self, at: usize) -> Option<u64> {
        Some(u64::from_le_bytes(*self.index.get(at..)?.first_chunk()?))
    }

    fn position(&self, at: usize) -> Option<usize> {
        self.number(at)?.try_into().ok()
    }

    fn record(&self, position: usize) -> Option<Record<'_>> {
        let at = position.checked_mul(RECORD).filter(|at| *at < self.index.len())? + HEADER;
        let name = self.index.get(self.position(at)?..)?.get(..self.position(at + NUMBER)?)?;
        let [start, length, checksum] = [2, 3, 4].map(|field| self.number(at + field * NUMBER));
        Some(Record { name: str::from_utf8(name).ok()?, start: start?, length: length?, checksum: checksum? })
    }

    fn records(&self) -> impl Iterator<Item = Record<'_>> {
        (0..self.position(0).unwrap_or(0)).map_while(|position| self.record(position))
    }

    fn find(&self, name: &str) -> Option<Record<'_>> {
        let (mut low, mut high) = (0, self.position(0)?);
        while low < high {
            let middle = low.midpoint(high);
            let record = self.record(middle)?;
            match order(record.name).cmp(&order(name)) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return Some(record),
            }
        }
        None
    }

    fn content(&self, record: &Record) -> io::Result<Vec<u8>> {
        let start = self.extent.index_length.saturating_add(record.start);
        self.checked(record.name, start, record.length, record.checksum)
    }

    fn checked(&self, what: &str, start: u64, length: u64, expected: u64) -> io::Result<Vec<u8>> {
        let changed = || self.damage(&format!("{what} is not as it was bundled"));
        if start.saturating_add(length) > self.extent.length {
            return Err(changed());
        }
        let (mut file, mut bytes) = (self.file.lock(), Vec::new());
        bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX))?;
        file.seek(SeekFrom::Start(self.extent.start + start))?;
        (&mut *file).take(length).read_to_end(&mut bytes)?;
        if checksum(&bytes) == expected { Ok(bytes) } else { Err(changed()) }
    }

    fn damage(&self, how: &str) -> io::Error {
        self.is_damaged.store(true, Ordering::Relaxed);
        io::Error::new(ErrorKind::InvalidData, format!("{} is damaged: {how}; get a new copy", self.program))
    }
}

/// The top level comes first, so that listing it takes no look at the rest.
fn order(name: &str) -> (bool, &str) {
    (name.contains('/'), name)
}

/// Finds accidents, not forgeries. Each step can be undone, so a change within any one word always shows.
fn checksum(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks::<NUMBER>();
    let mut last = [0; NUMBER];
    last[..rest.len()].copy_from_slice(rest);
    let mix = |sum: u64, word: &[u8; NUMBER]| {
        (sum ^ u64::from_le_bytes(*word)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
    };
    mix(words.iter().fold(!(bytes.len() as u64), mix), &last)
}
