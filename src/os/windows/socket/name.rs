//! The name of the pipe that a socket's path stands for. Other programs rely on this rule: see docs/protocol.md.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::os::windows::ffi::OsStrExt;
use std::path::Path;

const PIPES: &str = r"\\.\pipe\";
const DERIVED: &str = r"\\.\pipe\moonshell-";
const LOCK_SUFFIX: &str = ":lock";

/// In UTF-16 units. Windows allows 256, and the lock's name must fit too.
const LONGEST: usize = 256 - LOCK_SUFFIX.len();

/// Of a full path.
#[cfg(feature = "cli")]
pub(crate) const LONGEST_PATH: usize = LONGEST - DERIVED.len();

/// Windows compares these without regard to case.
pub(super) struct PipeName(Vec<u16>);

impl PipeName {
    pub fn of(path: &Path) -> io::Result<Self> {
        let invalid = |why: String| io::Error::new(ErrorKind::InvalidInput, why);
        let name = match is_pipe(path) {
            true => units(path),
            false => derived_from(path)?,
        };
        if name.len() == PIPES.len() || name.contains(&0) {
            return Err(invalid("that is no pipe's name".to_owned()));
        }
        if name.len() > LONGEST {
            return Err(invalid(format!(
                "a pipe's name, which holds the full path, has a limit of {LONGEST} characters"
            )));
        }
        Ok(Self(name))
    }

    /// Ends with a zero.
    pub fn of_pipe(&self) -> Vec<u16> {
        [&self.0[..], &[0]].concat()
    }

    /// The name of a second pipe, which exists for just as long as a server takes clients. Ends with a zero.
    pub fn of_lock(&self) -> Vec<u16> {
        [&self.0[..], &units(LOCK_SUFFIX), &[0]].concat()
    }
}

/// Whether the path is itself the name of a pipe on this machine.
pub(super) fn is_pipe(path: &Path) -> bool {
    let start = path.to_string_lossy().replace('/', r"\").to_ascii_lowercase();
    start.starts_with(PIPES) || start.starts_with(r"\\?\pipe\")
}

fn derived_from(path: &Path) -> io::Result<Vec<u16>> {
    let no_name = || io::Error::new(ErrorKind::InvalidInput, "that is no file name");
    let full = std::path::absolute(path).map_err(|_| no_name())?;
    let (folder, file) = full.parent().zip(full.file_name()).ok_or_else(no_name)?;
    let resolved = units(folder.canonicalize()?.join(file));
    let plain = match resolved.strip_prefix(&units(r"\\?\UNC\")[..]) {
        Some(share) => [&units(r"\\"), share].concat(),
        None => resolved.strip_prefix(&units(r"\\?\")[..]).unwrap_or(&resolved).to_vec(),
    };
    // A pipe's name can hold no backslash, and a file's name no colon.
    let flat = plain.into_iter().map(|unit| if unit == u16::from(b'\\') { u16::from(b':') } else { unit });
    Ok(units(DERIVED).into_iter().chain(flat).collect())
}

fn units(text: impl AsRef<OsStr>) -> Vec<u16> {
    text.as_ref().encode_wide().collect()
}
