//! `t.run` and `t.complete`: what a test types.

use std::path::PathBuf;
use std::rc::Rc;

use mlua::{Table, Value};

use crate::data::Data;
use crate::link::{Input, Stream};
use crate::os::bytes;
use crate::os::surroundings::Surroundings;
use crate::script::context::{Activity, Capture, CommandInput, Context, Keep, Pipe};
use crate::script::value::{Fault, convert};
use crate::script::vm::{ApiCall, Raise};
use crate::session::Chunk;
use crate::text::Text;

pub(super) async fn run(call: ApiCall) -> Result<Table, Raise> {
    let (line, typed) = match call.arg(1).is_table() {
        true => (crate::line::join_as_given(call.words(1)?.iter().map(String::as_str)), Input::Words(call.words(1)?)),
        false => (call.word(1)?, Input::Line(call.word(1)?)),
    };
    let options = call.options(2, &["answers", "input", "env", "cwd"])?;
    let input = options.get("input")?.map(|given| piped(&call, given)).transpose()?.unwrap_or_default();
    let _surroundings = surroundings(&call, options.get("env")?, options.get("cwd")?)?;
    let answers = options.get::<Table>("answers")?;
    let answers = answers.iter().flat_map(Table::sequence_values).map(|given| answer(&call, &given?));
    let (session, capture) = (call.session(), Rc::new(Capture::escaped()));
    session.answers.texts.replace(answers.collect::<mlua::Result<_>>()?);
    // The report of a failure shows the test's lines, and what each of them printed.
    session.write(Stream::Stderr, Chunk::Styled(&Text::from(format!("> {line}\n"))));
    // The line has a token of its own, so that its `exit` does not end the test.
    let activity = Activity::background(session.clone(), call.cancel().child());
    let activity = Activity { foreground: true, capture: Some(capture.clone()), keep: Keep::All, ..activity };
    let (value, result) = call.engine()?.perform(Context { input, ..Context::new(activity) }, typed).await;
    let [output, errors, both] = capture.take();
    session.write(Stream::Stderr, Chunk::Escaped(&both));
    session.status.set(result.as_ref().err().map(Fault::status).or(capture.failed_task.get()).unwrap_or(0));

    let outcome = call.lua().create_table()?;
    for (name, text) in [("output", output), ("errors", errors)] {
        outcome.raw_set(name, call.lua().create_string(bytes::unescape(text.plain()))?)?;
    }
    outcome.raw_set("status", session.status.get())?;
    if value != Data::Null {
        outcome.raw_set("value", convert::as_if_decoded(call.lua(), &value)?)?;
    }
    Ok(outcome)
}

/// An answer as `--answer` would give it. A list picks several items of a `checkbox`.
fn answer(call: &ApiCall, answer: &Value) -> mlua::Result<String> {
    let text = |value: &Value| Ok(convert::text(call.lua(), value)?.plain().to_owned());
    match answer {
        Value::Table(list) => {
            Ok(list.sequence_values().map(|item| text(&item?)).collect::<mlua::Result<Vec<_>>>()?.join(","))
        }
        other => text(other),
    }
}

/// A pipe that an earlier command has filled with a text or with items.
fn piped(call: &ApiCall, given: Value) -> Result<CommandInput, Raise> {
    let pipe = Rc::<Pipe>::default();
    match given {
        Value::String(text) => pipe.write(&text.as_bytes())?,
        Value::Table(items) if convert::list_length(call.lua(), &items).is_some() => {
            for item in items.sequence_values() {
                pipe.push(item?);
                if pipe.is_overfull() {
                    return Err(format!("{}: 'input' has too many items; give it as a text", call.name).into());
                }
            }
        }
        _ => return Err(format!("{}: 'input' must be a text or a list of items", call.name).into()),
    }
    pipe.end();
    Ok(CommandInput::Pipe(pipe))
}

fn surroundings(call: &ApiCall, variables: Option<Table>, folder: Option<PathBuf>) -> Result<Surroundings, Raise> {
    let mut surroundings = Surroundings::default();
    if let Some(folder) = folder {
        surroundings
            .enter(&folder)
            .map_err(|error| format!("{}: cannot enter {}: {error}", call.name, folder.display()))?;
    }
    for pair in variables.iter().flat_map(Table::pairs::<Value, Value>) {
        let (Value::String(name), value) = pair? else {
            return Err(format!("{}: 'env' must have names as its keys", call.name).into());
        };
        let name = bytes::escape(&name.as_bytes()).into_owned();
        let wrong = |why: &dyn std::fmt::Display| format!("{}: cannot set '{name}': {why}", call.name);
        let value = match value {
            Value::Boolean(false) => None,
            Value::String(_) | Value::Integer(_) | Value::Number(_) => Some(call.word_in_list(1, value)?),
            _ => return Err(wrong(&"its value must be a text, a number or false").into()),
        };
        let value = value.as_deref().map(bytes::os_string);
        surroundings.set_variable(&bytes::os_string(&name), value.as_deref()).map_err(|error| wrong(&error))?;
    }
    Ok(surroundings)
}

/// The words that Tab would offer at the end of a line.
pub(super) async fn complete(call: ApiCall) -> Result<Vec<Value>, Raise> {
    let completions = call.engine()?.completions(call.session().clone(), call.word(1)?).await;
    let words = completions.candidates.iter().map(|candidate| convert::from_word(call.lua(), &candidate.value));
    Ok(words.collect::<mlua::Result<_>>()?)
}
