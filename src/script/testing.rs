//! An app's own tests: `test("name", function(t) … end)`.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use mlua::{Function, Table};

use super::api::{Call, Library, Raise};
use super::sources::Script;
use super::{Capture, Context, Fault, Runtime, Shared, convert};

pub(crate) struct TestCase {
    pub name: String,
    body: Function,
}

impl Runtime {
    /// Runs a test file among the app's globals, and gives the tests that it declares.
    pub async fn test_cases(self: &Rc<Self>, context: &Context, file: &Path) -> Result<Vec<TestCase>, Fault> {
        let (load, cases) = (self.live(), Rc::new(RefCell::new(Vec::new())));
        let declared = cases.clone();
        Library::new(self, load.globals.clone(), "").function("test", move |call| {
            declared.borrow_mut().push(TestCase { name: call.string(1)?, body: call.function(2)? });
            Ok(())
        })?;
        self.call(context, &self.compile(context, &load, &Script::file(file, file.to_owned()))?, ()).await?;
        Ok(cases.take())
    }

    pub async fn run_test(self: &Rc<Self>, context: &Context, case: &TestCase) -> Result<(), Fault> {
        let t = Library::new(self, self.lua.create_table()?, "t.");
        t.nesting("run", run)?;
        t.function("equal", |call| {
            let (actual, expected) =
                (convert::data(call.lua(), call.arg(1), false)?, convert::data(call.lua(), call.arg(2), false)?);
            let same = actual == expected || call.arg(1) == call.arg(2);
            if same { Ok(()) } else { Err(format!("expected {}, got {}", expected.to_json(), actual.to_json()).into()) }
        })?;
        let results = self.call(context, &case.body, t.table).await?;
        self.verdict(context, results).map(drop)
    }
}

async fn run(call: Call) -> Result<Table, Raise> {
    let line = match call.arg(1).is_table() {
        true => crate::syntax::join(call.words(1)?.iter().map(String::as_str)),
        false => call.string(1)?,
    };
    let answers = call.options(2, &["answers"])?.get::<Table>("answers")?;
    let answers = answers
        .iter()
        .flat_map(Table::sequence_values)
        .map(|answer| Ok(convert::text(call.lua(), &answer?)?.plain().to_owned()));
    let (session, capture) = (call.session(), Rc::<Capture>::default());
    session.answers.replace(answers.collect::<mlua::Result<_>>()?);
    // The line has a token of its own, so that its `exit` does not end the test.
    let shared = Shared::background(session.clone(), call.cancel().child());
    let context = Context::new(Shared { foreground: true, capture: Some(capture.clone()), ..shared });
    let result = call.host()?.perform(context, line).await;
    let [output, errors, _] = capture.take();
    let outcome = call.lua().create_table_from([("output", output.plain()), ("errors", errors.plain())])?;
    outcome.raw_set("status", result.as_ref().map_or_else(Fault::status, |_| 0))?;
    if let Some(value) = result.ok().map(|data| data.to_json()).filter(|value| !value.is_null()) {
        outcome.raw_set("value", convert::from_json(call.lua(), &value)?)?;
    }
    Ok(outcome)
}
