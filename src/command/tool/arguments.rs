//! Turns a tool's JSON arguments into the reading that typed words would have given, so that the same binding follows.

use serde_json::{Map, Number, Value as Json};

use super::Tool;
use crate::command::{Item, Opt, Reading, Slot, Type, Vocabulary, did_you_mean, quoted};
use crate::line::Word;
use crate::os::bytes::escape;

/// How often a counted flag may be given.
const MOST_REPEATS: u64 = 10_000;

/// Every word is data, so none is ever taken for an option or a name, or split.
#[derive(Default)]
pub(crate) struct Arguments<'a> {
    words: Vec<Word>,
    meanings: Vec<Meaning<'a>>,
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Flag(&'a Opt, bool),
    Value(Slot<'a>),
}

impl<'a> Tool<'a> {
    /// Checks only the keys and the JSON types. A null counts as left out.
    pub fn arguments(&self, vocabulary: &'a Vocabulary, given: &Map<String, Json>) -> Result<Arguments<'a>, String> {
        let slots = self.slots(vocabulary);
        let keys = || slots.iter().map(|(key, _)| key.as_str());
        if let Some(unknown) = given.keys().find(|name| keys().all(|key| key != *name)) {
            let name = &unknown[..unknown.floor_char_boundary(100)];
            return Err(format!("unknown argument {}{}", quoted(name), did_you_mean(name, keys())));
        }
        let mut arguments = Arguments::default();
        for (key, slot) in &slots {
            if let Some(value) = given.get(key).filter(|value| !value.is_null()) {
                arguments.add(*slot, value).map_err(|expected| format!("'{key}' must be {expected}"))?;
            }
        }
        Ok(arguments)
    }

    /// A usage error names things as they are typed. This adds the key of each that is spelled otherwise.
    pub fn with_keys(&self, vocabulary: &'a Vocabulary, message: &str) -> String {
        let words: Vec<_> = message.split([' ', ',', ':', ';', '\n']).collect();
        let mut explained = message.to_owned();
        for (key, slot) in self.slots(vocabulary) {
            let label = slot.label();
            if words.contains(&label.as_str()) && label.trim_matches(['<', '>', '-']) != key {
                explained += &format!("\n{label} is the argument '{key}'");
            }
        }
        explained
    }

    pub fn read(&self, vocabulary: &'a Vocabulary, arguments: &'a Arguments<'a>) -> Reading<'a> {
        let item = |(word, meaning): (&'a Word, &Meaning<'a>)| match *meaning {
            Meaning::Flag(option, state) => Item::Flag(option, state),
            Meaning::Value(Slot::Option(option)) => Item::Assigns(option, &word.text),
            Meaning::Value(Slot::Param(param)) => Item::Value(Some(param), &word.text),
        };
        let items: Vec<_> = arguments.words.iter().zip(&arguments.meanings).map(item).enumerate().collect();
        let values = items.iter().filter(|(_, item)| matches!(item, Item::Value(..))).count();
        Reading { items, values, ..self.reading(vocabulary, &arguments.words) }
    }
}

impl<'a> Arguments<'a> {
    fn push(&mut self, meaning: Meaning<'a>, text: &str) {
        self.words.push(Word::data(escape(text.as_bytes()).into_owned()));
        self.meanings.push(meaning);
    }

    /// The error says what was expected.
    fn add(&mut self, slot: Slot<'a>, value: &Json) -> Result<(), String> {
        let kind = slot.rule().kind;
        let texts = match slot {
            Slot::Option(flag) if !flag.takes_value => return self.add_flag(flag, value),
            _ if kind == Type::Pair => pairs(value, slot.is_list())?,
            _ if slot.is_list() => {
                let texts = value.as_array().and_then(|items| items.iter().map(|item| text(kind, item)).collect());
                texts.ok_or_else(|| format!("an array, and each item {}", expected(kind)))?
            }
            _ => vec![text(kind, value).ok_or(expected(kind))?],
        };
        texts.iter().for_each(|text| self.push(Meaning::Value(slot), text));
        Ok(())
    }

    fn add_flag(&mut self, flag: &'a Opt, value: &Json) -> Result<(), String> {
        if !flag.repeatable {
            self.push(Meaning::Flag(flag, value.as_bool().ok_or(expected(Type::Boolean))?), "");
            return Ok(());
        }
        let count = value.as_u64().filter(|count| *count <= MOST_REPEATS);
        let count = count.ok_or_else(|| format!("a count from 0 to {MOST_REPEATS}"))?;
        (0..count).for_each(|_| self.push(Meaning::Flag(flag, true), ""));
        Ok(())
    }
}

/// The value as it would be typed, if its JSON type is the schema's.
fn text(kind: Type, value: &Json) -> Option<String> {
    match value {
        Json::String(text) if !matches!(kind, Type::Integer | Type::Number | Type::Boolean) => Some(text.clone()),
        Json::Number(number) if kind.is_numeric() => Some(numeral(kind, number)),
        Json::Bool(state) if kind == Type::Boolean => Some(state.to_string()),
        _ => None,
    }
}

fn numeral(kind: Type, number: &Number) -> String {
    match number.as_f64().filter(|_| number.is_f64() && kind != Type::Number) {
        // To JSON Schema `3.0` is an integer. Rust writes it as `3`, and never with an exponent, which a duration lacks.
        Some(float) if float.abs() < 2f64.powi(53) => float.to_string(),
        _ => number.to_string(),
    }
}

fn expected(kind: Type) -> &'static str {
    match kind {
        Type::Integer => "an integer",
        Type::Number => "a number",
        Type::Boolean => "true or false",
        Type::Duration | Type::Size => "a string or a number",
        Type::String | Type::Path | Type::Time | Type::Pair => "a string",
    }
}

fn pairs(value: &Json, is_list: bool) -> Result<Vec<String>, &'static str> {
    const STRINGS: &str = "an object whose values are strings";
    let object = value.as_object().ok_or(STRINGS)?;
    if object.len() > 1 && !is_list {
        return Err("an object with one key");
    }
    let pair = |(key, value): (&String, &Json)| match value.as_str() {
        _ if key.is_empty() || key.contains('=') => Err("an object whose keys are not empty and hold no '='"),
        Some(text) => Ok(format!("{key}={text}")),
        None => Err(STRINGS),
    };
    object.iter().map(pair).collect()
}
