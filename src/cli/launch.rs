//! Finds the server of an app for `attach APP`, and starts one if there is none.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use super::options::Arguments;
use crate::front::remote::{Client, ConnectError, Hello};
use crate::os::daemon::{self, Daemon};
use crate::os::process::Exit;
use crate::script::{Failure, Fault};
use crate::store::{failed_to, stable_checksum};

/// `attach APP` starts its server as `serve --for-client SOCKET APP`. Its own arguments follow as JSON on standard input,
/// where no list of processes shows the secrets among them.
pub(super) const FOR_CLIENT: &str = "--for-client";

/// How long a server that is on its way out may take, `exit` hooks and all.
const PATIENCE: Duration = Duration::from_secs(30);

/// Another client may use a new server, and stop it, before the one that started it gets through.
const RESTARTS: u32 = 2;

const PAUSE: Duration = Duration::from_millis(2);

/// A server that this client has started, and the file that has its standard error until it listens.
struct Started(Daemon, File);

/// A new server picks its own options out of the words from `before` APP and from `after` it.
pub(super) fn reach(app: &str, before: &[String], after: &[String]) -> Result<(Client, Hello), Fault> {
    let failed = |why: &dyn std::fmt::Display| Fault::from(format!("cannot attach to {app}: {why}"));
    let socket = socket_of(&crate::os::bytes::path(app)).map_err(|error| failed(&error))?;
    let (mut turn, mut started, mut stopping_since, mut restarts) = (None, None::<Started>, None, 0..RESTARTS);
    loop {
        // Asked first, since a server that lost a race to another has ended, and is no failure.
        let ended = started.as_mut().and_then(|started| started.0.ended());
        match (connect_to_either(&socket), ended.map(|status| Exit::from(status).status())) {
            (Ok(reached), _) => return Ok(reached),
            (Err(ConnectError::Failed(why) | ConnectError::WrongOptions(why)), _) => return Err(failed(&why)),
            (Err(why @ ConnectError::Stopping), _) => {
                if stopping_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                    return Err(failed(&why));
                }
            }
            // Clients that race take turns, so the app loads once, and the later ones find its server.
            (Err(ConnectError::Absent), _) if turn.is_none() => {
                turn = Some(await_turn(&socket.with_extension("lock")).map_err(|error| failed(&error))?);
                continue;
            }
            (Err(ConnectError::Absent), _) if started.is_none() => {
                started = Some(start(app, &socket, before, after).map_err(|error| failed(&error))?);
            }
            (Err(ConnectError::Absent), Some(0)) if restarts.next().is_some() => started = None,
            (Err(ConnectError::Absent), Some(status)) => {
                let reported = started.is_some_and(|started| started.show_errors().is_ok_and(|bytes| bytes > 0));
                let failure = Failure::new(format!("cannot attach to {app}: its server ended as soon as it began"));
                return Err(Fault::Failed(Failure { reported, ..failure.with_status(status.max(1)) }));
            }
            (Err(ConnectError::Absent), None) => {}
        }
        thread::sleep(PAUSE);
    }
}

/// Only a server that has loaded the app knows whether it is this folder's or everyone's.
fn connect_to_either(shared: &Path) -> Result<(Client, Hello), ConnectError> {
    match connect(&socket_of_folder(shared)) {
        Err(ConnectError::Absent) => {}
        other => return other,
    }
    let (client, hello) = connect(shared)?;
    // A reload has made it the server of its own folder alone.
    let is_anothers = hello.surroundings.as_ref().is_some_and(|theirs| theirs.per_folder && !theirs.has_our_folder());
    if is_anothers { Err(ConnectError::Absent) } else { Ok((client, hello)) }
}

/// The socket of the working folder's own server, beside the app's `shared` one and with a name as long.
pub(super) fn socket_of_folder(shared: &Path) -> PathBuf {
    let identity = format!("{}\0{}", shared.display(), daemon::working_folder_identity());
    shared.with_file_name(format!("{:016x}.sock", stable_checksum(&identity)))
}

/// The same for every way of naming the app, in a folder that only the user can enter.
fn socket_of(app: &Path) -> io::Result<PathBuf> {
    let name = format!("{:016x}.sock", stable_checksum(&app.canonicalize()?.to_string_lossy()));
    let folder = daemon::socket_folder(&name);
    daemon::private_folder(&folder).map_err(|error| failed_to("keep sockets in", &folder, error))?;
    Ok(folder.join(name))
}

fn await_turn(path: &Path) -> io::Result<File> {
    let opened = File::options().write(true).create(true).truncate(false).open(path);
    opened.and_then(|file| file.lock().map(|()| file)).map_err(|error| failed_to("lock", path, error))
}

fn start(app: &str, socket: &Path, before: &[String], after: &[String]) -> io::Result<Started> {
    // Files, since a pipe would stay open for as long as any program that the app starts while it loads.
    let unnamed_file = || tempfile::tempfile_in(socket.parent().unwrap_or(socket));
    let (mut arguments, errors) = (unnamed_file()?, unnamed_file()?);
    serde_json::to_writer(
        &arguments,
        &Arguments { before: before.into(), app: Some(app.into()), after: after.into() },
    )?;
    arguments.rewind()?;
    let mut command = Command::new(env::current_exe()?);
    command.args(["serve", FOR_CLIENT]).arg(socket).arg(app);
    command.stdin(arguments).stdout(Stdio::null()).stderr(errors.try_clone()?);
    Ok(Started(Daemon::start(&mut command)?, errors))
}

impl Started {
    fn show_errors(mut self) -> io::Result<u64> {
        self.1.rewind()?;
        io::copy(&mut self.1, &mut io::stderr())
    }
}

pub(super) fn connect(socket: &Path) -> Result<(Client, Hello), ConnectError> {
    let why = "waiting for the server, which is suspended or inside a long call; Ctrl-C gives up";
    Client::connect(socket, || _ = writeln!(std::io::stderr(), "{why}"))
}
