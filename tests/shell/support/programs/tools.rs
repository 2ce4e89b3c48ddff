//! The small programs. Each knows only the options that tests give it.

use std::fs::{self, File};
use std::io::{self, BufRead, Read, Result, Write, stdin, stdout};
use std::time::Duration;
use std::{env, thread};

use crate::support::system::is_running;

fn print(lines: impl IntoIterator<Item = impl std::fmt::Display>) -> Result<i32> {
    lines.into_iter().try_for_each(|line| writeln!(stdout(), "{line}")).map(|()| 0)
}

pub fn cat(files: &[String]) -> Result<i32> {
    if files.is_empty() {
        io::copy(&mut stdin(), &mut stdout())?;
    }
    for file in files {
        io::copy(&mut File::open(file)?, &mut stdout())?;
    }
    Ok(0)
}

pub fn echo(words: &[String]) -> Result<i32> {
    print([words.join(" ")])
}

/// `head -N`.
pub fn head(arguments: &[String]) -> Result<i32> {
    print(stdin().lines().map(Result::unwrap).take(arguments[0][1..].parse().unwrap()))
}

/// `kill -0 PROCESS`.
pub fn kill(arguments: &[String]) -> Result<i32> {
    assert_eq!(arguments[0], "-0");
    Ok(if is_running(arguments[1].parse().unwrap()) { 0 } else { 1 })
}

pub fn ls(_: &[String]) -> Result<i32> {
    print(fs::read_dir(".")?.map(|entry| entry.unwrap().file_name().into_string().unwrap()))
}

/// `od -An -tx1`, for up to a row of bytes.
pub fn od(_: &[String]) -> Result<i32> {
    print([stdin().lock().bytes().map(|byte| format!(" {:02x}", byte.unwrap())).collect::<String>()])
}

pub fn printenv(names: &[String]) -> Result<i32> {
    env::var(&names[0]).map_or(Ok(1), |value| print([value]))
}

/// A format without conversions. Its escapes are `\n`, `\r` and three octal digits.
pub fn printf(arguments: &[String]) -> Result<i32> {
    let mut parts = arguments[0].split('\\');
    stdout().write_all(parts.next().unwrap().as_bytes())?;
    for part in parts {
        let (byte, rest) = match part.split_at(1) {
            ("n", rest) => (b'\n', rest),
            ("r", rest) => (b'\r', rest),
            _ => (u8::from_str_radix(&part[..3], 8).unwrap(), &part[3..]),
        };
        stdout().write_all(&[&[byte], rest.as_bytes()].concat())?;
    }
    Ok(0)
}

pub fn pwd(_: &[String]) -> Result<i32> {
    print([env::current_dir()?.display()])
}

pub fn rm(files: &[String]) -> Result<i32> {
    files.iter().try_for_each(fs::remove_file).map(|()| 0)
}

pub fn seq(arguments: &[String]) -> Result<i32> {
    print(1..=arguments[0].parse::<u32>().unwrap())
}

pub fn sleep(arguments: &[String]) -> Result<i32> {
    thread::sleep(Duration::from_secs_f64(arguments[0].parse().unwrap()));
    Ok(0)
}

pub fn sort(_: &[String]) -> Result<i32> {
    let mut lines = stdin().lines().collect::<Result<Vec<_>>>()?;
    lines.sort();
    print(lines)
}

pub fn touch(files: &[String]) -> Result<i32> {
    files.iter().try_for_each(|file| File::options().create(true).append(true).open(file).map(drop)).map(|()| 0)
}

/// `tr a-z A-Z`.
pub fn tr(arguments: &[String]) -> Result<i32> {
    assert_eq!(arguments, ["a-z", "A-Z"]);
    stdout().write_all(io::read_to_string(stdin())?.to_ascii_uppercase().as_bytes()).map(|()| 0)
}

/// `wc -l`.
pub fn wc(_: &[String]) -> Result<i32> {
    print([stdin().lock().split(b'\n').count()])
}

pub fn yes(_: &[String]) -> Result<i32> {
    print(std::iter::repeat("y"))
}
