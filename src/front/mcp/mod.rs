//! The front for an agent: an app's commands as the tools of the Model Context Protocol, on standard input and output.
//!
//! The server has a session of its own, which tells it of the tools, and opens one more for each call. Threads wait for
//! the client and for each session, and one loop acts on their news, so only that writes to the client.

mod call;
mod calls;
pub(crate) mod message;
mod methods;
mod output;
mod progress;
mod question;
mod result;
mod revision;
mod selection;
mod threads;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use calls::Calls;
use methods::Server;
use output::Output;
pub(crate) use selection::Selection;
use threads::{CallNews, News};

use crate::front::stdio::{Lifecycle, SignalOwner, SignalThread};
use crate::link::{Ending, Facts, Link, Request, Stop};
use crate::os::signals::Signal;
use crate::os::stream::{RawStream, STDERR};

/// How long calls may still take once the input has ended, so that requests can be piped in from a file.
const LAST_CALLS: Duration = Duration::from_millis(300);

/// How long such requests wait for the app to start.
const LAST_START: Duration = Duration::from_secs(5);

/// How much news may wait for the loop before its senders do.
const BACKLOG: usize = 4096;

/// Opens the session of one call, or says why it cannot.
pub(crate) type OpenSession = Arc<dyn Fn(Facts) -> Result<Arc<dyn Link>, String> + Send + Sync>;

pub(crate) struct Mcp {
    /// The client's ends of standard input and output.
    pub streams: (RawStream, RawStream),
    pub selection: Selection,
    pub open: OpenSession,
    /// The app runs in another process, and lives on without this one.
    pub is_attached: bool,
}

impl Mcp {
    /// Those of the server's own session.
    pub fn facts() -> Facts {
        Facts { agent: true, tools: true, ..Facts::default() }
    }

    /// Serves until the client leaves or the session ends.
    pub fn run(self, link: Arc<dyn Link>) -> Ending {
        let lifecycle = Arc::new(Lifecycle::new(link));
        let _registration = lifecycle.writer.register();
        let _watcher = SignalThread::start(SignalOwner::Shell, &[], &lifecycle, obey);
        let ((input, output), (sender, news)) = (self.streams, mpsc::sync_channel(BACKLOG));
        let started = threads::follow_app(lifecycle.clone(), sender.clone());
        if let Err(error) = started.and_then(|()| threads::read_client(input, sender.clone())) {
            log(format!("error: cannot start a thread: {error}\n").as_bytes());
            return Ending::Finished(1);
        }
        let server = Server::new(Output::new(output, lifecycle.clone()), Calls::new(self.open, sender), self.selection);
        Front { server, lifecycle: lifecycle.clone(), news, is_attached: self.is_attached }.run()
    }
}

fn obey(lifecycle: &Lifecycle, signal: Signal) {
    lifecycle.announce(signal);
    if matches!(signal, Signal::Interrupt | Signal::Terminate | Signal::HangUp) {
        // A second signal cuts the cleanup short.
        match lifecycle.is_terminating() {
            false => lifecycle.terminate(Ending::Signalled(signal)),
            true => lifecycle.link.send(Request::Cancel(Stop::Terminate)),
        }
    }
}

/// Writes to standard error, which clients keep as the server's log.
fn log(bytes: &[u8]) {
    _ = STDERR.write_all(bytes, &AtomicBool::new(false));
}

struct Front {
    server: Server,
    lifecycle: Arc<Lifecycle>,
    news: Receiver<News>,
    is_attached: bool,
}

impl Front {
    fn run(mut self) -> Ending {
        let ending = self.serve();
        let Server { calls, output, .. } = &mut self.server;
        calls.end_all(ending.map(|_| "the app has stopped"), output);
        if ending.is_some() {
            self.server.end_subscriptions();
        }
        // Nobody has asked a server on a socket to stop, so that is a failure here.
        let is_lost = self.is_attached && ending.is_some() && !self.lifecycle.is_terminating();
        if ending.is_none() {
            self.lifecycle.terminate(Ending::Finished(0));
        }
        let ending = self.await_cleanup(ending);
        if is_lost { Ending::Lost } else { ending }
    }

    /// `None` if it is the client that has left.
    fn serve(&mut self) -> Option<Ending> {
        // The messages that have come before the first list of tools.
        let (mut early, mut leaving) = (Vec::new(), None::<Instant>);
        loop {
            let server = &mut self.server;
            let news = match leaving.into_iter().chain(server.calls.next_expiry()).min() {
                Some(deadline) => self.news.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok(),
                None => self.news.recv().ok(),
            };
            match news {
                Some(News::Message(message, unread)) if server.knows_tools() => server.handle(message, unread.bytes),
                Some(News::Message(message, unread)) => early.push((message, unread)),
                Some(News::Tools(catalog)) => {
                    if !server.knows_tools() {
                        leaving = leaving.map(|_| Instant::now() + LAST_CALLS);
                    }
                    server.set_tools(Arc::unwrap_or_clone(catalog));
                    early.drain(..).for_each(|(message, unread)| server.handle(message, unread.bytes));
                }
                Some(News::InputEnded) if server.knows_tools() => leaving = Some(Instant::now() + LAST_CALLS),
                Some(News::InputEnded) => leaving = Some(Instant::now() + LAST_START),
                Some(News::Ended(ending)) => return Some(ending),
                // No further call could run, and a client starts a server again that has ended.
                Some(News::Call(_, CallNews::Stuck(status))) if !self.is_attached => {
                    return Some(Ending::Stuck(status));
                }
                Some(News::Call(number, news)) => server.calls.follow(number, news, &server.output),
                None => {}
            }
            server.calls.tend(&server.output);
            let is_idle = early.is_empty() && !server.calls.owes_any();
            if server.output.is_broken() || leaving.is_some_and(|deadline| is_idle || deadline <= Instant::now()) {
                return None;
            }
        }
    }

    /// Waits until every session has ended.
    fn await_cleanup(&mut self, mut ending: Option<Ending>) -> Ending {
        loop {
            match ending {
                Some(ending) if matches!(ending, Ending::Stuck(_)) || !self.server.calls.has_sessions() => {
                    return ending;
                }
                _ => {}
            }
            match self.news.recv() {
                Ok(News::Ended(ended)) => ending = Some(ended),
                Ok(News::Call(number, news)) => self.server.calls.follow(number, news, &self.server.output),
                Ok(_) => {}
                Err(_) => return Ending::Lost,
            }
        }
    }
}
