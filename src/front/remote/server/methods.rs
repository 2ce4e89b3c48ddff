//! What each method of the protocol does.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use super::calls;
use super::connection::{Connection, stopping};
use super::replies::Responder;
use super::session::Notifications;
use crate::command::{OptionValues, did_you_mean};
use crate::engine::Engine;
use crate::front::remote::wire::messages::{
    Complete, Hello, Key, Nothing, Open, PROTOCOL, REGISTRY_FORMAT, Replied, Resize, Run, Spelling,
};
use crate::front::remote::wire::rpc::{self, Call, Error};
use crate::front::remote::wire::{MAX_MESSAGE, Surroundings, byte_offset};
use crate::link::{Draft, Facts, Input, Request, Stop};
use crate::script::{Fault, Reload};
use crate::session::LogLevel;

const VERSION: &str = env!("CARGO_PKG_VERSION");

const BASIC_METHODS: [&str; 5] = ["run", "complete", "describe", "cancel", "shutdown"];

impl Connection {
    /// Sees to it that `responder` gets a result, now or later, unless it returns an error.
    pub(super) fn call(self: &Arc<Self>, call: &Call, bytes: usize, responder: &Responder) -> Result<(), Error> {
        let queue = |request: Box<dyn FnOnce(u64) -> Request>| match self.held.load(SeqCst) {
            // Each waiting call may keep the replies of its batch in memory.
            MAX_MESSAGE.. => Err(calls::too_many()),
            _ => self.client_session()?.queue(responder.clone(), bytes, request),
        };
        let cursor_in = |line: &str, cursor: Option<usize>| byte_offset(line, cursor.unwrap_or(usize::MAX));
        match call.method.as_str() {
            "run" => {
                let input = input(call)?;
                queue(Box::new(|id| Request::Run { id, input }))
            }
            "complete" => {
                let Complete { line, cursor } = call.params()?;
                queue(Box::new(move |id| Request::Complete { id, cursor: cursor_in(&line, cursor), line }))
            }
            "key" => {
                let Key { keys, line, cursor } = call.params()?;
                let draft = Draft { cursor: cursor_in(&line, cursor), text: line, accept: false };
                queue(Box::new(|id| Request::Key { id, keys, draft }))
            }
            "describe" => {
                self.client_session()?;
                let mut described = self.ask(|engine| engine.runtime.live().registry())?.describe();
                described["protocol"] = PROTOCOL.into();
                responder.succeed(&described);
                Ok(())
            }
            "hello" => self.ask(hello)?.map(|hello| responder.succeed(&hello)),
            "open" => self.handshake(call, responder),
            "shutdown" => self.shut_down(responder),
            _ => self.steer(call).map(|()| responder.succeed(&Nothing {})),
        }
    }

    /// The methods that act at once, and have nothing to report.
    fn steer(self: &Arc<Self>, call: &Call) -> Result<(), Error> {
        let counted = || self.client_session().and_then(|session| session.count_unanswered().map(|()| session));
        match call.method.as_str() {
            "cancel" => counted()?.link.send(Request::Cancel(Stop::Interrupt)),
            "resize" => {
                let (Resize { columns, rows }, session) = (call.params()?, counted()?);
                session.link.send(Request::Facts(Facts { columns, rows, ..session.facts.clone() }));
            }
            "reply" => {
                let (Replied { id, reply }, session) = (call.params()?, self.client_session()?);
                // A reply may cross the query's withdrawal, so a late one is no error.
                if session.close_query(id) {
                    session.link.send(Request::Reply { id, reply });
                }
            }
            "close" => self.client_session()?.calls().close(),
            "terminate" => calls::dismiss(counted()?.calls().terminate()),
            unknown => {
                let name = &unknown[..unknown.floor_char_boundary(60)];
                let hint = did_you_mean(name, BASIC_METHODS);
                return Err(Error::new(rpc::METHOD_NOT_FOUND, format!("method not found: '{name}'{hint}")));
            }
        }
        Ok(())
    }

    fn handshake(self: &Arc<Self>, call: &Call, responder: &Responder) -> Result<(), Error> {
        self.awaits_handshake.store(true, SeqCst);
        let Open { mut options, registry_format, app_options } = call.params()?;
        options.log_level.as_deref().map(str::parse::<LogLevel>).transpose().map_err(|why| call.bad_params(why))?;
        let refusal = |why: String| Err(Error::new(rpc::REFUSED, why));
        let notifications = match registry_format {
            _ if !self.is_unused() => return refusal("the session is open already: 'open' must come first".into()),
            None => Notifications::Full,
            Some(REGISTRY_FORMAT) => Notifications::Native,
            Some(_) => {
                return refusal(format!(
                    "the server is built on moonshell {VERSION}, and a prompt needs a client of the same version; \
                     -c and WORDs work with any"
                ));
            }
        };
        if !app_options.is_empty() {
            options.option_values = self.read_app_options(app_options)?;
        }
        self.open(options, notifications, || responder.succeed(&Nothing {})).map(drop)
    }

    fn read_app_options(&self, words: Vec<String>) -> Result<OptionValues, Error> {
        let (answer, answered) = std::sync::mpsc::channel();
        self.ask(move |engine| {
            let reading = engine.clone().read_session_options(words);
            let wrong = |fault: Fault| Error::new(rpc::INVALID_PARAMS, fault.message());
            engine.runtime.executor.spawn(async move { _ = answer.send(reading.await.map_err(wrong)) });
        })?;
        answered.recv().map_err(|_| stopping())?
    }

    /// It needs no session, so that it gets through when there is no room for one.
    fn shut_down(&self, responder: &Responder) -> Result<(), Error> {
        let responder = responder.clone();
        let stop = move |engine: &Rc<Engine>| {
            engine.runtime.check_powers("shutdown").map_err(|why| Error::new(rpc::REFUSED, why))?;
            responder.succeed(&Nothing {});
            engine.stop(0);
            Ok(())
        };
        self.ask(stop)?
    }
}

fn input(call: &Call) -> Result<Input, Error> {
    match call.params()? {
        Run { line: None, words: None, stdin: false, tool: Some(call), .. } => Ok(Input::Tool(call)),
        Run { tool: Some(_), .. } => Err(call.bad_params("'tool' cannot stand beside 'line', 'words' or 'stdin'")),
        Run { line: Some(line), words: None, stdin: false, typed: true, .. } => Ok(Input::Typed(line)),
        Run { line: Some(line), words: None, stdin: false, .. } => Ok(Input::Line(line)),
        Run { line: None, words: Some(words), stdin: false, .. } => Ok(Input::Words(words)),
        Run { line: None, words: None, stdin: true, keep_going, .. } => Ok(Input::Stdin { keep_going }),
        _ => Err(call.bad_params("give either 'line' or 'words'")),
    }
}

fn hello(engine: &Rc<Engine>) -> Result<Hello, Error> {
    if engine.is_stopping() {
        return Err(stopping());
    }
    let reload = match engine.reload_mode() {
        Reload::Auto => "auto",
        Reload::Warn => "warn",
        Reload::Off => "off",
    };
    let load = engine.runtime.live();
    let surroundings = Surroundings::new(&load.registry(), load.settings().server_per_folder);
    Ok(Hello {
        protocol: PROTOCOL,
        version: VERSION.to_owned(),
        sandbox: engine.runtime.options.sandbox,
        reload: reload.to_owned(),
        options: Spelling::leading(&load.registry()),
        surroundings: Some(surroundings),
        takes_app_options: true,
        offers_tools: true,
    })
}
