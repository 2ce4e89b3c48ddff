//! An app's own tests: `test("name", function(t) … end)`.

mod checks;
mod diff;
mod lines;

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::rc::Rc;

use mlua::{Function, Value};

use crate::script::app::Script;
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Library, Raise, Runtime};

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
    t.nesting("run", lines::run)?;
    t.nesting("complete", lines::complete)?;
    let failed_in_line = Rc::new(OnceCell::new());
    t.function("equal", noting_failure(checks::equal, context, &failed_in_line))?;
    t.function("contains", noting_failure(checks::contains, context, &failed_in_line))?;
    crate::script::api::add_fake_exec(&t)?;
    t.function("fake_http", crate::script::api::fake_http)?;
    let results = runtime.call(context, &case.body, t.table).await?;
    if let Some(why) = failed_in_line.get() {
        return Err(format!("a check failed inside a line of t.run: {why}").into());
    }
    match runtime.verdict(context, results)? {
        Some(Value::Boolean(false)) => Err("the test returned false".to_owned().into()),
        _ => check_tasks(runtime, context).await,
    }
}

/// A check that fails in a fake ends only the command, which the `test` may expect to fail anyway.
fn noting_failure(
    check: fn(&ApiCall) -> Result<(), Raise>,
    test: &Context,
    first: &Rc<OnceCell<String>>,
) -> impl Fn(&ApiCall) -> Result<(), Raise> + 'static {
    let (tests_own, first) = (Rc::downgrade(&test.activity), first.clone());
    move |call| {
        let (result, activity) = (check(call), &call.context().activity);
        if let Err(Raise::Error(why)) = &result
            && activity.foreground
            && Rc::as_ptr(activity) != tests_own.as_ptr()
        {
            first.get_or_init(|| why.clone());
        }
        result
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
