//! Runs one command: finds it, checks that it may run, binds its words, and calls its handler between the hooks.

use std::rc::Rc;

use super::line::{Ran, Runner, deeper};
use crate::command::{Binding, Callback, Command, Found, Item, Reading, Refusal, Target, Verdict, Vocabulary, bind};
use crate::line::{self, RawEnd, Word};
use crate::script::{
    self, Arguments, CommandInput, Context, Emitted, Failure, Fault, HelpRenderer, Hook, Load, Object, Output,
    PlainBinding, status,
};
use crate::session::{Chunk, GivenAnswers, LogLevel};
use crate::text::Text;

/// One command on its way to its handler.
struct Dispatch<'a> {
    runner: &'a Runner,
    context: &'a Context,
    /// Held to the end, so that a command finishes on the code that it began with.
    load: &'a Load,
    vocabulary: &'a Vocabulary,
    reading: &'a Reading<'a>,
}

impl Runner {
    pub async fn command(&self, context: &Context, words: &[Word]) -> Ran {
        let (load, vocabulary) = (self.engine.runtime.live(), self.vocabulary(context));
        let mut reading = vocabulary.read(words);
        let verdict = reading.hand_over(words);
        self.dispatch(context, &load, &vocabulary, &reading, verdict).await
    }

    pub(super) async fn dispatch(
        &self,
        context: &Context,
        load: &Load,
        vocabulary: &Vocabulary,
        reading: &Reading<'_>,
        verdict: Option<Verdict>,
    ) -> Ran {
        let words = reading.words;
        let json = context.json || reading.has(|item| matches!(item, Item::Json));
        let takes_rest = reading.command().and_then(|command| command.params.last()).is_some_and(|last| last.rest);
        let reads_operators = reading.command().is_some_and(|command| command.no_redirect);
        let typed = (takes_rest || reads_operators).then(|| values_as_typed(vocabulary, reading));
        let columns = reading.command().and_then(|command| load.columns(command));
        let (emitted, answers) = (Rc::new(Emitted::new(columns)), given_answers(reading).or(context.answers.clone()));
        let module = reading.module.cloned();
        let path = Some(reading.path.iter().copied().cloned().collect());
        let own = Context { module, path, json, typed, answers, emitted: Some(emitted.clone()), ..context.clone() };
        self.shown.take();
        let dispatch = Dispatch { runner: self, context: &own, load, vocabulary, reading };
        let result = match (reading.target, reading.command()) {
            (Target::Alias(at, line), _) => return Box::pin(self.alias(context, words, at, line)).await,
            _ if let Err(why) = vocabulary.check_raw_text(reading) => Err(Fault::new(status::USAGE, why)),
            (_, Some(command)) => dispatch.call(command, verdict).await,
            (Target::Unknown(at), _) => Box::pin(dispatch.unknown(words, at)).await,
            _ => Box::pin(dispatch.no_command(words.len())).await.map(|()| None),
        };
        let ran = match emitted.is_empty() {
            true => result.into(),
            false => Box::pin(self.conclude_emitted(&own, &emitted, result)).await,
        };
        let value = ran.result.as_ref().ok().and_then(Option::as_ref);
        Ran { columns: self.engine.runtime.columns_of(&own, value), json, ..ran }
    }

    /// Runs an alias's line, with the words before the alias in front and those after it at the end.
    async fn alias(&self, context: &Context, words: &[Word], at: usize, line: &str) -> Ran {
        let context = match deeper(context) {
            Ok(context) => context,
            Err(fault) => return Err(fault).into(),
        };
        let name = words[at].text.to_lowercase();
        let hides_builtin = self.engine.runtime.live().registry().builtins.get(&name).is_some();
        self.hidden_aliases.borrow_mut().extend(hides_builtin.then(|| name.clone()));
        let mut parsed = line::parse_after(line, &self.vocabulary(&context).grammar(), words[at].after_pipe);
        if let Ok(chains) = &mut parsed {
            let first = chains.first_mut().and_then(|chain| chain.first.first_mut());
            first.into_iter().for_each(|stage| drop(stage.words.splice(..0, words[..at].iter().cloned())));
            let last = chains.last_mut().and_then(|chain| chain.last_stage());
            last.into_iter().for_each(|stage| stage.words.extend_from_slice(&words[at + 1..]));
        }
        let ran = self.line(&context, line, &parsed).await;
        self.hidden_aliases.borrow_mut().retain(|hidden| *hidden != name);
        ran
    }
}

