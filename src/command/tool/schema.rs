//! A tool's description, and the JSON Schema of its arguments.

use serde_json::{Map, Value as Json, json};

use super::{Listing, Tool};
use crate::command::bind::from_env;
use crate::command::{Deprecation, Presets, Rule, Slot, Type, Value, Vocabulary};
use crate::os::bytes::lossy;

type Slots<'a> = [(String, Slot<'a>)];

impl<'a> Tool<'a> {
    pub(super) fn listing(&self, vocabulary: &'a Vocabulary, presets: Presets) -> Listing {
        let (reading, slots) = (self.reading(vocabulary, &[]), self.slots(vocabulary));
        let (mut properties, mut required) = (Map::new(), Vec::new());
        for (key, slot) in &slots {
            let (is_required, is_preset) = match *slot {
                Slot::Param(param) => (param.is_required(), from_env(&param.rule).is_some()),
                Slot::Option(option) => (option.required, reading.is_given(option, presets)),
            };
            let mut property = shape(*slot);
            // The environment or the settings file overrides a default, and what those hold is not for showing.
            let is_listed =
                |default: &Json| property["enum"].as_array().is_none_or(|choices| choices.contains(default));
            let default = default(*slot).filter(|default| !is_preset && is_listed(default));
            add(&mut property, "default", default);
            add(&mut property, "description", Some(description(*slot, &slots)).filter(|text| !text.is_empty()));
            properties.insert(key.clone(), property);
            required.extend((is_required && !is_preset).then_some(key));
        }
        let mut schema = json!({ "type": "object", "properties": properties, "additionalProperties": false });
        add(&mut schema, "required", Some(json!(required)).filter(|_| !required.is_empty()));

        // Clients refuse `oneOf` at the top of a schema, so it is said in words.
        let path = &self.found.path;
        let groups = path.iter().filter_map(|command| keys("give exactly one of", &command.one_of, &slots));
        let notes = groups.chain(path.iter().filter_map(|command| command.deprecated.as_ref().map(Deprecation::note)));
        let description = with_notes(self.found.description(), notes);
        Listing { name: self.name.clone(), description, effect: self.effect(), schema }
    }
}

fn add(schema: &mut Json, key: &str, value: Option<impl Into<Json>>) {
    if let Some(value) = value {
        schema[key] = value.into();
    }
}

fn shape(slot: Slot) -> Json {
    let (rule, bounds) = match slot {
        Slot::Option(flag) if !flag.takes_value && flag.repeatable => return json!({ "type": "integer", "minimum": 0 }),
        Slot::Option(flag) if !flag.takes_value => return json!({ "type": "boolean" }),
        Slot::Option(option) => (&option.rule, None),
        Slot::Param(param) => (&param.rule, param.list),
    };
    let (mut schema, least, most) = match rule.kind {
        Type::Pair => {
            let mut pairs = json!({ "type": "object", "additionalProperties": { "type": "string" } });
            add(&mut pairs, "maxProperties", (!slot.is_list()).then_some(1));
            (pairs, "minProperties", "maxProperties")
        }
        _ if slot.is_list() => (json!({ "type": "array", "items": scalar(rule) }), "minItems", "maxItems"),
        _ => return scalar(rule),
    };
    add(&mut schema, least, bounds.map(|bounds| bounds.min).filter(|min| *min > 0));
    add(&mut schema, most, bounds.and_then(|bounds| bounds.max));
    schema
}

fn scalar(rule: &Rule) -> Json {
    let kind = match rule.kind {
        Type::Integer | Type::Number | Type::Boolean => json!(rule.kind.name()),
        Type::Duration => json!(["string", "number"]),
        Type::Size => json!(["string", "integer"]),
        Type::String | Type::Path | Type::Time | Type::Pair => json!("string"),
    };
    let mut schema = json!({ "type": kind });
    let choices = rule.choices.iter().map(|choice| written(rule, choice));
    add(&mut schema, "enum", (!rule.choices.is_empty()).then(|| choices.collect::<Json>()));
    // With `parse`, the bounds are those of what that function returns.
    if rule.kind.is_numeric() && rule.parse.is_none() {
        add(&mut schema, "minimum", rule.min.as_ref().map(Value::describe));
        add(&mut schema, "maximum", rule.max.as_ref().map(Value::describe));
    }
    schema
}

/// A text of the declaration, as a caller would give that value.
fn written(rule: &Rule, text: &str) -> Json {
    match rule.kind.read(text) {
        Ok(value) if matches!(rule.kind, Type::Integer | Type::Number | Type::Boolean) => value.describe(),
        _ => json!(lossy(text)),
    }
}

fn default(slot: Slot) -> Option<Json> {
    let rule = slot.rule();
    let one = |value: &Value| match value {
        Value::Text(text) => Some(written(rule, text)),
        Value::Integer(_) | Value::Float(_) if rule.kind.is_numeric() => Some(value.describe()),
        Value::Boolean(_) if rule.kind == Type::Boolean => Some(value.describe()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_)
            if rule.kind == Type::String && rule.parse.is_none() =>
        {
            Some(json!(value.to_string()))
        }
        _ => None,
    };
    match (slot, rule.default.as_ref()?) {
        (Slot::Option(flag), default) if !flag.takes_value => (!flag.repeatable).then(|| default.describe()),
        (_, default) if rule.kind == Type::Pair => pairs(default).map(|pairs| Value::Pairs(pairs).describe()),
        (_, Value::List(items)) => items.iter().map(one).collect(),
        (_, default) => one(default),
    }
}

fn pairs(default: &Value) -> Option<Vec<(String, String)>> {
    match default {
        Value::Pairs(pairs) => Some(pairs.clone()),
        Value::Text(text) => pairs(&Type::Pair.read(text).ok()?),
        Value::List(items) => Some(items.iter().map(pairs).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

fn description(slot: Slot, slots: &Slots) -> String {
    let form = match slot.rule().kind {
        Type::Path => Some("a path"),
        Type::Duration => Some("seconds, or a duration such as 250ms or 1h30m"),
        Type::Size => Some("bytes, or a size such as 128M or 2GiB"),
        Type::Time => Some("a time such as 2026-03-01 14:30, yesterday or 2h ago"),
        _ => None,
    };
    let form = form.map(str::to_owned);
    match slot {
        Slot::Param(param) => with_notes(&param.description, form),
        Slot::Option(option) => {
            let (conflicts, requires) =
                (keys("not with", &option.conflicts, slots), keys("needs", &option.requires, slots));
            let notes = [form, conflicts, requires, option.deprecated.as_ref().map(Deprecation::note)];
            with_notes(&option.description, notes.into_iter().flatten())
        }
    }
}

/// `lead`, and the keys of the options with these names.
fn keys(lead: &str, names: &[String], slots: &Slots) -> Option<String> {
    let is_named = |slot: &Slot| matches!(slot, Slot::Option(option) if names.iter().any(|name| option.is_named(name)));
    let keys: Vec<_> = slots.iter().filter(|(_, slot)| is_named(slot)).map(|(key, _)| key.as_str()).collect();
    (!keys.is_empty()).then(|| format!("{lead} {}", keys.join(", ")))
}

fn with_notes(description: &str, notes: impl IntoIterator<Item = String>) -> String {
    let notes = notes.into_iter().collect::<Vec<_>>().join("; ");
    match (description, &*notes) {
        (only, "") | ("", only) => only.to_owned(),
        _ => format!("{description} ({notes})"),
    }
}
