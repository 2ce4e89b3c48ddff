//! Runs the chains of one line, left to right.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use crate::command::{MAX_NESTING, Vocabulary};
use crate::data::Data;
use crate::engine::Engine;
use crate::line::{Chain, Join, SyntaxError, Word};
use crate::script::{Activity, Capture, Columns, CommandInput, Context, Fault, Keep, Object, status};
use crate::session::{Session, SessionKind};
use crate::task::{Alarm, Cancel};

/// What the commands of one line share.
pub(crate) struct Runner {
    pub engine: Rc<Engine>,
    /// Where names are looked up, if not in the session's current module.
    pub module: RefCell<Option<String>>,
    pub origin: Option<Origin>,
    /// The aliases being expanded that hide a built-in, so that `alias help 'help --short'` means the built-in.
    pub hidden_aliases: RefCell<Vec<String>>,
    /// The line is the WORDs of a command line.
    pub from_words: Cell<bool>,
    /// The result of the latest command, once it has been shown.
    pub shown: RefCell<Data>,
}

/// Where a line came from, for its errors.
pub(crate) enum Origin {
    /// A row of a file, or of standard input.
    Row(Option<Rc<str>>, usize),
    Job(u64),
}

/// A command's result that has not been shown yet.
pub(crate) struct Ran {
    pub result: Result<Option<Object>, Fault>,
    /// What it emitted before it failed, unless that has been shown.
    pub partial: Option<Object>,
    pub columns: Columns,
    pub json: bool,
    /// The command's timeout, which runs on while its value is shown, since that may call Lua.
    pub _alarms: Vec<Alarm>,
}

impl From<Result<Option<Object>, Fault>> for Ran {
    fn from(result: Result<Option<Object>, Fault>) -> Self {
        Self { result, partial: None, columns: Columns::default(), json: false, _alarms: Vec::new() }
    }
}

impl Ran {
    pub fn status(&self) -> i32 {
        self.result.as_ref().map_or_else(Fault::status, |_| 0)
    }
}

/// One level further into `shell.run`, `source` or an alias.
pub(crate) fn deeper(context: &Context) -> Result<Context, Fault> {
    // After one refusal the whole nest is refused, or a line that calls itself twice would fail 2^64 times. The outer
    // levels may be long-lived, such as a Lua prompt, so each of their calls starts afresh.
    let runaway = context.runaway.clone().filter(|_| context.depth > 2).unwrap_or_default();
    if context.depth >= MAX_NESTING || runaway.get() {
        runaway.set(true);
        let why = format!("shell.run, source and aliases nest deeper than the limit of {MAX_NESTING} levels");
        return Err(Fault::new(status::USAGE, why));
    }
    Ok(Context { depth: context.depth + 1, runaway: Some(runaway), ..context.clone() })
}

impl Runner {
    pub fn new(engine: &Rc<Engine>, origin: Option<Origin>) -> Self {
        let (module, hidden_aliases, from_words, shown) = Default::default();
        Self { engine: engine.clone(), module, origin, hidden_aliases, from_words, shown }
    }

    pub fn for_job(engine: &Rc<Engine>, module: Option<String>, id: u64) -> Self {
        Self { module: RefCell::new(module), ..Self::new(engine, Some(Origin::Job(id))) }
    }

    pub fn vocabulary(&self, context: &Context) -> Vocabulary {
        let mut vocabulary = self.engine.vocabulary(context.session(), self.module.borrow().as_deref());
        for name in self.hidden_aliases.borrow().iter() {
            Arc::make_mut(&mut vocabulary.aliases).remove(name);
        }
        vocabulary
    }

    pub fn parse(&self, context: &Context, line: &str) -> Result<Vec<Chain>, SyntaxError> {
        crate::line::parse(line, &self.vocabulary(context).grammar())
    }

