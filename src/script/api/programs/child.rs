//! Starting and stopping a program in this process, and where its output goes.

use std::time::Duration;

use mlua::{IntoLuaMulti, MultiValue};

use super::order::Invocation;
use crate::os::bytes;
use crate::os::launch::{Launch, Wiring};
use crate::os::process::{self, Exit};
use crate::os::stream::STDOUT;
use crate::script::context::{Context, Output};
use crate::script::value::{Fault, status};
use crate::script::vm::{ApiCall, Raise};
use crate::session::SessionKind;
use crate::task::{Child, Feed, Reason};

/// How long output is awaited after the program has exited, since something that it started may hold its pipes for ever.
pub(super) const LINGER: Duration = Duration::from_millis(200);

/// Has the system's shell run the line at `position`.
pub(super) fn shell_words(call: &ApiCall, position: usize) -> Result<Vec<String>, Raise> {
    Ok(process::shell_words(call.word(position)?))
}

/// How Lua's own library reports the end of a program.
pub(super) fn standard_results(call: &ApiCall, exit: Exit) -> Result<MultiValue, Raise> {
    let results = match exit {
        Exit::Status(status) => ((status == 0).then_some(true), "exit", status),
        Exit::Signal(signal) => (None, "signal", signal),
    };
    Ok(results.into_lua_multi(call.lua())?)
}

/// Whether a program can write straight to this process's terminal, as it must to page, whatever standard input is.
fn has_own_screen(call: &ApiCall, context: &Context) -> bool {
    context.activity.foreground
        && !context.is_parallel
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
pub(super) fn spawn(
    call: &ApiCall,
    invocation: &Invocation,
    wiring: [Wiring; 3],
) -> Result<(Child, Option<Feed>), Fault> {
    let [stdin, stdout, stderr] = wiring;
    let Invocation { argv, folder, variables, timeout } = invocation;
    // A timeout must reach all that the program has started, which only a group makes sure of.
    let may_use_terminal = is_at_own_terminal(call) && timeout.is_none();
    let spawned = Child::spawn(&Launch {
        argv: argv.iter().map(|word| bytes::os_string(word)).collect(),
        folder: folder.clone(),
        environment: (!variables.is_empty()).then(|| invocation.environment()),
        own_group: !may_use_terminal && !matches!(stderr, Wiring::Shared),
        stdin,
        stdout,
        stderr,
    });
    if let (Ok(_), Output::File(file)) = (&spawned, &call.context().output) {
        file.has_program.set(true);
    }
    spawned.map_err(|error| {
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
