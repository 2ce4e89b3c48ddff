//! Reading and writing whole files, and the app's own.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use mlua::MultiValue;

use super::fs::{outcome, path};
use super::off_thread::{Interest, off_thread};
use crate::data::MAX_HELD;
use crate::os::file::{is_readable_within, open_without_waiting};
use crate::script::api::tables::Tables;
use crate::script::app::Resource;
use crate::script::vm::{ApiCall, Raise};
use crate::store::{self, AtomicFile};

/// The bytes that are read between two looks for a cancel. A file no larger is read without a thread.
const STEP: usize = 1 << 20;

/// How long a pipe is waited for between two looks for a cancel.
const PATIENCE: Duration = Duration::from_millis(25);

async fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = open_without_waiting(OpenOptions::new().read(true).clone(), path)?;
    let metadata = file.metadata()?;
    let size = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
    match size {
        // Files of the kernel claim to be empty, and some of them wait.
        1..=STEP if metadata.is_file() => read_all(file, size, &Interest::default()),
        _ if size > MAX_HELD => Err(too_large()),
        _ => off_thread(move |interest| read_all(file, size, interest)).await,
    }
}

fn read_all(mut file: File, size: usize, interest: &Interest) -> io::Result<Vec<u8>> {
    let (mut content, mut block) = (Vec::with_capacity(size), vec![0; size.clamp(16 << 10, STEP)]);
    loop {
        interest.check()?;
        if !is_readable_within(&file, PATIENCE) {
            continue;
        }
        match file.read(&mut block) {
            Ok(0) => return Ok(content),
            Ok(count) if content.len() + count > MAX_HELD => return Err(too_large()),
            Ok(count) => content.extend_from_slice(&block[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

fn too_large() -> io::Error {
    io::Error::new(ErrorKind::FileTooLarge, "it is larger than the limit of 256 MiB; io.open reads a file in parts")
}

fn write_all(path: &Path, content: &[u8], private: bool, interest: &Interest) -> io::Result<()> {
    let mut file = AtomicFile::create_while(path, private, || interest.check())?;
    file.write_while(content, || interest.check())?;
    file.sync()?;
    interest.check()?;
    file.commit()
}

fn as_string(call: &ApiCall, path: &Path, content: io::Result<impl AsRef<[u8]>>) -> Result<MultiValue, Raise> {
    match content {
        Ok(content) => outcome(call, "read", path, Ok(call.lua().create_string(content.as_ref())?)),
        Err(error) => outcome::<bool>(call, "read", path, Err(error)),
    }
}

async fn read(call: ApiCall) -> Result<MultiValue, Raise> {
    let path = path(&call, 1)?;
    as_string(&call, &path, read_file(&path).await)
}

async fn write(call: ApiCall) -> Result<MultiValue, Raise> {
    let path = path(&call, 1)?;
    let content = call.arg(2).as_string().ok_or_else(|| call.bad(2, "string"))?.as_bytes().to_vec();
    let private = call.options(3, &["private"])?.flag("private")?;
    call.context().note_write(&path);
    let target = path.clone();
    let written = off_thread(move |interest| write_all(&target, &content, private, interest)).await;
    outcome(&call, "write", &path, written.map(|()| true))
}

async fn resource(call: ApiCall) -> Result<MultiValue, Raise> {
    let name: PathBuf = crate::os::bytes::path(&call.word(1)?);
    let options = &call.runtime().options;
    match options.sources.resource(&name, options.sandbox) {
        Err(error) => match Raise::if_damaged(&options.sources, &error) {
            Some(damage) if error.kind() == ErrorKind::InvalidData => Err(damage),
            _ => outcome::<bool>(&call, "read the resource", &name, Err(error)),
        },
        Ok(Resource::Held(content)) => as_string(&call, &name, Ok(content)),
        Ok(Resource::File(path)) => {
            let content = read_file(&path).await;
            // What a load is made from is a file of the app, so saving it reloads.
            if let Some(load) = &call.context().activity.loading {
                load.files.borrow_mut().read.insert(path, content.as_deref().ok().map(store::fingerprint));
                load.files.borrow_mut().resources.push(name.clone());
            }
            as_string(&call, &name, content)
        }
    }
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.waiting("resource", resource)?;
    let library = shell.section("fs")?;
    library.waiting("read", read)?;
    library.waiting("write", write)?;
    Ok(())
}
