//! Gives a program what is left of a run's piped input, and keeps what that does not read for whoever reads next.

use std::io::{self, PipeReader, Read};
use std::rc::Rc;
use std::sync::Arc;
use std::thread;

use crate::os::launch::Wiring;
use crate::script::context::CommandInput;
use crate::script::vm::ApiCall;
use crate::session::{InputLoan, LogLevel, Session, SessionKind};
use crate::task::{Feed, channel, race};

/// A pipe to the program. Its reading end is held here too, so that unread bytes can be taken out again.
pub(super) struct PipedInput(Arc<PipeReader>);

/// Piped commands are never offered, and a later stage of a pipeline has an input of its own.
pub(super) fn is_offered(call: &ApiCall) -> bool {
    let context = call.context();
    !matches!(context.input, CommandInput::Pipe(_)) && !context.is_parallel && call.asker().may_take_piped_input()
}

/// Whether `iterator` is the handler's `input` and reads the piped input, which a program had better get as bytes.
pub(super) fn is_read_by(call: &ApiCall, iterator: &mlua::Function) -> bool {
    let context = call.context();
    let is_own_input = context.io_defaults.iterator.get() == Some(iterator);
    is_own_input && matches!(context.input, CommandInput::Stdin) && !context.is_parallel
}

/// Whether the program can simply read this process's standard input, so that nothing is read ahead for it.
pub(super) fn can_be_shared(call: &ApiCall) -> bool {
    is_offered(call) && call.session().kind == SessionKind::Console && call.session().holds_no_input()
}

pub(super) fn cannot_pass(error: io::Error) -> String {
    format!("cannot pass standard input to a program: {error}")
}

impl PipedInput {
    pub fn new() -> io::Result<(Self, Feed)> {
        let (reader, writer) = io::pipe()?;
        Ok((Self(Arc::new(reader)), Feed::start(writer)?))
    }

    pub fn wiring(&self) -> Wiring {
        Wiring::From(self.0.clone())
    }

    /// Feeds the program while the script goes on, until the loan is recalled.
    pub fn lend(self, call: &ApiCall, feed: Feed) -> Rc<InputLoan> {
        let session = call.session().clone();
        let loan = session.lend_input();
        let given = loan.clone();
        call.runtime().executor.spawn(async move {
            let fed = race(async { (loan.recalled().await, Ok(())).1 }, feed_all(&session, &feed)).await;
            drop(feed);
            loan.recalled().await;
            if let Err(why) = fed.and(self.take_back(&session).await.map_err(cannot_pass)) {
                session.log(LogLevel::Error, &why.into());
            }
            loan.mark_returned();
        });
        given
    }

    /// For when the program is to read no more and its feed has been dropped.
    pub async fn take_back(self, session: &Session) -> io::Result<()> {
        let (sender, unread) = channel();
        // The feed's thread may be in the middle of a chunk, which it can finish only while the pipe is being emptied.
        thread::Builder::new().spawn(move || {
            let mut bytes = Vec::new();
            sender.send((&*self.0).read_to_end(&mut bytes).map(|_| bytes))
        })?;
        let bytes = unread.receive().await.transpose()?.unwrap_or_default();
        session.unread_input().borrow_mut().put_back(&bytes);
        Ok(())
    }
}

/// Wherever this is dropped, each byte is either still with the session or on its way into the pipe.
pub(super) async fn feed_all(session: &Session, feed: &Feed) -> Result<(), String> {
    loop {
        let chunk = session.unread_input().borrow_mut().lend_all();
        let goes_on = if chunk.is_empty() { session.fetch_input().await? } else { feed.write(chunk).await };
        if !goes_on {
            return Ok(());
        }
    }
}
