//! Runs an app: its prompt, its piped input, one line or one command.

use std::io::Write;

use super::options::{Arguments, Options, own_option};
use super::report::usage_error;
use crate::command::Registry;
use crate::command::did_you_mean;
use crate::front::remote::Spelling;
use crate::link::{Input, SessionOptions};
use crate::os::bytes;
use crate::script::{Failure, Fault, status};
use crate::session::ThemeSource;
use crate::shell::ConsoleOptions;
use crate::{Builder, Shell};

const SUBCOMMANDS: [&str; 9] = ["new", "check", "test", "docs", "completions", "bundle", "mcp", "serve", "attach"];

const TOUR: &str = include_str!("../../lua/tour/tour.lua");

pub(super) fn run(arguments: Arguments) -> Result<i32, Fault> {
    let (mut shell, options, words) = load_and_read(arguments)?;
    if options.idle_timeout.is_some() {
        return Err(usage_error("--idle-timeout is for 'serve' and for 'attach APP'"));
    }
    let (mut session, engine) = (options.session()?, &shell.engine);
    let declared = Spelling::leading(&engine.runtime.live().registry());
    let (app_options, words) = options.part_session_from_command(words, &declared);
    if !app_options.is_empty() {
        session.option_values = engine.block_on(engine.clone().read_session_options(app_options))?;
    }
    let reload = if super::bundle::archive().is_some() { Some(crate::Reload::Off) } else { options.reload };
    shell.adopt(session, options.front(words)?, reload, options.log_level);
    options.listen.map(|socket| shell.listen(bytes::path(&socket))).transpose().map_err(|error| error.to_string())?;
    shell.run_to_exit().map_err(|error| error.to_string().into())
}

/// The loaded app, our options, and the command's words.
pub(super) fn load_and_read(
    Arguments { before, app, after }: Arguments,
) -> Result<(Shell, Options, Vec<String>), Fault> {
    // The sandbox must be in force before any script runs, so it cannot wait for the app's say on who owns the option.
    let sandbox = Options::read(&before)?.sandbox || may_ask_for_sandbox(&after);
    let missing = app.as_deref().filter(|app| !bytes::path(app).exists());
    let hint = missing.map(|app| did_you_mean(app, SUBCOMMANDS)).unwrap_or_default();
    let with_hint = |fault: Fault| fault.map(|failure| Failure { message: failure.message + &hint, ..failure });
    let mut shell = load(builder(app.as_deref()).sandbox(sandbox)).map_err(with_hint)?;
    let (ours, words) = split(after, &shell.engine.runtime.live().registry());
    let options = Options::read(&[before, ours].concat())?;
    if options.sandbox != sandbox {
        shell = load(builder(app.as_deref()).sandbox(options.sandbox))?;
    }
    Ok((shell, options, words))
}

/// The binary's shell for an app, or without one for the app that it holds, or else the tour.
pub(super) fn builder(app: Option<&str>) -> Builder {
    let mut builder = Shell::builder().allow_powers(true).allow_rocks(true);
    builder.console.on_stuck = Some(Box::new(|status| {
        super::report::complain(&"the command is stuck inside one call that cannot be interrupted".to_owned().into());
        std::process::exit(crate::os::ctrl_c::pass_on(status))
    }));
    match (app, super::bundle::archive()) {
        (Some(app), _) => builder.app(bytes::path(app)),
        (None, Some(archive)) => {
            builder.runtime.sources.set_bundle(archive.clone());
            builder.reload(crate::Reload::Off)
        }
        (None, None) => builder.source("tour.lua", TOUR),
    }
}

/// If the app fails to load, what it printed until then is shown too.
pub(super) fn load(builder: Builder) -> Result<Shell, Fault> {
    let mut shell = builder.unloaded().map_err(|fault| fault.map(|failure| failure.with_status(status::NOT_LOADED)))?;
    shell
        .engine
        .load(false)
        .inspect_err(|_| _ = std::io::stderr().write_all(shell.take_output().plain().as_bytes()))?;
    Ok(shell)
}

