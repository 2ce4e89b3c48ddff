//! Finds and reads the settings file that `app{ config = }` asks for, once the app has declared everything.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::command::SettingsFile;
use crate::script::app::{Config, Load};
use crate::script::context::Context;
use crate::script::vm::Runtime;
use crate::session::LogLevel;
use crate::{store, text};

pub(super) fn read_settings_file(runtime: &Runtime, context: &Context, load: &Load) -> Result<(), String> {
    let Some((name, bytes)) = fetch(runtime, context, load) else { return Ok(()) };
    let warn = |warning: String| context.log(LogLevel::Warn, warning.into());
    let parsed = match bytes {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => return Ok(()),
        Err(error) => Err(format!("cannot read {name}: {error}")),
        Ok(bytes) => {
            let decoded = text::decode(&bytes);
            decoded.warning(&name).into_iter().for_each(warn);
            SettingsFile::parse(&name, &decoded.text, &load.registry())
        }
    };
    let mistakes = match parsed {
        Ok(SettingsFile { values, warnings, wrong_values }) => {
            warnings.into_iter().for_each(warn);
            load.file_values.get_or_init(|| values);
            wrong_values
        }
        Err(why) if load.mistakes.is_none() => return Err(why),
        Err(why) => vec![why],
    };
    if let Some(all) = &load.mistakes {
        all.borrow_mut().extend(mistakes);
    }
    Ok(())
}

/// The file's name for messages, and its content. `None` if no file is to be read.
fn fetch(runtime: &Runtime, context: &Context, load: &Load) -> Option<(String, io::Result<Vec<u8>>)> {
    let options = &runtime.options;
    let name_of = |path: &Path| path.strip_prefix("./").unwrap_or(path).display().to_string();
    if let Some(Config::Named(path)) = &load.settings().config {
        match options.sources.packed_file(path) {
            Some(content) => return Some((name_of(path), content.map(Vec::from))),
            None if path.is_relative() && options.sources.is_only_packed() => return None,
            None => {}
        }
    }
    let (shown, path) = load.settings().config.as_ref()?.locate(&load.registry().name, &options.sources)?;
    let name = name_of(&shown);
    if (options.sandbox || options.ignores_user_settings) && is_outside_the_app(runtime, &path) {
        if options.sandbox && !options.ignores_user_settings {
            let warning = format!("{name} is not read: it is outside the app's folder, and so blocked by the sandbox");
            context.log(LogLevel::Warn, warning.into());
        }
        return None;
    }
    let bytes = text::read_bytes(&path);
    // A file that is missing is watched too, since it may appear.
    load.files.borrow_mut().read.insert(path, bytes.as_deref().ok().map(store::fingerprint));
    Some((name, bytes))
}

fn is_outside_the_app(runtime: &Runtime, path: &Path) -> bool {
    let Ok(path) = path.canonicalize() else { return false };
    let holds_it =
        |(_, folder): &(PathBuf, PathBuf)| folder.canonicalize().is_ok_and(|folder| path.starts_with(folder));
    !runtime.options.sources.folders().iter().any(holds_it)
}
