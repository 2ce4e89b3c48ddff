//! Tests of history through its handle, and the helpers they share.

mod expansion;
mod file;
mod memory;
mod processes;

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{History, Settings};

fn scratch() -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("history");
    (folder, path)
}

fn at(path: &Path) -> Settings {
    Settings { file: Some(path.into()), ..Settings::default() }
}

fn plain_at(path: &Path) -> Settings {
    Settings { timestamps: false, ..at(path) }
}

fn with_lines(settings: Settings, lines: &[&str]) -> History {
    let history = History::new(settings);
    lines.iter().for_each(|line| history.add(line));
    history
}

fn lines(history: &History) -> Vec<String> {
    history.entries().into_iter().map(|entry| entry.line).collect()
}

fn lines_in(path: &Path) -> Vec<String> {
    lines(&History::new(at(path)))
}
