//! A server that outlives the client that starts it, and the private folder where clients find it.

use std::env;
use std::fs::{self, DirBuilder, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};

use super::socket::file::check_path;
use super::socket::peer::own_user;

/// A server that is starting. Until it detaches, it shares this process's terminal, so that Ctrl-C ends a load that hangs.
pub(crate) struct Daemon(Child);

impl Daemon {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        // The readers of this process's further descriptors would wait for the server to end.
        super::process::descriptors::pass_only(command, &[]);
        command.spawn().map(Self)
    }

    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.0.try_wait().ok().flatten()
    }
}

/// Leaves the terminal's session, and lets go of standard error.
pub(crate) fn detach() -> io::Result<()> {
    let null = File::options().write(true).open("/dev/null")?;
    rustix::process::setsid()?;
    Ok(rustix::stdio::dup2_stderr(null)?)
}

/// Tells the working folder from every other, even one that has taken its name since.
pub(crate) fn working_folder_identity() -> String {
    let number = fs::metadata(".").map_or(0, |found| found.ino());
    format!("{}\0{number}", env::current_dir().unwrap_or_default().display())
}

/// This user's folder for sockets: the first of the usual places in which `socket_name` makes a path that fits.
pub(crate) fn socket_folder(socket_name: &str) -> PathBuf {
    let own_name = format!("moonshell-{}", own_user());
    let runtime = env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from).filter(|folder| is_own_folder(folder));
    let mut usual =
        runtime.map(|runtime| runtime.join("moonshell")).into_iter().chain([env::temp_dir().join(&own_name)]);
    let fits = |folder: &PathBuf| folder.is_absolute() && check_path(&folder.join(socket_name)).is_ok();
    usual.find(fits).unwrap_or_else(|| Path::new("/tmp").join(&own_name))
}

fn is_own_folder(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| found.is_dir() && found.uid() == own_user())
}

/// Makes a folder that only this user can enter, or checks that the one that is there is such a folder.
pub(crate) fn private_folder(path: &Path) -> io::Result<()> {
    let found = fs::symlink_metadata(path).or_else(|_| match DirBuilder::new().mode(0o700).create(path) {
        Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error),
        _ => fs::symlink_metadata(path),
    })?;
    let why = match found {
        _ if !found.is_dir() => "it is no folder",
        _ if found.uid() != own_user() => "it belongs to another user",
        _ if found.mode() & 0o077 != 0 => "it is open to other users; its mode must be 0700",
        _ => return Ok(()),
    };
    Err(io::Error::new(ErrorKind::PermissionDenied, why))
}
