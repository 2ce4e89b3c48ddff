//! Has the front run a program, since it has the terminal, which may be another process's.

use std::env;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::feed::{Input, feed_all};
use super::order::Invocation;
use crate::link::{Program, Query, Reply};
use crate::os::bytes;
use crate::os::process::Exit;
use crate::script::context::Context;
use crate::script::value::{Fault, status};
use crate::script::vm::ApiCall;
use crate::session::{Session, SessionKind};
use crate::task::{Feed, Reason, join_all};

/// The most input that one message carries.
const PIECE: usize = 256 << 10;

static NEXT_FEED: AtomicU64 = AtomicU64::new(1);

pub(super) async fn run(
    call: &ApiCall,
    context: &Context,
    invocation: &Invocation,
    input: Option<Input>,
) -> Result<Exit, Fault> {
    let program = describe(context.session(), invocation)?;
    let Some(input) = input else { return ask(context, program).await };
    let number = NEXT_FEED.fetch_add(1, Ordering::Relaxed);
    let (feeding, running) = (context.with_cancel(context.cancel.child()), context.with_cancel(context.cancel.child()));
    let mut exit = Exit::Status(0);
    let run = async {
        let ended = ask(&running, Program { feed: Some(number), ..program }).await;
        feeding.cancel.request(Reason::Unwanted);
        ended.map(|ended| exit = ended)
    };
    let feed = async {
        let fed = feed_all(call, &feeding, &feed(context.session().clone(), number), input).await;
        if feeding.cancel.reason().is_some() {
            return Ok(());
        } else if fed.is_err() {
            // An input that failed must not look as if it had ended.
            running.cancel.request(Reason::Unwanted);
            return fed;
        }
        _ = feeding.cancel.guard(context.session().query(Query::Feed { feed: number, data: String::new() })).await;
        Ok(())
    };
    join_all(vec![Box::pin(feed), Box::pin(run)]).await.into_iter().collect::<Result<(), _>>()?;
    Ok(exit)
}

fn describe(session: &Session, invocation: &Invocation) -> Result<Program, Fault> {
    let argv = &invocation.argv;
    let gone = |error| Fault::new(status::UNAVAILABLE, format!("cannot run {}: no working folder: {error}", argv[0]));
    // This process's own front is in the folder already, whatever has become of its name.
    let folder = match &invocation.folder {
        Some(folder) if session.kind == SessionKind::Console || folder.is_absolute() => folder.clone(),
        Some(folder) => env::current_dir().map_err(gone)?.join(folder),
        None if session.kind == SessionKind::Console => ".".into(),
        None => env::current_dir().map_err(gone)?,
    };
    let variable = |(name, value)| (bytes::word(name), bytes::word(value));
    Ok(Program {
        argv: argv.to_vec(),
        folder: bytes::word(folder),
        environment: invocation.environment().into_iter().map(variable).collect(),
        input: None,
        feed: None,
        tell_signal: true,
    })
}

async fn ask(context: &Context, program: Program) -> Result<Exit, Fault> {
    match context.cancel.guard(context.session().query(Query::Exec(program))).await? {
        Reply::Exited(status) => Ok(Exit::Status(status)),
        Reply::Killed(signal) => Ok(Exit::Signal(signal)),
        Reply::Failed(why) => Err(Fault::new(status::UNKNOWN, why)),
        _ => Err("the terminal is gone".to_owned().into()),
    }
}

fn feed(session: Rc<Session>, feed: u64) -> Feed {
    Feed::through(move |chunk| {
        let session = session.clone();
        Box::pin(async move {
            for piece in chunk.chunks(PIECE) {
                if session.query(Query::Feed { feed, data: bytes::escape(piece).into_owned() }).await != Reply::Ok {
                    return false;
                }
            }
            true
        })
    })
}
