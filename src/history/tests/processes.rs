//! Real processes on one file. Each test runs itself again as the writers.

use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use super::*;

const FILE: &str = "MOONSHELL_TEST_HISTORY_FILE";
const WRITER: &str = "MOONSHELL_TEST_HISTORY_WRITER";
const FILE_SIZE: usize = 200;

struct Writer(Child);

impl Writer {
    fn start(path: &Path, number: usize) -> Self {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]).stdout(Stdio::null());
        Self(command.env(FILE, path).env(WRITER, number.to_string()).spawn().unwrap())
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// In a child, adds `count` lines of the form `WRITER N` and returns true.
fn act_as_writer(count: usize) -> bool {
    let (Some(path), Ok(writer)) = (env::var_os(FILE), env::var(WRITER)) else { return false };
    let history = History::new(Settings { file_size: FILE_SIZE, ..at(path.as_ref()) });
    (0..count).for_each(|n| history.add(&format!("{writer} {n}")));
    assert_eq!(history.take_warning(), None);
    true
}

/// The numbers that one writer has in the file, checked to have no gap or repeat.
fn run_of(writer: usize, lines: &[String]) -> Vec<usize> {
    let prefix = format!("{writer} ");
    let run: Vec<usize> = lines.iter().filter_map(|line| line.strip_prefix(&prefix)?.parse().ok()).collect();
    assert!(run.windows(2).all(|pair| pair[1] == pair[0] + 1), "writer {writer}: {run:?}");
    run
}

#[test]
fn eight_writers_lose_nothing_while_the_file_is_trimmed() {
    // Under wine, on a busy machine, a writer would otherwise wait so long for its turn that it gave up on the lock.
    const EACH: usize = if cfg!(wine) { 40 } else { 150 };
    if act_as_writer(EACH) {
        return;
    }
    let (_folder, path) = scratch();
    for mut writer in (0..8).map(|number| Writer::start(&path, number)).collect::<Vec<_>>() {
        assert!(writer.0.wait().unwrap().success());
    }
    let lines = lines_in(&path);
    // A trim comes at 251 entries and leaves 200, so one lost entry would change this count.
    assert_eq!(lines.len(), FILE_SIZE + (8 * EACH - FILE_SIZE) % (FILE_SIZE / 4 + 1));
    for writer in 0..8 {
        assert!(run_of(writer, &lines).last().is_none_or(|&last| last == EACH - 1));
    }
}

#[test]
#[cfg_attr(wine, ignore = "wine cannot rename over an open file, so a trim there is not atomic")]
fn a_killed_writer_leaves_a_file_that_loads() {
    if act_as_writer(1_000_000) {
        return;
    }
    let (_folder, path) = scratch();
    let deadline = Instant::now() + Duration::from_secs(120);
    for number in 0..10 {
        let writer = Writer::start(&path, number);
        while run_of(number, &lines_in(&path)).last().is_none_or(|&last| last < FILE_SIZE + number * 7) {
            assert!(Instant::now() < deadline, "the writer makes no progress");
            thread::yield_now();
        }
        drop(writer);
        assert!(lines_in(&path).len() >= FILE_SIZE);
    }
    assert_eq!(with_lines(at(&path), &["after"]).take_warning(), None);
    assert_eq!(lines_in(&path).last().unwrap(), "after");
}
