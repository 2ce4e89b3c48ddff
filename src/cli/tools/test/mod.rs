//! `moonshell test`: runs an app's Lua tests, and reports on them.
//!
//! Each test has a process of its own. So nothing carries over between tests, and one that hangs in a C call or crashes
//! costs no other.

mod supervisor;
mod worker;

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Arg, ArgMatches, Command};
use supervisor::{Attempt, Supervisor};
pub(super) use worker::{WORKER, work};

use crate::cli::report::{print, usage_error};
use crate::cli::tools::common::{app_argument, sandbox_flag, value};
use crate::command::Type;
use crate::script::{Fault, Sources, lua_files, status};
use crate::text::{ColorChoice, ColorDepth, Text, Theme, visible, visible_lines};

/// How much of what a failed test printed is shown.
const SHOWN_LINES: usize = 30;

pub(super) fn definition() -> Command {
    let duration = |text: &str| Type::duration(text).map_err(|why| format!("it {why}"));
    let timeout = Arg::new("timeout").long("timeout").value_name("DURATION").value_parser(duration);
    let color = Arg::new("color").long("color").value_name("WHEN").value_parser(["auto", "always", "never"]);
    Command::new("test")
        .about("Runs an app's tests, each on a fresh load. The status is 1 if one fails, or if there are none.")
        .args([
            app_argument(),
            Arg::new("FILE").num_args(0..).help("Test files, or folders of them [default: the app's tests/]"),
            Arg::new("WORD").short('k').help("Runs only the tests whose names hold WORD"),
            timeout.default_value("30s").help("Fails a test that takes longer than this"),
            color.default_value("auto").help("When to use colour"),
            sandbox_flag(),
        ])
}

pub(super) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    let app = value(matches, "APP");
    std::fs::metadata(crate::os::bytes::path(app))
        .map_err(|error| Fault::new(status::NOT_LOADED, format!("cannot read {app}: {error}")))?;
    let mut places: Vec<_> =
        matches.get_many::<String>("FILE").into_iter().flatten().map(|word| crate::os::bytes::path(word)).collect();
    let files = find_files(app, &mut places)?;
    let timeout = matches.get_one("timeout").copied().unwrap_or(Duration::MAX);
    let word = matches.get_one::<String>("WORD").map_or("", String::as_str);
    let supervisor = Supervisor::new(app, word, timeout, matches.get_flag("sandbox"));
    let mut report = Report::new(value(matches, "color"));
    for file in &files {
        // The first attempt also tells how many tests the file has.
        let (mut position, mut count) = (0, 1);
        while position < count {
            let attempt = supervisor.attempt(file, position)?;
            count = attempt.names.as_ref().map_or(count, Vec::len);
            report.add(file, position, &attempt)?;
            position += 1;
        }
    }
    let Report { passed, failed, .. } = report;
    if passed + failed == 0 {
        let places: Vec<_> = places.iter().map(|place| place.to_string_lossy()).collect();
        if !word.is_empty() && !files.is_empty() {
            return Err(format!("no test in {} has '{word}' in its name", places.join(", ")).into());
        }
        let how = "a test is test(\"name\", function(t) … end) in a .lua file";
        return Err(format!("no tests found in {}; {how}", places.join(", ")).into());
    }
    print(&format!("\n{passed} passed, {failed} failed\n"))?;
    Ok(i32::from(failed > 0))
}

/// The files at `places`. If there are no places, the app's `tests` folder becomes one.
fn find_files(app: &str, places: &mut Vec<PathBuf>) -> Result<Vec<PathBuf>, Fault> {
    let mut sources = Sources::default();
    sources.set_app(crate::os::bytes::path(app));
    let own: Vec<_> = sources.folders().into_iter().map(|(folder, _)| folder.join("tests")).collect();
    if places.is_empty() {
        places.extend(own.iter().find(|folder| folder.is_dir()).or(own.first()).cloned());
        if !places.iter().any(|folder| folder.is_dir()) {
            return Ok(Vec::new());
        }
    }
    let mut files = Vec::new();
    for place in places.iter() {
        let within_app = own.iter().flat_map(|tests| [tests.join(place), tests.with_file_name("").join(place)]);
        let found = std::iter::once(place.clone()).chain(within_app).find(|path| path.exists());
        let found = found.ok_or_else(|| usage_error(format!("there is no test file {}", place.display())))?;
        if found.is_dir() {
            let names = lua_files(&found).map_err(|error| format!("cannot read {}: {error}", found.display()))?;
            files.extend(names.iter().map(|name| found.join(name)));
        } else {
            files.push(found);
        }
    }
    Ok(files)
}

struct Report {
    theme: Theme,
    colors: ColorDepth,
    passed: usize,
    failed: usize,
}

impl Report {
    fn new(color: &str) -> Self {
        let choice = match color {
            "always" => ColorChoice::Always,
            "never" => ColorChoice::Never,
            _ => ColorChoice::Auto,
        };
        let colors = ColorDepth::detect(choice, crate::os::stream::STDOUT.is_terminal());
        Self { theme: Theme::builtin("dark").unwrap_or_default(), colors, passed: 0, failed: 0 }
    }

    fn add(&mut self, file: &Path, position: usize, attempt: &Attempt) -> Result<(), Fault> {
        let file = file.strip_prefix("./").unwrap_or(file).display();
        let title = match (attempt.names.as_ref().and_then(|names| names.get(position)), &attempt.failure) {
            (Some(name), _) => format!("{file}: {name}"),
            (None, Some(_)) => file.to_string(),
            (None, None) => return Ok(()),
        };
        let (verdict, spec, count) = match attempt.failure {
            None => ("ok  ", "green", &mut self.passed),
            Some(_) => ("FAIL", ".ERROR", &mut self.failed),
        };
        *count += 1;
        let mut text = Text::styled(verdict, self.theme.resolve(spec)) + Text::from(format!("  {}\n", visible(&title)));
        if let Some(failure) = &attempt.failure {
            failure.lines().for_each(|line| text.push_str(&format!("      {}\n", visible_lines(line))));
            let lines: Vec<_> = attempt.output.lines().collect();
            let skipped = lines.len().saturating_sub(SHOWN_LINES);
            for line in (skipped > 0).then_some(&"…").into_iter().chain(&lines[skipped..]) {
                text.append(&Text::styled(format!("      | {}", visible_lines(line)), self.theme.style("HINT")));
                text.push_str("\n");
            }
        }
        print(&text.ansi(self.colors)).map(drop)
    }
}
