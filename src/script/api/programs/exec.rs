//! `shell.exec`, which runs a program with no OS shell between, and `os.execute`.

use std::time::Duration;

use mlua::{IntoLua, IntoLuaMulti, MultiValue, Value};

use super::at_front;
use super::feed::{Input, feed_all};
use super::piped_input::{self, PipedInput};
use crate::data::MAX_HELD;
use crate::link::Stream;
use crate::os::bytes;
use crate::os::launch::{Launch, Wiring};
use crate::os::process::Exit;
use crate::os::stream::STDOUT;
use crate::script::api::Tables;
use crate::script::context::Context;
use crate::script::value::{Fault, status};
use crate::script::vm::{ApiCall, Raise};
use crate::session::{Chunk, SessionKind};
use crate::task::{Child, ChildEvent, Feed, Reason, join_all, race};

/// How long output is awaited after the program has exited, since something that it started may hold its pipes for ever.
pub(super) const LINGER: Duration = Duration::from_millis(200);

/// What a script wants run, wherever that turns out to be.
#[derive(Default)]
struct Order {
    /// Never empty.
    argv: Vec<String>,
    input: Option<Input>,
    capture: bool,
}

struct Finished {
    exit: Exit,
    captured: Option<[Vec<u8>; 2]>,
}

impl IntoLua for Finished {
    fn into_lua(self, lua: &mlua::Lua) -> mlua::Result<Value> {
        let table = lua.create_table_from([("status", self.exit.status())])?;
        for (name, bytes) in ["stdout", "stderr"].into_iter().zip(self.captured.into_iter().flatten()) {
            table.raw_set(name, lua.create_string(bytes)?)?;
        }
        Ok(Value::Table(table))
    }
}

pub(in crate::script::api) fn install(Tables { globals, shell, .. }: &Tables) -> mlua::Result<()> {
    shell.nesting("exec", async |call| {
        call.deny_in_sandbox()?;
        let (argv, options) = (call.words(1)?, call.options(2, &["input", "capture"])?);
        if argv.is_empty() {
            return Err(call.bad(1, "list that starts with a program"));
        }
        let input = match options.get::<Value>("input")? {
            None => None,
            Some(Value::String(text)) => Some(Input::Bytes(text.as_bytes().to_vec())),
            Some(Value::Function(none)) if none == call.runtime().no_input => None,
            Some(Value::Function(items)) if piped_input::is_read_by(&call, &items) => None,
            Some(Value::Function(items)) => Some(Input::Items(items)),
            Some(_) => return Err(Raise::Error("shell.exec: 'input' must be a string or an iterator".into())),
        };
        call.or_nil(carry_out(&call, Order { argv, input, capture: options.flag("capture")? }).await)
    })?;
    // The standard one blocks every session, and no cancel can stop it.
    globals.section("os")?.nesting("execute", async |call| {
        call.deny_in_sandbox()?;
        let Some(argv) = call.optional(1, shell_words)? else { return Ok(true.into_lua_multi(call.lua())?) };
        match carry_out(&call, Order { argv, ..Order::default() }).await {
            Ok(finished) => standard_results(&call, finished.exit),
            Err(fault) => call.or_nil(Err::<Value, _>(fault)),
        }
    })?;
    Ok(())
}

/// Has the system's shell run the line at `position`.
pub(super) fn shell_words(call: &ApiCall, position: usize) -> Result<Vec<String>, Raise> {
    Ok(vec!["/bin/sh".into(), "-c".into(), call.word(position)?])
}

/// How Lua's own library reports the end of a program.
pub(super) fn standard_results(call: &ApiCall, exit: Exit) -> Result<MultiValue, Raise> {
    let results = match exit {
        Exit::Status(status) => ((status == 0).then_some(true), "exit", status),
        Exit::Signal(signal) => (None, "signal", signal),
    };
    Ok(results.into_lua_multi(call.lua())?)
}

async fn carry_out(call: &ApiCall, order: Order) -> Result<Finished, Fault> {
    let context = call.frame.inner_context();
    let can_be_fed = order.input.is_none() || call.session().facts().feeds;
    if order.input.is_none() && piped_input::is_offered(call) {
        run_on_piped_input(call, &context, order).await
    } else if !order.capture && can_be_fed && call.asker().has_keyboard() && context.prints_to_screen() {
        Ok(Finished { exit: at_front::run(call, &context, &order.argv, order.input).await?, captured: None })
    } else {
        let stdin = if order.input.is_some() { Wiring::Pipe } else { Wiring::Nothing };
        run(call, &context, order, stdin, None).await
    }
}

async fn run_on_piped_input(call: &ApiCall, context: &Context, order: Order) -> Result<Finished, Fault> {
    if piped_input::can_be_shared(call) {
        return run(call, context, order, Wiring::Shared, None).await;
    }
    let cannot = |error| format!("cannot pass standard input to a program: {error}");
    let (piped, feed) = PipedInput::new().map_err(cannot)?;
    let order = Order { input: Some(Input::PipedInput), ..order };
    let finished = run(call, context, order, piped.wiring(), Some(feed)).await;
    piped.take_back(call.session()).await.map_err(cannot)?;
    finished
}

