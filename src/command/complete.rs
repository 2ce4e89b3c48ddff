//! Works out what could stand at the cursor. What needs a script is left in the [`Plan`] for the engine.

use std::path::Component::{Normal, Prefix};
use std::path::{MAIN_SEPARATOR, Path, is_separator};

use super::inner::Innermost;
use super::options::looks_like_option;
use super::{Callback, Command, Completer, Completions, Item, Opt, Reading, Rule, Scope, Suggestion, Target, Type};
use super::{Exists, Feeder, Param, Typed, Vocabulary};
use crate::line::{self, Quote, Token, Word};

/// In raw text these end the word at the cursor, as white space does.
const RAW_PUNCTUATION: &str = "()[]{},;=<>|+'\"`";

#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub typed: Typed,
    /// Each suggestion, and the function that says whether it is available.
    pub suggestions: Vec<(Suggestion, Option<Callback>)>,
    /// A function that gives more suggestions.
    pub completer: Option<Callback>,
    /// The command's words before the cursor's, and the vocabulary that they are read in.
    pub words: Vec<Word>,
    pub vocabulary: Vocabulary,
    /// What decides the columns that are piped into it.
    pub feeder: Option<Feeder>,
}

impl Vocabulary {
    /// Completes from the declarations alone, for when the engine is too busy to answer.
    pub(crate) fn complete_without_scripts(&self, line: &str, cursor: usize) -> Completions {
        let plan = self.plan(line, cursor);
        plan.typed.offer(plan.suggestions.into_iter().map(|(suggestion, _)| suggestion).collect())
    }

    /// `cursor` is a byte offset.
    pub(crate) fn plan(&self, line: &str, cursor: usize) -> Plan {
        let cursor = line.floor_char_boundary(cursor);
        let (mut tokens, _) = self.lex(&line[..cursor]);
        if matches!(tokens.last(), Some(Token::Word(word)) if word.raw.is_some()) {
            return self.plan_raw(tokens, line, cursor);
        }
        let current = match tokens.pop_if(|token| matches!(token, Token::Word(word) if word.span.end == cursor)) {
            Some(Token::Word(word)) => word,
            _ => {
                let after_pipe = matches!(tokens.last(), Some(Token::Operator(line::Operator::Pipe, _)));
                Word { span: cursor..cursor, after_pipe, ..Word::default() }
            }
        };
        let mut plan = Plan { typed: typed(&current, line), ..Plan::default() };
        match tokens.last() {
            Some(Token::Comment(_)) => {}
            Some(Token::Operator(operator, _)) if operator.redirects() => plan.paths(),
            _ => {
                plan.feeder = self.feeder(&tokens);
                let (vocabulary, words) = self.last_command(tokens);
                let (vocabulary, words) = vocabulary.resolve(words);
                plan.suggest(&vocabulary, &words, &current, line);
                (plan.vocabulary, plan.words) = (vocabulary, words);
            }
        }
        plan
    }

    /// The cursor is in the raw text that `tokens` end with.
    fn plan_raw(&self, tokens: Vec<Token>, line: &str, cursor: usize) -> Plan {
        let (vocabulary, mut words) = self.last_command(tokens);
        let Some(raw) = words.pop() else { return Plan::default() };
        let is_part = |character: char| !character.is_whitespace() && !RAW_PUNCTUATION.contains(character);
        let start = line[..cursor].trim_end_matches(is_part).len().max(raw.span.start);
        let current = Word { span: start..cursor, ..Word::given(line[start..cursor].to_owned()) };
        let mut plan = Plan {
            typed: Typed { prefix: current.text.clone(), span: start..cursor, ..Typed::default() },
            ..Plan::default()
        };
        // A first word may yet become a command or an option.
        if start == raw.span.start {
            let (vocabulary, before) = vocabulary.resolve(words.clone());
            plan.suggest(&vocabulary, &before, &current, line);
        }
        words.push(raw);
        let Innermost { vocabulary, words, .. } = vocabulary.innermost(&words, |_| true);
        if let Some(param) = vocabulary.read(&words).next_param() {
            plan.param(param, false);
        }
        Plan { vocabulary, words, ..plan }
    }
}

fn typed(current: &Word, line: &str) -> Typed {
    let start = current.span.start;
    let whole = match line::lex(&line[start..], &line::Plain).0.into_iter().next() {
        Some(Token::Word(word)) if !current.span.is_empty() && word.open.is_none() => Some(word),
        _ => None,
    };
    let opening = [Quote::Single, Quote::Double].into_iter().find(|q| line[current.span.clone()].starts_with(q.mark()));
    Typed {
        prefix: current.text.clone(),
        span: current.span.clone(),
        quote: current.open.or(opening),
        whole: whole.map(|word| (word.text, start + word.span.end)).filter(|(_, end)| *end > current.span.end),
        ..Typed::default()
    }
}

