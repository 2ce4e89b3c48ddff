//! Writes the table of the built-ins from what their Lua file declares, and holds it to that.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::rc::Rc;

use regex::{Captures, Regex};

use super::setup::new_runtime;
use crate::command::{Callback, Command, Completer, Opt, Param, Scope, Type, Value};
use crate::script::app::{builtin_function, builtins};
use crate::script::host::Extensions;
use crate::script::raw::OWN_CHUNK;
use crate::script::vm::RuntimeOptions;

const TABLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/script/app/builtins/table.rs");
const RENEW: &str = "RENEW=1 cargo test --lib the_table_of_builtins_is_current";

/// What the Lua file declares.
struct Declared {
    commands: Scope,
    /// The file and the name of what each callback stands for.
    functions: BTreeMap<u32, (String, String)>,
}

impl Declared {
    fn read() -> Self {
        let runtime = new_runtime(RuntimeOptions::default(), Extensions::default()).unwrap();
        let made = Rc::new(RefCell::new(Vec::new()));
        let noted = made.clone();
        let from = runtime.lua.create_function(move |lua, place: (String, String)| {
            let function = lua.create_function(|_, ()| Ok(()))?;
            noted.borrow_mut().push((function.clone(), place));
            Ok(function)
        });
        let chunk = runtime.lua.load(include_str!("../../../lua/builtins/init.lua"));
        chunk.set_name(format!("={OWN_CHUNK}builtins/init.lua")).call::<()>(from.unwrap()).unwrap();
        let (load, made) = (runtime.live(), made.take());
        let kept = (1..).map_while(|id| Some((id, load.function(Callback(id)).ok()?)));
        let place = |kept| made.iter().find(|(made, _)| *made == kept).expect("a function not named with 'from'");
        let functions = kept.map(|(id, function)| (id, place(function).1.clone())).collect();
        Self { commands: load.registry().globals.clone(), functions }
    }

    fn distinct_functions(&self) -> Vec<&(String, String)> {
        let mut functions: Vec<_> = self.functions.values().collect();
        functions.sort();
        functions.dedup();
        functions
    }

    fn position(&self, callback: Option<Callback>) -> Option<usize> {
        self.distinct_functions().binary_search(&&self.functions[&callback?.0]).ok()
    }

    fn table(&self) -> String {
        let file = &self.commands.iter().next().unwrap().place.file;
        let functions = list(self.distinct_functions().iter().map(|function| format!("{function:?}")), 0);
        let commands = list(self.commands.iter().map(|command| self.command(command)), 0);
        format!(
            "//! Generated from `lua/builtins/init.lua` by `{RENEW}`.\n\n\
             use super::{{COMMAND, CommandRow, ListBounds, OPTION, OptionRow, PARAM, ParamRow, Type}};\n\n\
             pub(super) const FILE: &str = {file:?};\n\n\
             pub(super) static FUNCTIONS: &[(&str, &str)] = {functions};\n\n\
             pub(super) static COMMANDS: &[CommandRow] = {commands};\n"
        )
    }

    fn command(&self, command: &Command) -> String {
        let fields = [
            ("name", literal(&command.name)),
            ("line", literal(command.place.line)),
            ("category", literal(&command.category)),
            ("description", literal(&command.description)),
            ("run", literal(self.position(command.run))),
            ("available", literal(self.position(command.available))),
            ("no_redirect", literal(command.no_redirect)),
            ("columns", format!("&{:?}", command.columns)),
            ("examples", format!("&{:?}", command.examples)),
            ("params", list(command.params.iter().map(|param| self.param(param)), 4)),
            ("options", list(command.options.iter().map(|declared| option(declared)), 4)),
        ];
        row("CommandRow", &fields, "COMMAND")
    }

    fn param(&self, param: &Param) -> String {
        let rule = &param.rule;
        let integer = |value: &Option<Value>| match value {
            Some(Value::Integer(integer)) => literal(Some(integer)),
            _ => "None".to_owned(),
        };
        let (complete, suggestions) = match &rule.complete {
            Some(Completer::Function(function)) => (Some(*function), Vec::new()),
            Some(Completer::Fixed(fixed)) => (None, fixed.iter().map(|suggestion| &suggestion.value).collect()),
            None => (None, Vec::new()),
        };
        let fields = [
            ("name", literal(&param.name)),
            ("description", literal(&param.description)),
            ("optional", literal(param.optional)),
            ("list", literal(param.list)),
            ("rest", literal(param.rest)),
            ("kind", kind(rule.kind)),
            ("default", integer(&rule.default)),
            ("min", integer(&rule.min)),
            ("max", integer(&rule.max)),
            ("choices", format!("&{:?}", rule.choices)),
            ("complete", literal(self.position(complete))),
            ("suggestions", format!("&{suggestions:?}")),
        ];
        row("ParamRow", &fields, "PARAM")
    }
}

fn option(option: &Opt) -> String {
    let fields = [
        ("long", literal(&option.longs[0])),
        ("short", literal(option.short)),
        ("description", literal(&option.description)),
        ("kind", if option.takes_value { format!("Some({})", kind(option.rule.kind)) } else { "None".into() }),
    ];
    row("OptionRow", &fields, "OPTION")
}

fn literal(value: impl Debug) -> String {
    format!("{value:?}")
}

fn kind(kind: Type) -> String {
    format!("Type::{kind:?}")
}

fn list(items: impl Iterator<Item = String>, indent: usize) -> String {
    let margin = " ".repeat(indent);
    let lines: String = items.map(|item| format!("{margin}    {item},\n")).collect();
    if lines.is_empty() { "&[]".to_owned() } else { format!("&[\n{lines}{margin}]") }
}

/// Leaves the fields that say nothing to the constant `rest`.
fn row(name: &str, fields: &[(&str, String)], rest: &str) -> String {
    let given = fields.iter().filter(|(_, value)| !["None", "false", "&[]", "Type::String"].contains(&value.as_str()));
    let given: String = given.map(|(key, value)| format!("{key}: {value}, ")).collect();
    format!("{name} {{ {given}..{rest} }}")
}

#[test]
fn the_table_of_builtins_is_current() {
    let table = Declared::read().table();
    if std::env::var_os("RENEW").is_some() {
        return std::fs::write(TABLE, table).unwrap();
    }
    let committed = include_str!("../app/builtins/table.rs");
    assert!(committed.lines().eq(table.lines()), "the table of the built-ins is stale; renew it with: {RENEW}");
}

#[test]
fn the_table_of_builtins_loses_nothing() {
    let (declared, callback) = (Declared::read(), Regex::new(r"Callback\((\d+)\)").unwrap());
    let spelt_out = |command: &Command, name: &dyn Fn(u32) -> String| {
        callback.replace_all(&literal(command), |found: &Captures| name(found[1].parse().unwrap())).into_owned()
    };
    assert_eq!(builtins().len(), declared.commands.len(), "renew the table with: {RENEW}");
    for (from_table, from_lua) in builtins().iter().zip(declared.commands.iter()) {
        assert_eq!(
            spelt_out(from_table, &|id| literal(builtin_function(Callback(id)).unwrap())),
            spelt_out(from_lua, &|id| literal(&declared.functions[&id])),
            "if the table is current, its rows lack a field for something that this built-in declares"
        );
    }
}
