//! The built-ins' declarations, from a table that holds what `lua/builtins/init.lua` declares.
//!
//! Compiling and running that file would be a third of a start. `script/run/builtins_table.rs` writes the table.

#[rustfmt::skip]
mod table;

use std::sync::{Arc, LazyLock};

use crate::command::{
    Callback, Command, Completer, ListBounds, Location, Opt, Param, Rule, Scope, Suggestion, Type, Value,
};

/// Their ids count from 1.
pub(in crate::script) fn builtins() -> &'static Scope {
    static BUILTINS: LazyLock<Scope> = LazyLock::new(|| {
        let (mut scope, file) = (Scope::default(), Arc::from(table::FILE));
        for (id, row) in (1..).zip(table::COMMANDS) {
            scope.push([row.name.to_owned()], Arc::new(row.command(id, &file)));
        }
        scope
    });
    &BUILTINS
}

/// The file and the name of the function that `callback` stands for, if it is a built-in's.
pub(in crate::script) fn builtin_function(callback: Callback) -> Option<(&'static str, &'static str)> {
    table::FUNCTIONS.get((u32::MAX - callback.0) as usize).copied()
}

/// A load counts its own callbacks up from 1, so those of the built-ins count down from the top.
fn callback(function: u32) -> Callback {
    Callback(u32::MAX - function)
}

fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

struct CommandRow {
    name: &'static str,
    line: u32,
    category: &'static str,
    description: &'static str,
    /// A position in `FUNCTIONS`, as are `available` and a rule's `complete`.
    run: Option<u32>,
    available: Option<u32>,
    no_redirect: bool,
    columns: &'static [&'static str],
    examples: &'static [&'static str],
    params: &'static [ParamRow],
    options: &'static [OptionRow],
}

const COMMAND: CommandRow = CommandRow {
    name: "",
    line: 0,
    category: "",
    description: "",
    run: None,
    available: None,
    no_redirect: false,
    columns: &[],
    examples: &[],
    params: &[],
    options: &[],
};

impl CommandRow {
    fn command(&self, id: u32, file: &Arc<str>) -> Command {
        Command {
            id,
            name: self.name.into(),
            place: Location { file: file.clone(), line: self.line },
            category: self.category.into(),
            description: self.description.into(),
            run: self.run.map(callback),
            available: self.available.map(callback),
            no_redirect: self.no_redirect,
            columns: strings(self.columns),
            examples: strings(self.examples),
            params: self.params.iter().map(|row| Arc::new(row.param())).collect(),
            options: self.options.iter().map(|row| Arc::new(row.option())).collect(),
            ..Command::default()
        }
    }
}

struct ParamRow {
    name: &'static str,
    description: &'static str,
    optional: bool,
    list: Option<ListBounds>,
    rest: bool,
    kind: Type,
    default: Option<i64>,
    min: Option<i64>,
    max: Option<i64>,
    choices: &'static [&'static str],
    complete: Option<u32>,
    suggestions: &'static [&'static str],
}

const PARAM: ParamRow = ParamRow {
    name: "",
    description: "",
    optional: false,
    list: None,
    rest: false,
    kind: Type::String,
    default: None,
    min: None,
    max: None,
    choices: &[],
    complete: None,
    suggestions: &[],
};

impl ParamRow {
    fn param(&self) -> Param {
        let complete = match (self.complete, self.suggestions) {
            (Some(function), _) => Some(Completer::Function(callback(function))),
            (None, []) => None,
            (None, words) => Some(Completer::Fixed(words.iter().map(|&word| Suggestion::new(word, "")).collect())),
        };
        let [default, min, max] = [self.default, self.min, self.max].map(|number| number.map(Value::Integer));
        let choices = strings(self.choices);
        Param {
            name: self.name.into(),
            field: self.name.into(),
            description: self.description.into(),
            optional: self.optional,
            list: self.list,
            rest: self.rest,
            rule: Rule { kind: self.kind, default, min, max, choices, complete, ..Rule::default() },
            ..Param::default()
        }
    }
}

struct OptionRow {
    long: &'static str,
    short: Option<char>,
    description: &'static str,
    /// A flag has none.
    kind: Option<Type>,
}

const OPTION: OptionRow = OptionRow { long: "", short: None, description: "", kind: None };

impl OptionRow {
    fn option(&self) -> Opt {
        Opt {
            longs: vec![self.long.into()],
            field: crate::command::field_name(self.long),
            short: self.short,
            description: self.description.into(),
            takes_value: self.kind.is_some(),
            rule: Rule { kind: self.kind.unwrap_or_default(), ..Rule::default() },
            ..Opt::default()
        }
    }
}
