//! The app that this very program holds, if it is a bundle.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::sync::{Arc, OnceLock};

use super::mark::Mark;
use crate::os::executable;
use crate::script::{Fault, status};
use crate::store::Archive;

static ARCHIVE: OnceLock<Arc<Archive>> = OnceLock::new();

/// Opens the program's own archive. Plain moonshell has none, and asks the system nothing.
pub(in crate::cli) fn open() -> Result<Option<&'static Archive>, Fault> {
    let Some(extent) = Mark::own().extent() else { return Ok(None) };
    let program = executable::own_name().unwrap_or_else(|| "app".into());
    let mut first_error = None;
    for path in executable::own_paths() {
        match File::open(path).and_then(|file| Archive::open(file, extent, &program)) {
            Ok(archive) => return Ok(Some(ARCHIVE.get_or_init(|| archive.into()))),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    let message = match first_error.unwrap_or_else(|| io::Error::from(ErrorKind::NotFound)) {
        damage if damage.kind() == ErrorKind::InvalidData => damage.to_string(),
        error => format!("{program} cannot read its own file, which holds its app: {error}"),
    };
    Err(Fault::new(status::NOT_LOADED, message))
}

pub(in crate::cli) fn archive() -> Option<&'static Arc<Archive>> {
    ARCHIVE.get()
}

/// What a mistake in the options shows in a bundle.
pub(in crate::cli) fn usage() -> Option<String> {
    archive().map(|archive| format!("{} [options] <command> [arguments]", archive.program))
}
