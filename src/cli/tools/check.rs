//! `moonshell check`: every mistake in an app's declarations, and what is legal but surely unmeant.

use std::collections::BTreeSet;
use std::io::Write;
use std::rc::Rc;

use clap::{ArgMatches, Command};

use super::common::{app_argument, builder, sandbox_flag, value};
use super::warnings;
use crate::script::{Fault, Load, status};
use crate::text::visible_lines;
use crate::{Builder, Shell};

pub(super) fn definition() -> Command {
    Command::new("check")
        .about("Loads an app and reports every mistake in its declarations (status 3), and warnings (status 0).")
        .args([app_argument(), sandbox_flag()])
}

pub(super) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    let app = value(matches, "APP");
    let passed = passes(builder(app).sandbox(matches.get_flag("sandbox")), app)?;
    Ok(if passed.is_some() { 0 } else { status::NOT_LOADED })
}

/// Reports the findings, and gives the loaded app unless one of them is a mistake.
pub(in crate::cli) fn passes(builder: Builder, app: &str) -> Result<Option<(Shell, Rc<Load>)>, Fault> {
    let not_loaded = |fault: Fault| Fault::new(status::NOT_LOADED, fault.message());
    let mut shell = builder.unloaded().map_err(not_loaded)?;
    let load = shell.engine.load(true).map_err(|fault| match fault {
        Fault::Cancelled(_) => Fault::new(status::NOT_LOADED, format!("{app} exits while it loads")),
        failed => failed,
    })?;
    let mistakes: Vec<_> = load.mistakes.iter().flat_map(|all| all.take()).map(|all| without_search(&all)).collect();
    // A wrong declaration is only half there, so what it seems to mean tells nothing.
    let wrong: BTreeSet<_> = mistakes.iter().map(|mistake| place(mistake)).collect();
    let mut findings = warnings::of(&load, mistakes.is_empty());
    findings.retain(|warning| !wrong.contains(&place(warning)));
    findings.extend(mistakes.iter().cloned());
    findings.sort_by(|a, b| (place(a), a).cmp(&(place(b), b)));
    findings.dedup();

    // What the app prints is no finding, but what the loader logs is, such as a guessed encoding.
    let printed = shell.take_output();
    let logged = printed.plain().lines().filter(|line| line.starts_with("warning: "));
    let lines = logged.chain(findings.iter().map(String::as_str));
    let mut report: String = lines.map(|line| visible_lines(line) + "\n").collect();
    if report.is_empty() && crate::os::stream::STDERR.is_terminal() {
        report = format!("{}: no mistakes\n", visible_lines(app));
    }
    _ = std::io::stderr().write_all(report.as_bytes());
    Ok(mistakes.is_empty().then_some((shell, load)))
}

/// A failed `require` lists every place where it looked, which would bury the other findings.
fn without_search(mistake: &str) -> String {
    mistake.split_once(":\n\tno field package.preload").map_or(mistake, |(first, _)| first).to_owned()
}

/// The file and line that a finding starts with.
fn place(finding: &str) -> Option<(&str, u32)> {
    finding.match_indices(": ").find_map(|(end, _)| {
        let (file, line) = finding[..end].rsplit_once(':')?;
        Some((file, line.parse().ok()?))
    })
}
