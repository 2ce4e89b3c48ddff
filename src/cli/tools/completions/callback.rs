//! What a completion script calls on each Tab: it loads the app, and completes the command as the app's prompt would.

use std::time::Duration;

use super::dialect::{Dialect, Typed};
use super::reply::{self, Offer};
use crate::cli::options::Arguments;
use crate::cli::report::{print, usage_error};
use crate::cli::run::{self, load, split};
use crate::cli::tools::common::{builder, without_state};
use crate::command::{Candidate, Target, Vocabulary};
use crate::line::{self, Word};
use crate::script::Fault;
use crate::task::Reason;
use crate::{Builder, Shell};

pub(in crate::cli::tools) const CALLBACK: &str = "__complete";

/// In a bundle it is an option, since every first word is the app's.
pub(in crate::cli) const BUNDLE_CALLBACK: &str = "--__complete";

/// The user's shell waits for the answer, so an app that hangs while it loads or starts is given up on.
const PATIENCE: Duration = Duration::from_secs(5);

/// The arguments are the shell, the app, the command as typed up to the cursor, and whatever else that shell tells.
pub(in crate::cli::tools) fn answer(arguments: Arguments) -> Result<i32, Fault> {
    let [shell, app, command, more @ ..] = &arguments.after[..] else {
        return Err(usage_error("only the scripts of 'moonshell completions' call this"));
    };
    answer_with(builder(app), shell, command, more)
}

/// The same without the app.
pub(in crate::cli) fn answer_for_bundle(words: &[String]) -> Result<i32, Fault> {
    let [shell, command, more @ ..] = words else {
        return Err(usage_error("only the scripts of --completions call this"));
    };
    answer_with(without_state(run::builder(None)), shell, command, more)
}

fn answer_with(app: Builder, shell: &str, command: &str, more: &[String]) -> Result<i32, Fault> {
    std::thread::spawn(|| {
        std::thread::sleep(PATIENCE);
        std::process::exit(Reason::Timeout.status());
    });
    let typed = if shell == "fish" { Dialect::Fish } else { Dialect::Posix }.split(command);
    let mut app = load(app)?;
    let offers = offers(&mut app, &typed);
    print(&match (shell, more) {
        ("bash", [replaced, kind]) => reply::bash(&offers, command, replaced, kind),
        ("zsh", _) => reply::zsh(&offers),
        _ => reply::fish(&offers),
    })
}

fn offers(shell: &mut Shell, typed: &Typed) -> Vec<Offer> {
    let registry = shell.engine.runtime.live().registry();
    // The binary's own options are nothing to the app. The stand-in shows whether the cursor is on the value of one.
    let after_program = typed.before.iter().skip(1).cloned().chain(["word".to_owned()]);
    let (_, mut words) = split(after_program.collect(), &registry);
    if words.pop().is_none() {
        return Vec::new();
    }
    let current = line::escape(&typed.current).unwrap_or_default();
    let start = line::join_as_given(words.iter().map(String::as_str)) + " ";
    let line = format!("{start}{current}");

    let home = registry.home.as_deref().and_then(|home| registry.modules.get(home)).cloned();
    let vocabulary = Vocabulary { registry, module: home, ..Vocabulary::default() };
    // A script that completes may need what a `start` hook sets up, and the first line of a session runs those.
    let plan = vocabulary.plan(&line, line.len());
    let is_guarded = vocabulary.read(&plan.words).path.iter().any(|command| command.available.is_some());
    let asks_app = |(suggestion, check): &(crate::command::Suggestion, Option<_>)| {
        check.is_some() && !is_builtin(&vocabulary, &words, &suggestion.value)
    };
    if plan.completer.is_some() || is_guarded || plan.suggestions.iter().any(asks_app) {
        shell.eval("");
    }

    let completions = shell.complete(&line, line.len());
    // After `--name=`, the candidates are only the values.
    let option = line.get(start.len()..completions.span.start).unwrap_or_default();
    let mut candidates = completions.candidates;
    // Most built-ins are of use only at a prompt, and would bury the app's commands.
    let is_wanted =
        |candidate: &Candidate| candidate.value == "help" || !is_builtin(&vocabulary, &words, &candidate.value);
    if candidates.iter().any(is_wanted) {
        candidates.retain(is_wanted);
    }
    candidates.into_iter().filter_map(|candidate| Offer::new(option, candidate)).collect()
}

/// Whether `word` would be the name of a built-in after `words`.
fn is_builtin(vocabulary: &Vocabulary, words: &[String], word: &str) -> bool {
    let words: Vec<_> = words.iter().cloned().chain([word.to_owned()]).map(Word::given).collect();
    let target = |words| vocabulary.read(words).target;
    target(&words[..words.len() - 1]) == Target::Nothing && target(&words) == Target::Builtin
}
