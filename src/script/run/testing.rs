//! An app's own tests: `test("name", function(t) … end)`.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use mlua::{Function, Table, Value};

use crate::data::Data;
use crate::link::{Input, Stream};
use crate::os::bytes;
use crate::script::app::Script;
use crate::script::context::{Activity, Capture, Context, Keep};
use crate::script::value::{Fault, convert};
use crate::script::vm::{ApiCall, Library, Raise, Runtime};
use crate::session::Chunk;
use crate::text::Text;

pub(crate) struct TestCase {
    pub name: String,
    body: Function,
}

/// Runs a test file among the app's globals, and gives the tests that it declares.
pub(crate) async fn test_cases(runtime: &Rc<Runtime>, context: &Context, file: &Path) -> Result<Vec<TestCase>, Fault> {
    let (load, cases) = (runtime.live(), Rc::new(RefCell::new(Some(Vec::new()))));
    let (declared, apps_own) = (cases.clone(), load.globals.raw_get::<Value>("test")?);
    Library::new(runtime, load.globals.clone(), "").function("test", move |call| {
        let case = TestCase { name: call.string(1)?, body: call.function(2)? };
        declared.borrow_mut().as_mut().ok_or("a test cannot be declared inside another".to_owned())?.push(case);
        Ok(())
    })?;
    runtime.call(context, &runtime.compile(context, &load, &Script::file(file, file.to_owned()))?, ()).await?;
    if !apps_own.is_nil() {
        load.globals.raw_set("test", apps_own)?;
    }
    Ok(cases.take().unwrap_or_default())
}

/// `folder` is the test's to write in.
pub(crate) async fn run_test(
    runtime: &Rc<Runtime>,
    context: &Context,
    case: &TestCase,
    folder: &Path,
) -> Result<(), Fault> {
    let t = Library::new(runtime, runtime.lua.create_table()?, "t.");
    t.set("folder", folder)?;
    t.nesting("run", run)?;
    t.function("equal", equal)?;
    t.function("contains", contains)?;
    let results = runtime.call(context, &case.body, t.table).await?;
    match runtime.verdict(context, results)? {
        Some(Value::Boolean(false)) => Err("the test returned false".to_owned().into()),
        _ => check_tasks(runtime, context).await,
    }
}

/// The error itself is in the log, which the report of a failure shows.
async fn check_tasks(runtime: &Runtime, context: &Context) -> Result<(), Fault> {
    // A task that the test has only just spawned has not begun yet.
    runtime.executor.sleep(std::time::Duration::from_millis(1)).await;
    match context.session().failed_task.get().or(runtime.background.failed_task.get()) {
        Some(status) => Err(Fault::new(status, "a task failed")),
        None => Ok(()),
    }
}

fn equal(call: &ApiCall) -> Result<(), Raise> {
    let data = |position| convert::data(call.lua(), call.arg(position), false);
    let (actual, expected) = (data(1)?, data(2)?);
    if call.arg(1) == call.arg(2) || same(&actual, &expected) {
        return Ok(());
    }
    let shown = |data: &Data| match data {
        Data::Null => "nil".to_owned(),
        _ => data.to_json_line().unwrap_or_else(|_| data.inline().plain().to_owned()),
    };
    Err(format!("expected {}, got {}", shown(&expected), shown(&actual)).into())
}

/// As in Lua, 2 is 2.0. Styles do not count, and of a function nothing is known that could show it to be the same.
fn same(a: &Data, b: &Data) -> bool {
    match (a, b) {
        (Data::Integer(integer), Data::Float(float)) | (Data::Float(float), Data::Integer(integer)) => {
            *integer as f64 == *float
        }
        (Data::Text(a), Data::Text(b)) => a.plain() == b.plain(),
        (Data::List(a), Data::List(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Data::Record(a), Data::Record(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.0 == b.0 && same(&a.1, &b.1))
        }
        (Data::Opaque(_), _) => false,
        _ => a == b,
    }
}

fn contains(call: &ApiCall) -> Result<(), Raise> {
    let (text, part) = (call.string(1)?, call.string(2)?);
    let is_found = match (call.arg(1), call.arg(2)) {
        (Value::String(text), Value::String(part)) if !part.as_bytes().is_empty() => {
            let part = part.as_bytes();
            text.as_bytes().windows(part.len()).any(|window| window == &*part)
        }
        _ => text.contains(&part),
    };
    if is_found { Ok(()) } else { Err(format!("expected {part:?} in {text:?}").into()) }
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

async fn run(call: ApiCall) -> Result<Table, Raise> {
    let (line, input) = match call.arg(1).is_table() {
        true => (crate::line::join_as_given(call.words(1)?.iter().map(String::as_str)), Input::Words(call.words(1)?)),
        false => (call.word(1)?, Input::Line(call.word(1)?)),
    };
    let answers = call.options(2, &["answers"])?.get::<Table>("answers")?;
    let answers = answers.iter().flat_map(Table::sequence_values).map(|given| answer(&call, &given?));
    let (session, capture) = (call.session(), Rc::new(Capture::escaped()));
    session.answers.texts.replace(answers.collect::<mlua::Result<_>>()?);
    // The report of a failure shows the test's lines, and what each of them printed.
    session.write(Stream::Stderr, Chunk::Styled(&Text::from(format!("> {line}\n"))));
    // The line has a token of its own, so that its `exit` does not end the test.
    let activity = Activity::background(session.clone(), call.cancel().child());
    let context =
        Context::new(Activity { foreground: true, capture: Some(capture.clone()), keep: Keep::All, ..activity });
    let (value, result) = call.engine()?.perform(context, input).await;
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