/// Whether a program can write straight to this process's terminal, as it must to page, whatever standard input is.
fn has_own_screen(call: &ApiCall, context: &Context) -> bool {
    context.shared.foreground
        && call.session().kind == SessionKind::Console
        && context.prints_to_screen()
        && STDOUT.is_in_foreground()
}

/// The wiring of output that is to be shown. It is shared only once what the script has printed before is written.
pub(super) async fn shown_output(call: &ApiCall, context: &Context) -> Result<Wiring, Reason> {
    if !has_own_screen(call, context) {
        return Ok(Wiring::Pipe);
    }
    while call.session().outbox().is_some_and(|outbox| !outbox.is_settled()) {
        context.cancel.guard(call.runtime().executor.sleep(Duration::from_millis(1))).await?;
    }
    Ok(Wiring::Shared)
}

/// There a program may ask for a password, and Ctrl-C reaches it by itself.
pub(super) fn is_at_own_terminal(call: &ApiCall) -> bool {
    call.asker().has_keyboard() && call.session().kind == SessionKind::Console
}

/// Starts a program in this process, with its standard input, output and error wired as given.
pub(super) fn spawn(call: &ApiCall, argv: &[String], wiring: [Wiring; 3]) -> Result<(Child, Option<Feed>), Fault> {
    let [stdin, stdout, stderr] = wiring;
    let own_group = !is_at_own_terminal(call) && !matches!(stderr, Wiring::Shared);
    let words = argv.iter().map(|word| bytes::os_string(word)).collect();
    Child::spawn(&Launch { argv: words, stdin, stdout, stderr, own_group, ..Launch::default() }).map_err(|error| {
        let status = if error.kind() == std::io::ErrorKind::NotFound { status::UNKNOWN } else { status::UNAVAILABLE };
        Fault::new(status, format!("cannot run {}: {error}", argv[0]))
    })
}

/// Ends a program, whose own cleanup gets the grace period of `context`.
pub(super) async fn stop(context: &Context, child: &Child) {
    child.end(false);
    let exited = async { while !child.has_exited() && child.next().await.is_some() {} };
    context.cancel.request(Reason::Unwanted);
    _ = context.cancel.shield().guard(exited).await;
    child.end(true);
}

/// `feed` is for a `stdin` that does not come with one.
async fn run(
    call: &ApiCall,
    context: &Context,
    order: Order,
    stdin: Wiring,
    feed: Option<Feed>,
) -> Result<Finished, Fault> {
    let Order { argv, input, capture } = order;
    let output = if capture { Wiring::Pipe } else { shown_output(call, context).await? };
    let (child, own_feed) = spawn(call, &argv, [stdin, output.clone(), output])?;
    let (feeding, reading) = (context.with_cancel(context.cancel.child()), context.with_cancel(context.cancel.child()));
    let mut finished = Finished { exit: Exit::Status(0), captured: capture.then(Default::default) };
    let feed = async {
        let Some((feed, input)) = feed.or(own_feed).zip(input) else { return Ok(()) };
        let fed = feed_all(call, &feeding, &feed, input).await;
        // An input that failed must not look as if it had ended, so the pipe stays open until the program is stopped.
        if fed.is_err() && feeding.cancel.reason().is_none() {
            reading.cancel.request(Reason::Unwanted);
            feeding.cancel.cancelled().await;
            return fed;
        }
        Ok(())
    };
    let read = async {
        let result = reading
            .cancel
            .guard(relay(call, &reading, &child, &mut finished))
            .await
            .unwrap_or_else(|reason| Err(reason.into()));
        if result.is_err() {
            stop(&reading, &child).await;
        }
        feeding.cancel.request(Reason::Unwanted);
        result
    };
    join_all(vec![Box::pin(feed), Box::pin(read)]).await.into_iter().collect::<Result<(), _>>()?;
    Ok(finished)
}

async fn relay(call: &ApiCall, context: &Context, child: &Child, finished: &mut Finished) -> Result<(), Fault> {
    loop {
        let linger = if child.has_exited() && finished.captured.is_none() { LINGER } else { Duration::MAX };
        let timeout = async { (call.runtime().executor.sleep(linger).await, None).1 };
        let (stream, bytes) = match race(child.next(), timeout).await {
            None => return Ok(()),
            Some(ChildEvent::Stdout(bytes)) => (Stream::Stdout, bytes),
            Some(ChildEvent::Stderr(bytes)) => (Stream::Stderr, bytes),
            Some(ChildEvent::StdoutEnded) => continue,
            Some(ChildEvent::Exited(exit)) => {
                finished.exit = exit;
                continue;
            }
        };
        match (&mut finished.captured, stream) {
            (Some([out, err]), _) if out.len() + err.len() > MAX_HELD => {
                return Err("the captured output is larger than the limit of 256 MiB".to_owned().into());
            }
            (Some([captured, _]), Stream::Stdout) | (Some([_, captured]), Stream::Stderr) => captured.extend(bytes),
            (None, Stream::Stdout) => context.print(Chunk::Bytes(&bytes))?,
            (None, Stream::Stderr) => context.write_to(stream, Chunk::Bytes(&bytes))?,
        }
        context.room().await;
    }
}
