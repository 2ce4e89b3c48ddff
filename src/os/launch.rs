//! The one way to start a script's program: clean, in the right folder, and with a status that can be trusted.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::Arc;

#[cfg(unix)]
use super::platform::process::StatusGuard;
use super::platform::process::command_for;
use super::process::{Exit, Tree};

/// Where one of a program's standard streams leads.
#[derive(Clone, Debug, Default)]
pub(crate) enum Wiring {
    #[default]
    Nothing,
    Pipe,
    /// To the same place as this process's.
    Shared,
    /// From a pipe that the caller has made.
    From(Arc<io::PipeReader>),
}

#[derive(Default)]
pub(crate) struct Launch {
    pub argv: Vec<OsString>,
    /// Without one, this process's folder, even if that has been deleted.
    pub folder: Option<PathBuf>,
    /// The whole environment. Without one, this process's.
    pub environment: Option<Vec<(OsString, OsString)>>,
    pub stdin: Wiring,
    pub stdout: Wiring,
    pub stderr: Wiring,
    /// In a group of its own, ending it ends what it started too, but it cannot use the terminal.
    pub own_group: bool,
}

pub(crate) struct Process {
    pub child: Child,
    pub tree: Arc<Tree>,
    #[cfg(unix)]
    _statuses: StatusGuard,
}

impl Launch {
    pub fn start(&self) -> io::Result<Process> {
        let (program, arguments) = self.argv.split_first().ok_or(io::ErrorKind::InvalidInput)?;
        if let Some(folder) = &self.folder {
            // The error of a failed start would not say that the folder is to blame.
            let unusable = |error| io::Error::other(format!("cannot enter {}: {error}", folder.display()));
            folder.join(".").metadata().map_err(unusable)?;
        }
        let mut command = command_for(self, program, arguments)?;
        command.stdin(self.stdin.open()?).stdout(self.stdout.open()?).stderr(self.stderr.open()?);
        if let Some(folder) = &self.folder {
            command.current_dir(folder);
        }
        if let Some(environment) = &self.environment {
            command.env_clear().envs(environment.iter().cloned());
        }
        #[cfg(unix)]
        let _statuses = StatusGuard::keep();
        let (child, tree) = Tree::start(&mut command, self.own_group)?;
        Ok(Process {
            child,
            tree: Arc::new(tree),
            #[cfg(unix)]
            _statuses,
        })
    }
}

impl Process {
    pub fn wait(mut self) -> io::Result<Exit> {
        self.child.wait().map(Exit::from)
    }
}

impl Wiring {
    fn open(&self) -> io::Result<Stdio> {
        Ok(match self {
            Self::Nothing => Stdio::null(),
            Self::Pipe => Stdio::piped(),
            Self::Shared => Stdio::inherit(),
            Self::From(pipe) => pipe.try_clone()?.into(),
        })
    }
}
