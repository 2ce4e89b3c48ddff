//! Declarations as plain data, for `inspect` and the protocol's `describe`. Clients depend on these field names.

use serde_json::{Map, Value as Json, json};

use super::{Command, Found, Module, Opt, Param, Registry, Rule, Scope, Value};

impl Registry {
    pub fn describe(&self) -> Json {
        json!({
            "name": self.name,
            "version": self.version,
            "description": self.description,
            "home": self.home,
            "options": self.options.iter().map(|option| describe_option(option)).collect::<Json>(),
            "modules": self.modules.iter().map(|module| describe_module(module)).collect::<Json>(),
            "commands": describe_all(&self.globals),
            "builtins": describe_all(&self.builtins),
        })
    }
}

impl Found<'_> {
    pub fn description(&self) -> &str {
        let of_module = self.module.map(|module| &module.description);
        self.path.last().map(|command| &command.description).or(of_module).map_or("", String::as_str)
    }

    pub fn describe(&self) -> Json {
        match (self.path.last(), self.module) {
            (Some(command), module) => {
                let mut described = describe_command(command);
                described["module"] = json!(module.map(|module| &module.name));
                described
            }
            (None, module) => module.map(|module| describe_module(module)).unwrap_or_default(),
        }
    }
}

fn describe_module(module: &Module) -> Json {
    json!({
        "name": module.name,
        "aliases": module.aliases,
        "description": module.description,
        "options": module.options.iter().map(|option| describe_option(option)).collect::<Json>(),
        "commands": describe_all(&module.commands),
        "file": module.place.file,
        "line": module.place.line,
    })
}

fn describe_all(scope: &Scope) -> Json {
    scope.visible().map(|command| describe_command(command)).collect()
}

fn describe_command(command: &Command) -> Json {
    json!({
        "name": command.name,
        "aliases": command.aliases,
        "description": command.description,
        "params": command.params.iter().map(|param| describe_param(param)).collect::<Json>(),
        "options": command.options.iter().map(|option| describe_option(option)).collect::<Json>(),
        "examples": command.examples,
        "hidden": command.hidden,
        "columns": command.columns,
        "commands": describe_all(&command.subcommands),
        "file": command.place.file,
        "line": command.place.line,
    })
}

fn describe_param(param: &Param) -> Json {
    let list = param.list.map(|list| given([("min", json!(list.min)), ("max", json!(list.max))]));
    let own = [
        ("name", json!(param.name)),
        ("description", json!(param.description)),
        ("type", json!(param.rule.kind)),
        ("optional", json!(param.optional)),
        ("list", json!(list)),
        ("rest", json!(param.rest)),
    ];
    given(own.into_iter().chain(describe_rule(&param.rule)))
}

fn describe_option(option: &Opt) -> Json {
    let own = [
        ("short", json!(option.short)),
        ("long", json!(option.longs)),
        ("description", json!(option.description)),
        ("type", json!(option.takes_value.then_some(option.rule.kind))),
        ("required", json!(option.required)),
        ("repeatable", json!(option.repeatable)),
    ];
    given(own.into_iter().chain(describe_rule(&option.rule)))
}

fn describe_rule(rule: &Rule) -> [(&'static str, Json); 6] {
    let value = |value: &Option<Value>| value.as_ref().map(describe_value).unwrap_or_default();
    let unless_secret = |json: Json| if rule.secret { Json::Null } else { json };
    [
        ("choices", unless_secret(json!(rule.choices))),
        ("default", unless_secret(value(&rule.default))),
        ("min", value(&rule.min)),
        ("max", value(&rule.max)),
        ("env", json!(rule.env)),
        ("secret", json!(rule.secret)),
    ]
}

fn describe_value(value: &Value) -> Json {
    match value {
        Value::Text(text) => json!(text),
        Value::Integer(integer) => json!(integer),
        Value::Float(float) => json!(float),
        Value::Boolean(boolean) => json!(boolean),
        Value::List(items) => items.iter().map(describe_value).collect(),
        Value::Script(_) => Json::Null,
    }
}

/// An object without the fields that a declaration would leave out.
fn given(fields: impl IntoIterator<Item = (&'static str, Json)>) -> Json {
    let is_given = |(key, value): &(&str, Json)| {
        !value.is_null() && (*key == "default" || ![json!(false), json!(""), json!([])].contains(value))
    };
    fields.into_iter().filter(is_given).map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>().into()
}