/// The option whose value has begun in this same word, as in `--mode=r` or `-vmr`, and where it begins.
fn attached_value<'a>(reading: &Reading<'a>, word: &str) -> Option<(&'a Opt, usize)> {
    let options = || reading.options.iter().copied();
    if word.starts_with("--") {
        let (name, _) = word.split_once('=')?;
        return Some((options().find(|option| option.spellings().iter().any(|known| known == name))?, name.len() + 1));
    }
    let shorts = word.char_indices().skip(1);
    let mut known = shorts
        .map_while(|(at, short)| Some((options().find(|option| option.short == Some(short))?, at + short.len_utf8())));
    let (option, end) = known.find(|(option, _)| option.takes_value)?;
    (end < word.len()).then(|| (option, end + usize::from(word[end..].starts_with('='))))
}

impl Plan {
    fn suggest(&mut self, vocabulary: &Vocabulary, words: &[Word], current: &Word, line: &str) {
        let reading = vocabulary.read_unfinished(words);
        if matches!(reading.target, Target::Alias(..) | Target::Unknown(_)) {
            return;
        }
        let dashed =
            !current.literal && !reading.only_values && (current.text == "-" || looks_like_option(&current.text));
        match reading.items.last() {
            Some((_, Item::LacksValue(option))) if !dashed => self.values(&option.rule, true),
            _ if dashed => self.options(&reading, current, line),
            _ => match reading.command() {
                None => self.names(vocabulary, &reading, current.after_pipe),
                Some(command) => {
                    if reading.values == 0 {
                        self.commands(&command.subcommands);
                    }
                    match reading.next_param() {
                        Some(param) => self.param(param, !reading.only_values),
                        None if command.subcommands.is_empty() => self.options(&reading, current, line),
                        None => {}
                    }
                }
            },
        }
    }

    fn add(&mut self, suggestions: impl IntoIterator<Item = Suggestion>) {
        self.suggestions.extend(suggestions.into_iter().map(|suggestion| (suggestion, None)));
    }

    fn names(&mut self, vocabulary: &Vocabulary, reading: &Reading, after_pipe: bool) {
        let registry = &vocabulary.registry;
        if let Some(module) = reading.module {
            self.commands(&module.commands);
        }
        if reading.named_module {
            return;
        }
        self.commands(&registry.globals);
        let prefix = self.typed.prefix.to_lowercase();
        for (name, module) in registry.modules.starting_with(&prefix) {
            if name == module.name || !module.name.starts_with(&prefix) {
                self.suggestions.push((Suggestion::new(name, &module.description), module.available));
            }
        }
        self.add(vocabulary.aliases.iter().map(|(name, line)| Suggestion::new(name, &vocabulary.redact(line))));
        // As in a lookup the app comes first, so that a new built-in never changes what Tab inserts.
        let is_sure =
            |(name, check): &(Suggestion, Option<Callback>)| check.is_none() && name.value.starts_with(&prefix);
        let is_builtin = registry.builtins.get(&prefix).is_some_and(|builtin| !builtin.gives_way());
        let has_match = |plan: &Self| plan.suggestions.iter().any(|(name, _)| name.value.starts_with(&prefix));
        let app_has_match = has_match(self);
        if prefix.is_empty() || is_builtin || !self.suggestions.iter().any(is_sure) {
            self.commands_where(&registry.builtins, |builtin| !builtin.gives_way());
        }
        if prefix.is_empty() || !app_has_match && (after_pipe || !has_match(self)) {
            let counts =
                |builtin: &Command| after_pipe || !registry.claims(builtin) && !reading.has_fallback(vocabulary);
            self.commands_where(&registry.builtins, |builtin| builtin.gives_way() && counts(builtin));
        }
    }

    fn commands(&mut self, scope: &Scope) {
        self.commands_where(scope, |_| true);
    }

    fn commands_where(&mut self, scope: &Scope, is_wanted: impl Fn(&Command) -> bool) {
        let prefix = self.typed.prefix.to_lowercase();
        // An alias is offered only where the command's own name does not fit.
        let offered = |name: &str, command: &Command| name == command.name || !command.name.starts_with(&prefix);
        for (name, command) in scope.starting_with(&prefix) {
            if !command.hidden && command.deprecated.is_none() && offered(name, command) && is_wanted(command) {
                self.suggestions.push((Suggestion::new(name, &command.description), command.available));
            }
        }
    }

