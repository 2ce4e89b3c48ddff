//! The moonshell that a bundle is built on, for this system or another.

use std::io::{self, Read};
use std::path::Path;

use super::mark::Mark;
use super::{macho, pe};
use crate::store::{Extent, open_regular};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Elf,
    Pe,
    MachO,
}

impl Format {
    pub fn of(program: &[u8]) -> Option<Self> {
        match program {
            [0x7f, b'E', b'L', b'F', ..] => Some(Self::Elf),
            [b'M', b'Z', ..] => Some(Self::Pe),
            [0xcf, 0xfa, 0xed, 0xfe, ..] => Some(Self::MachO),
            _ => None,
        }
    }
}

pub(super) struct Runtime {
    pub format: Format,
    pub mark: Mark,
    mark_at: usize,
    program: Vec<u8>,
}

impl Runtime {
    /// An error continues a sentence that names the file.
    pub fn read(path: &Path) -> Result<Self, String> {
        let program = read_file(path).map_err(|error| format!("cannot be read: {error}"))?;
        if program.starts_with(&[0xca, 0xfe, 0xba, 0xbe]) {
            return Err("is a universal binary; take one architecture out of it with 'lipo -thin'".into());
        }
        let format = Format::of(&program).ok_or("is not a moonshell: it is no ELF, PE or Mach-O program")?;
        let (mark_at, mark) = Mark::find(&program).ok_or("is not a moonshell, or is one too old to run a bundle")?;
        if !mark.has_our_format() {
            return Err("is a moonshell whose bundles have another format; use one of this version".into());
        }
        if mark.extent().is_some() {
            return Err("is itself a bundle; use the plain moonshell that it was built on".into());
        }
        Ok(Self { format, mark, mark_at, program })
    }

    /// The whole bundle. An error continues a sentence that names the runtime.
    pub fn with(self, archive: &[u8], extent: Extent) -> Result<Vec<u8>, String> {
        let Self { format, mark_at, mut program, .. } = self;
        let whole = match format {
            Format::Elf => elf_length(&program).filter(|length| *length <= program.len() as u64).map(drop),
            Format::Pe => pe::remove_signature(&mut program),
            Format::MachO => macho::remove_signature(&mut program),
        };
        let damaged = "is damaged: it is not as its headers say";
        whole.filter(|()| Mark::find(&program).is_some_and(|(at, _)| at == mark_at)).ok_or(damaged)?;
        let start = program.len() as u64;
        Mark::fill(&mut program, mark_at, Extent { start, ..extent });
        program.extend_from_slice(archive);
        if format == Format::MachO {
            u32::try_from(program.len() + program.len() / 64).map_err(|_| "cannot grow past 4 GiB")?;
            macho::adopt_tail_and_sign(&mut program).ok_or(damaged)?;
        }
        Ok(program)
    }
}

/// Refuses a pipe or a device, which may never end.
pub(super) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut content = Vec::new();
    open_regular(path)?.ok_or_else(|| io::Error::other("it is a pipe or a device"))?.read_to_end(&mut content)?;
    Ok(content)
}

/// The bytes of a header's field.
pub(super) fn field<const N: usize>(program: &[u8], at: usize) -> Option<[u8; N]> {
    program.get(at..)?.first_chunk().copied()
}

pub(super) fn set_field(program: &mut [u8], at: usize, value: &[u8]) -> Option<()> {
    program.get_mut(at..)?.get_mut(..value.len())?.copy_from_slice(value);
    Some(())
}

/// Where the table of sections starts, which linkers put last. Only 64-bit little-endian files are looked into.
fn elf_length(program: &[u8]) -> Option<u64> {
    Some(if field(program, 4)? == [2, 1] { u64::from_le_bytes(field(program, 40)?) } else { 0 })
}
