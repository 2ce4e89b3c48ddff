//! `shell.exec`: runs a program, with no OS shell between.

use std::time::Duration;

use mlua::{IntoLua, Value};

use super::feed::{Input, feed_all};
use super::{Call, Raise, Tables};
use crate::console::{Chunk, Kind};
use crate::data::MAX_HELD;
use crate::script::{Context, Fault, status};
use crate::session::{Program, Query, Reply, Stream};
use crate::task::{Child, ChildEvent, Reason, join_all, race};

/// How long output is awaited after the program has exited, since something that it started may hold its pipes for ever.
const LINGER: Duration = Duration::from_millis(200);

#[derive(Default)]
struct Finished {
    status: i32,
    captured: Option<[Vec<u8>; 2]>,
}

impl IntoLua for Finished {
    fn into_lua(self, lua: &mlua::Lua) -> mlua::Result<Value> {
        let table = lua.create_table_from([("status", self.status)])?;
        for (name, bytes) in ["stdout", "stderr"].into_iter().zip(self.captured.into_iter().flatten()) {
            table.raw_set(name, lua.create_string(bytes)?)?;
        }
        Ok(Value::Table(table))
    }
}

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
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
            Some(Value::Function(items)) => Some(Input::Items(items)),
            Some(_) => return Err(Raise::Error("shell.exec: 'input' must be a string or an iterator".into())),
        };
        let (capture, context) = (options.flag("capture")?, call.frame.inner_context());
        call.or_nil(if !capture && input.is_none() && call.asker().has_keyboard() && context.prints_to_screen() {
            hand_over(&context, argv).await
        } else {
            run(&call, &context, &argv, input, capture).await
        })
    })?;
    Ok(())
}

/// The front runs the program, since it has the terminal, which may be another process's.
async fn hand_over(context: &Context, argv: Vec<String>) -> Result<Finished, Fault> {
    let environment =
        std::env::vars_os().filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
    let folder = std::env::current_dir().unwrap_or_else(|_| "/".into());
    let program = Program { argv, folder, environment: environment.collect(), input: None };
    match context.cancel.guard(context.session().query(Query::Exec(program))).await? {
        Reply::Exited(status) => Ok(Finished { status, captured: None }),
        Reply::Failed(why) => Err(Fault::new(status::UNKNOWN, why)),
        _ => Err("the terminal is gone".to_owned().into()),
    }
}

async fn run(
    call: &Call,
    context: &Context,
    argv: &[String],
    input: Option<Input>,
    capture: bool,
) -> Result<Finished, Fault> {
    // At the process's own terminal a program may ask for a password there, and Ctrl-C reaches it by itself.
    let own_group = !(call.asker().has_keyboard() && call.session().kind == Kind::Console);
    let (child, feed) = Child::spawn(argv, input.is_some(), own_group).map_err(|error| {
        let missing = error.kind() == std::io::ErrorKind::NotFound;
        Fault::new(
            if missing { status::UNKNOWN } else { status::UNAVAILABLE },
            format!("cannot run {}: {error}", argv[0]),
        )
    })?;
    let (feeding, reading) = (context.with_cancel(context.cancel.child()), context.with_cancel(context.cancel.child()));
    let mut finished = Finished { status: 0, captured: capture.then(Default::default) };
    let feed = async {
        let Some((feed, input)) = feed.zip(input) else { return Ok(()) };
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
            child.end(false);
            // The program's own cleanup gets the grace period.
            let exited = async { while !child.has_exited() && child.next().await.is_some() {} };
            reading.cancel.request(Reason::Unwanted);
            _ = reading.cancel.shield().guard(exited).await;
            child.end(true);
        }
        feeding.cancel.request(Reason::Unwanted);
        result
    };
    join_all(vec![Box::pin(feed), Box::pin(read)]).await.into_iter().collect::<Result<(), _>>()?;
    Ok(finished)
}

async fn relay(call: &Call, context: &Context, child: &Child, finished: &mut Finished) -> Result<(), Fault> {
    loop {
        let linger = if child.has_exited() && finished.captured.is_none() { LINGER } else { Duration::MAX };
        let timeout = async { (call.runtime().executor.sleep(linger).await, None).1 };
        let (stream, bytes) = match race(child.next(), timeout).await {
            None => return Ok(()),
            Some(ChildEvent::Stdout(bytes)) => (Stream::Stdout, bytes),
            Some(ChildEvent::Stderr(bytes)) => (Stream::Stderr, bytes),
            Some(ChildEvent::Exited(status)) => {
                finished.status = status;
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