/// Those that another command will take as raw text are marked so, even if they were given as words.
fn values_as_typed(vocabulary: &Vocabulary, reading: &Reading) -> Rc<[Word]> {
    let raw_text = vocabulary.inner_raw_text(reading);
    let marked = |at: usize| {
        let raw = raw_text.filter(|start| at >= *start).map(|_| RawEnd::Open);
        Word { raw, ..reading.words[at].clone() }
    };
    reading.items.iter().filter(|(_, item)| matches!(item, Item::Value(..))).map(|(at, _)| marked(*at)).collect()
}

fn given_answers(reading: &Reading) -> Option<Rc<GivenAnswers>> {
    let mut given = GivenAnswers::default();
    for (_, item) in &reading.items {
        match item {
            Item::Yes => given.yes = true,
            Item::Answer(text) => given.texts.get_mut().extend(text.map(str::to_owned)),
            _ => {}
        }
    }
    (given.yes || !given.texts.get_mut().is_empty()).then(|| Rc::new(given))
}

impl Dispatch<'_> {
    fn renderer(&self) -> HelpRenderer<'_> {
        HelpRenderer {
            runtime: &self.runner.engine.runtime,
            context: self.context,
            load: self.load,
            vocabulary: self.vocabulary,
        }
    }

    async fn print_help(&self) -> Result<(), Fault> {
        let (renderer, reading) = (self.renderer(), self.reading);
        let is_program = self.runner.from_words.get() && reading.path.is_empty() && !reading.named_module;
        let page = match is_program {
            true => renderer.program_page().await?,
            false => renderer.page_of(&Found::by(reading), false).await?,
        };
        if self.context.session().facts().interactive {
            return Ok(self.context.cancel.guard(self.context.page(page)).await??);
        }
        Ok(self.context.print(Chunk::Styled(&page))?)
    }

    /// `verdict` is that of the command's own parser, if it has one.
    async fn call(&self, command: &Command, verdict: Option<Verdict>) -> Result<Option<Object>, Fault> {
        let (runtime, context, load, reading) = (&self.runner.engine.runtime, self.context, self.load, self.reading);
        if reading.has(|item| matches!(item, Item::Help)) {
            return Box::pin(self.print_help()).await.map(|()| None);
        }
        let module = reading.module.filter(|_| reading.target == Target::Member);
        let checks = module.map(|module| (&module.name, module.available)).into_iter();
        for (name, check) in checks.chain(reading.path.iter().map(|command| (&command.name, command.available))) {
            if let Some(check) = check {
                Box::pin(self.runner.engine.require_available(context, load, name, check)).await?;
            }
        }
        if let Some(verdict) = verdict {
            return Box::pin(self.call_parsed(command, verdict)).await;
        }
        for warning in reading.deprecations(load.presets(context.session())) {
            context.log(LogLevel::Warn, warning.into());
        }
        let binding = bind(reading, load.presets(context.session()));
        if let (Ok(binding), Some(handler)) = (&binding, command.run)
            && let Some(plain) = PlainBinding::of(binding).filter(|_| !self.has_hooks())
        {
            self.open_file()?;
            return script::run_plain_handler(runtime, context, load, handler, plain).await;
        }
        Box::pin(self.call_with_tables(command, binding)).await
    }

    fn has_hooks(&self) -> bool {
        self.load.has_hook(Hook::Before) || self.load.has_hook(Hook::After)
    }

    async fn call_with_tables(
        &self,
        command: &Command,
        binding: Result<Binding<'_>, String>,
    ) -> Result<Option<Object>, Fault> {
        let (runtime, context, load) = (&self.runner.engine.runtime, self.context, self.load);
        let arguments = match binding {
            Ok(binding) => script::build_arguments(runtime, context, load, binding).await,
            Err(why) => Err(Fault::new(status::USAGE, why)),
        };
        let (arguments, handler): (_, Callback) = match (arguments, command.run) {
            (Ok(arguments), Some(handler)) => (arguments, handler),
            (Ok(_), None) => return Ok(None),
            (Err(fault), _) => return Err(Box::pin(self.with_usage(fault)).await),
        };
        if self.has_hooks() {
            return Box::pin(self.run_between_hooks(handler, arguments)).await;
        }
        self.open_file()?;
        script::run_handler(runtime, context, load, handler, arguments).await
    }

    async fn call_parsed(&self, command: &Command, verdict: Verdict) -> Result<Option<Object>, Fault> {
        let (runtime, context, load) = (&self.runner.engine.runtime, self.context, self.load);
        // This comes first, since it notes the secrets that a refusal must not repeat.
        let binding = self.reading.bind_leniently(Default::default());
        let arguments = script::build_leniently(runtime, context, load, binding).await?;
        match verdict {
            Ok(parsed) => arguments.attach(runtime, parsed)?,
            Err(Refusal::Usage(why)) => return Err(self.with_usage(Fault::new(status::USAGE, why)).await),
            Err(Refusal::Broken(why)) => return Err(why.into()),
            Err(Refusal::Page(page)) => {
                self.open_file()?;
                context.print(Chunk::Styled(&Text::from(page).visible_lines()))?;
                return Ok(None);
            }
        }
        let Some(handler) = command.parser.as_ref().map(|parser| parser.handler) else { return Ok(None) };
        self.run_between_hooks(handler, arguments).await
    }

    /// Only now is the command sure to run, so only now may a redirection make its file.
    fn open_file(&self) -> Result<(), Fault> {
        let Output::File(file) = &self.context.output else { return Ok(()) };
        // An earlier command of its pipeline may have been refused.
        self.context.cancel.reason().map_or_else(|| Ok(file.open()?), |reason| Err(reason.into()))
    }

    async fn run_between_hooks(&self, handler: Callback, arguments: Arguments) -> Result<Option<Object>, Fault> {
        let (runtime, context, load) = (&self.runner.engine.runtime, self.context, self.load);
        let found = Found::by(self.reading);
        let name = found.name();
        let call = script::call_info(runtime, &name, found.module.map(|module| module.name.as_str()), &arguments)?;
        // What a hook prints is not the command's output.
        let background_context =
            Context { output: Output::Session, input: CommandInput::Empty, emitted: None, ..context.clone() };
        let refused = |fault| or_else_say(fault, || format!("'{name}' is refused"));
        script::run_before_hooks(runtime, &background_context, load, &call).await.map_err(refused)?;
        let result = match self.open_file() {
            Ok(()) => script::run_handler(runtime, context, load, handler, arguments).await,
            Err(fault) => Err(fault),
        };
        let cancel = if context.cancel.reason().is_some() { context.cancel.shield() } else { context.cancel.clone() };
        let status = result.as_ref().map_or_else(Fault::status, |_| 0);
        script::run_after_hooks(runtime, &background_context.with_cancel(cancel), load, &call, status).await;
        result
    }

    async fn with_usage(&self, fault: Fault) -> Fault {
        if fault.status() != status::USAGE || self.context.session().facts().agent {
            return fault;
        }
        match self.renderer().usage(&Found::by(self.reading)).await {
            Ok(usage) => fault.map(|failure| Failure { usage: Some(Box::new(usage)), ..failure }),
            Err(broken) => fault
                .map(|failure| Failure { message: format!("{}\n{}", failure.message, broken.message()), ..failure }),
        }
    }

    async fn unknown(&self, words: &[Word], at: usize) -> Result<Option<Object>, Fault> {
        if words[at].is_data {
            return Err(Fault::new(status::USAGE, "a command is missing: a value cannot name one"));
        }
        if !self.load.has_hook(Hook::Unknown) {
            // After an unknown option, the word may be that option's value, and a secret.
            self.reading.check_words().map_err(|why| Fault::new(status::USAGE, why))?;
            return Err(Fault::new(status::UNKNOWN, self.vocabulary.explain_unknown(self.reading, &words[at].text)));
        }
        let words = words[at..].iter().map(|word| word.text.as_str()).collect();
        script::run_unknown_hook(&self.runner.engine.runtime, self.context, self.load, words).await
    }

    /// The words are a module's name, or options, or both.
    async fn no_command(&self, words: usize) -> Result<(), Fault> {
        let reading = self.reading;
        let (is_program, registry) = (self.runner.from_words.get() && words == 1, &self.vocabulary.registry);
        let title = format!("{} {}", registry.name, registry.version);
        let print = |line: String| self.context.print(Chunk::Styled(&Text::from(line).visible_lines()));
        if is_program && reading.has(|item| matches!(item, Item::UnknownOption(name) if name == "--version")) {
            return Ok(print(format!("{}\n", title.trim_end()))?);
        }
        if reading.has(|item| matches!(item, Item::Help)) {
            return self.print_help().await;
        }
        reading.check_words().map_err(|why| Fault::new(status::USAGE, why))?;
        match reading.module.filter(|_| reading.named_module && words == 1) {
            Some(module) if self.runner.from_words.get() => {
                self.print_help().await?;
                Err(Fault::new(status::USAGE, format!("name a command of module {}", module.name)))
            }
            Some(module) => self.runner.switch(self.context, &module.name).await,
            None => Err(Fault::new(status::USAGE, "a command is missing; 'help' lists them")),
        }
    }
}

/// Gives a refusal that came with no reason a message.
pub(super) fn or_else_say(fault: Fault, message: impl FnOnce() -> String) -> Fault {
    fault.map(|failure| if failure.message.is_empty() { Failure { message: message(), ..failure } } else { failure })
}