    fn options(&mut self, reading: &Reading, current: &Word, line: &str) {
        if let Some((option, skipped)) = attached_value(reading, &current.text) {
            if line[current.span.clone()].starts_with(&current.text[..skipped]) {
                self.typed.span.start += skipped;
                self.typed.prefix = current.text[skipped..].to_owned();
                self.typed.whole = self.typed.whole.take().and_then(|(w, end)| Some((w.get(skipped..)?.into(), end)));
                self.values(&option.rule, false);
            }
            return;
        }
        for option in reading.options.iter().filter(|option| option.is_suggested()) {
            let given =
                |item: &Item| matches!(item, Item::Flag(o, _) | Item::Assigns(o, _) if std::ptr::eq(*o, *option));
            if option.repeatable || !reading.has(given) {
                // A short form is listed only if it is the only one, or has been typed in full.
                let listed = |name: &String| name.starts_with("--") || option.longs.is_empty() || *name == current.text;
                // Turning a flag off conflicts with nothing.
                let turns_off = |name: &str| name.strip_prefix("--").is_some_and(|long| !option.is_named(long));
                let is_open = |name: &String| turns_off(name) || reading.typed_conflict(option).is_none();
                let names = option.spellings().into_iter().filter(listed).filter(is_open);
                self.add(names.map(|name| Suggestion::new(name, &option.description)));
            }
        }
        if current.text.starts_with("--h") {
            self.add([Suggestion::new("--help", "Shows this command's help")]);
        }
    }

    fn param(&mut self, param: &Param, guard_dash: bool) {
        self.typed.verbatim = param.raw.is_some();
        self.values(&param.rule, guard_dash);
    }

    fn values(&mut self, rule: &Rule, guard_dash: bool) {
        self.typed.guard_dash = guard_dash;
        self.typed.any_case = !rule.choices.is_empty();
        if let Some(separator) = &rule.separator {
            self.typed.skip_past(separator);
        }
        match &rule.complete {
            Some(Completer::Function(function)) => self.completer = Some(*function),
            Some(Completer::Fixed(suggestions)) => self.add(suggestions.iter().cloned()),
            None if rule.secret => {}
            None if !rule.choices.is_empty() => self.add(rule.choices.iter().map(|choice| Suggestion::new(choice, ""))),
            None if rule.kind == Type::Boolean => self.add(["true", "false"].map(|word| Suggestion::new(word, ""))),
            None if rule.kind == Type::Time => {
                self.add(["now", "today", "yesterday"].map(|word| Suggestion::new(word, "")))
            }
            None if rule.kind == Type::Path => {
                let others = self.suggestions.len();
                self.paths();
                if rule.is_folder || rule.exists == Some(Exists::Directory) {
                    // Of the paths, only folders are partial.
                    let paths = self.suggestions.split_off(others);
                    self.suggestions.extend(paths.into_iter().filter(|(path, _)| path.partial));
                }
            }
            None => {}
        }
    }

    fn paths(&mut self) {
        let typed = &mut self.typed;
        let is_relative = Path::new(&typed.prefix).components().next().is_some_and(|first| matches!(first, Normal(_)));
        let has_escapes = !typed.verbatim && !crate::line::is_windows_path(&typed.prefix);
        if is_relative && has_escapes && last_separator(&typed.prefix) == Some('\\') {
            // Otherwise each backslash would have to be doubled.
            typed.prefix.insert_str(0, ".\\");
        }
        let prefix = self.typed.prefix.clone();
        let mut found = entries_starting_with(&prefix);
        if prefix == "~" && found.is_empty() {
            found.push(Suggestion { partial: true, ..Suggestion::new("~/", "") });
        } else if prefix.starts_with('~') && !prefix.contains(is_separator) {
            self.typed.prefix.insert_str(0, "./");
        }
        self.add(found);
    }
}

fn last_separator(path: &str) -> Option<char> {
    path.chars().rfind(|character| is_separator(*character))
}

fn entries_starting_with(prefix: &str) -> Vec<Suggestion> {
    let drive = match Path::new(prefix).components().next() {
        Some(Prefix(drive)) => drive.as_os_str().len(),
        _ => 0,
    };
    if drive > 0 && drive == prefix.len() {
        let root = Suggestion { partial: true, ..Suggestion::new(format!("{prefix}{MAIN_SEPARATOR}"), "") };
        return Vec::from_iter(Path::new(&root.value).is_dir().then_some(root));
    }
    let (folder, begun) = prefix.split_at(prefix.rfind(is_separator).map_or(drive, |slash| slash + 1));
    let separator = last_separator(folder).unwrap_or('/').to_string();
    let Ok(entries) = Path::new(".").join(crate::store::path_of(folder)).read_dir() else { return Vec::new() };
    let begun = begun.to_lowercase();
    let mut found: Vec<_> = (entries.flatten())
        .filter_map(|entry| {
            let name = crate::os::bytes::word(entry.file_name());
            let wanted = name.to_lowercase().starts_with(&begun) && (!name.starts_with('.') || !begun.is_empty());
            let partial = wanted && entry.path().is_dir();
            let slash = if partial { &separator } else { "" };
            // A bare `~` would be the home folder, and so would what several such names have in common.
            let folder = if folder.is_empty() && name.starts_with('~') { "./" } else { folder };
            wanted.then(|| Suggestion { partial, ..Suggestion::new(format!("{folder}{name}{slash}"), "") })
        })
        .collect();
    found.sort_by(|a, b| a.value.cmp(&b.value));
    found
}