/// Whether `--sandbox` comes after APP and before anything that must be a WORD.
fn may_ask_for_sandbox(after: &[String]) -> bool {
    let mut at = 0;
    while let Some(word) = after.get(at).filter(|word| word.starts_with('-') && *word != "--") {
        if word == "--sandbox" {
            return true;
        }
        // An option of the app's may take the next word.
        let value_follows = after.get(at + 1).is_some_and(|next| !next.starts_with('-') || next.parse::<f64>().is_ok());
        at += own_option(&after[at..]).unwrap_or(1 + usize::from(value_follows));
    }
    false
}

/// Splits the words after APP into our options and the command's words. Where both have an option, the app's wins.
pub(super) fn split(after: Vec<String>, registry: &Registry) -> (Vec<String>, Vec<String>) {
    split_by(after, &Spelling::leading(registry))
}

/// Like `split`, given the app's options.
pub(super) fn split_by(after: Vec<String>, declared: &[Spelling]) -> (Vec<String>, Vec<String>) {
    let (mut ours, mut words, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(word) = after.get(at).filter(|word| word.starts_with('-') && *word != "--") {
        let (list, length) = match own_option(&after[at..]) {
            Some(length) if !is_declared(word, declared) => (&mut ours, length),
            _ => (&mut words, 1 + usize::from(takes_next_word(word, declared))),
        };
        list.extend(after.iter().skip(at).take(length).cloned());
        at += length;
    }
    // A `--` here only says that our options are over.
    at += usize::from(after.get(at).is_some_and(|word| word == "--"));
    words.extend(after.into_iter().skip(at));
    (ours, words)
}

/// Whether the word is one of these options, or combined short ones that start with one.
fn is_declared(word: &str, declared: &[Spelling]) -> bool {
    let name = match word.starts_with("--") {
        true => word.split('=').next().unwrap_or(word),
        false => word.char_indices().nth(2).map_or(word, |(end, _)| &word[..end]),
    };
    declared.iter().any(|option| option.name == name)
}

fn takes_next_word(word: &str, declared: &[Spelling]) -> bool {
    let takes_value = |name: &str| declared.iter().any(|option| option.takes_value && option.name == name);
    if word.starts_with("--") {
        return takes_value(word);
    }
    // Of combined short flags only the last can take the next word, and only if none before it takes a value.
    let first_with_value = word.chars().skip(1).position(|short| takes_value(&format!("-{short}")));
    first_with_value == word.chars().count().checked_sub(2)
}

impl Options {
    /// Gives the app's words either as the session's options, or as a command. The other list is empty.
    pub fn part_session_from_command(&self, words: Vec<String>, declared: &[Spelling]) -> (Vec<String>, Vec<String>) {
        let mut at = 0;
        while let Some(word) = words.get(at).filter(|word| is_declared(word, declared)) {
            at += 1 + usize::from(takes_next_word(word, declared));
        }
        // No command can stand beside -c, so there a misspelt option is explained as the session's.
        let is_beside_line = self.line.is_some() && words.first().is_some_and(|word| word.starts_with('-'));
        if at >= words.len() || is_beside_line { (words, Vec::new()) } else { (Vec::new(), words) }
    }

    pub fn session(&self) -> Result<SessionOptions, Fault> {
        self.theme.as_deref().map(|theme| ThemeSource::named(theme).read(&[])).transpose().map_err(usage_error)?;
        let (answers, theme) = (self.answers.clone(), self.theme.clone());
        let log_level = self.log_level.map(|level| level.name().to_owned());
        Ok(SessionOptions {
            json: self.json,
            answers,
            yes: self.yes,
            timeout: self.timeout,
            theme,
            log_level,
            ..SessionOptions::default()
        })
    }

    pub fn front(&self, words: Vec<String>) -> Result<ConsoleOptions, Fault> {
        let input = match (self.line.clone(), words.first()) {
            (Some(_), Some(word)) => {
                return Err(usage_error(format!("'{word}' cannot stand beside -c: put it into the line")));
            }
            (Some(line), None) => Some(Input::Line(line)),
            (None, Some(_)) => Some(Input::Words(words)),
            (None, None) => None,
        };
        Ok(ConsoleOptions { input, keep_going: self.keep_going, color: self.color, owns_process: true })
    }
}