    /// Runs a whole line, and shows every result and failure.
    pub async fn perform(
        &self,
        context: &Context,
        text: &str,
        parsed: &Result<Vec<Chain>, SyntaxError>,
    ) -> Result<(), Fault> {
        let ran = self.line(context, text, parsed).await;
        self.finish(context, ran).await
    }

    pub async fn perform_words(&self, context: &Context, words: Vec<String>) -> Result<(), Fault> {
        self.from_words.set(context.session().facts().stdin);
        self.perform(context, "", &Ok(chain_of(words))).await
    }

    /// Runs a line, and leaves the last result to the caller.
    pub async fn line(&self, context: &Context, text: &str, parsed: &Result<Vec<Chain>, SyntaxError>) -> Ran {
        match parsed {
            Ok(chains) => match &chains[..] {
                // Most lines are one command, which the layers for chains and pipelines would only hand on.
                [only]
                    if let Some(words) = only.lone_command()
                        && context.session().timeout.is_none() =>
                {
                    match context.cancel.reason() {
                        Some(reason) => Err(reason.into()).into(),
                        None => self.command(context, words).await,
                    }
                }
                _ => Box::pin(self.chains(context, chains)).await,
            },
            Err(error) => {
                let shown = if text.len() > crate::line::MAX_LINE {
                    String::new()
                } else {
                    self.vocabulary(context).redact(text)
                };
                Err(Fault::new(status::USAGE, error.render(&shown))).into()
            }
        }
    }

    pub async fn chains(&self, context: &Context, chains: &[Chain]) -> Ran {
        let (mut last, mut later) = (Ran::from(Ok(None)), None);
        for (position, chain) in chains.iter().enumerate() {
            if position > 0 {
                if let Err(Fault::Cancelled(reason)) = self.present(context, last).await {
                    return Err(reason.into()).into();
                }
                later.get_or_insert_with(|| without_input(context));
            }
            let context = later.as_ref().unwrap_or(context);
            last = match context.cancel.reason() {
                Some(reason) => return Err(reason.into()).into(),
                None if chain.job => {
                    self.shown.take();
                    self.engine.start_job(context, self.vocabulary(context), chain.clone()).map(|()| None).into()
                }
                None => self.chain(context, chain).await,
            };
        }
        last
    }

    pub async fn chain(&self, context: &Context, chain: &Chain) -> Ran {
        let mut last = self.pipeline(context, &chain.first).await;
        for (join, pipeline) in &chain.rest {
            let follows = |succeeded: bool| succeeded == (*join == Join::And);
            // A value that cannot be shown is a failure too, so it is shown before anything is decided by it.
            let may_fail = matches!(last.result, Ok(Some(_))) && !context.quiet;
            if follows(last.status() == 0) || may_fail {
                last = match self.present(context, last).await {
                    Err(Fault::Cancelled(reason)) => return Err(reason.into()).into(),
                    shown => shown.map(|()| None).into(),
                };
            }
            if follows(last.status() == 0) {
                last = self.pipeline(&without_input(context), pipeline).await;
            }
        }
        last
    }
}

pub(crate) fn chain_of(words: Vec<String>) -> Vec<Chain> {
    if words.is_empty() { Vec::new() } else { vec![Chain::of(words.into_iter().map(Word::given).collect())] }
}

/// Standard input goes to the first command of a line only.
fn without_input(context: &Context) -> Context {
    let input = if matches!(context.input, CommandInput::Stdin) { CommandInput::Empty } else { context.input.clone() };
    Context { input, ..context.clone() }
}

pub(crate) fn foreground(session: &Rc<Session>, cancel: Cancel, capture: Option<Rc<Capture>>) -> Context {
    let keep = match session.kind {
        _ if session.omits_values || capture.as_ref().is_some_and(|capture| capture.is_live()) => Keep::Nothing,
        SessionKind::Remote => Keep::UpTo(crate::link::MAX_MESSAGE),
        _ => Keep::All,
    };
    Context::new(Activity { foreground: true, capture, keep, ..Activity::background(session.clone(), cancel) })
}
