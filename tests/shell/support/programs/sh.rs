//! `sh -c`, for simple commands: `;` and `&`, quotes, variables, `> FILE` and `>&2`, and a few built-ins.

use std::env;
use std::fs::File;
use std::io::{Read, Result, stderr, stdin, stdout};
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::process::{self, Child, Command};

use regex::{Captures, Regex};
use windows_sys::Win32::System::Console::{STD_ERROR_HANDLE, SetStdHandle};

pub fn sh(arguments: &[String]) -> Result<i32> {
    assert_eq!(arguments[0], "-c");
    let token = Regex::new(r#"[;&]|2>&1|>&2|>|(?:'[^']*'|"[^"]*"|[^\s;&>'"])+"#).unwrap();
    let tokens: Vec<_> = token.find_iter(&arguments[1]).map(|token| token.as_str()).collect();
    let (mut status, mut jobs) = (0, Vec::<Child>::new());
    for command in tokens.split_inclusive(|token| [";", "&"].contains(token)) {
        let last_job = jobs.last().map(Child::id);
        match command.strip_suffix(&[";"]).unwrap_or(command) {
            ["exit", code] => return Ok(code.parse().unwrap()),
            // There are no signals to ignore.
            ["trap", "\"\"" | "''", ..] => {}
            ["exec", "2>&1"] => send_errors_to_output(),
            ["read", name] => set_to_next_line(name)?,
            ["wait"] => jobs.iter_mut().try_for_each(|job| job.wait().map(drop))?,
            [words @ .., "&"] => jobs.push(start(words, last_job)?),
            ["exec", words @ ..] => return Ok(start(words, last_job)?.wait()?.code().unwrap()),
            words => status = start(words, last_job)?.wait()?.code().unwrap(),
        }
    }
    Ok(status)
}

fn send_errors_to_output() {
    // SAFETY: the handle of standard output is never closed.
    unsafe { SetStdHandle(STD_ERROR_HANDLE, stdout().as_raw_handle()) };
}

/// It reads no further than the line's end.
fn set_to_next_line(name: &str) -> Result<()> {
    let (mut input, mut line, mut byte) = (File::from(stdin().as_handle().try_clone_to_owned()?), String::new(), [0]);
    while input.read(&mut byte)? == 1 && byte != *b"\n" {
        line.push(byte[0].into());
    }
    // SAFETY: on Windows the environment may be changed at any time.
    unsafe { env::set_var(name, line) };
    Ok(())
}

fn start(words: &[&str], last_job: Option<u32>) -> Result<Child> {
    let mut command = Command::new(expand(words[0], last_job));
    let mut words = words[1..].iter();
    while let Some(&word) = words.next() {
        match word {
            ">&2" => command.stdout(stderr()),
            ">" => command.stdout(File::create(expand(words.next().unwrap(), last_job))?),
            _ => command.arg(expand(word, last_job)),
        };
    }
    command.spawn()
}

fn expand(word: &str, last_job: Option<u32>) -> String {
    let special = Regex::new(r#"'([^']*)'|"|\$(\$|!|[A-Za-z_]+)"#).unwrap();
    let replacement = |found: &Captures| match found.get(2).map(|name| name.as_str()) {
        Some("$") => process::id().to_string(),
        Some("!") => last_job.unwrap().to_string(),
        Some(name) => env::var(name).unwrap_or_default(),
        None => found.get(1).map_or("", |quoted| quoted.as_str()).to_owned(),
    };
    special.replace_all(word, replacement).into_owned()
}
