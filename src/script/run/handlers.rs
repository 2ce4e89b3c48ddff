//! The calls that the engine makes into an app: handlers, hooks, completers, key handlers and the prompt.

use std::rc::Rc;

use mlua::{Function, IntoLuaMulti, Table, Value};

use super::arguments::Arguments;
use crate::command::{Binding, Callback, Suggestion};
use crate::link::Draft;
use crate::script::api::input_function;
use crate::script::app::{Hook, Load};
use crate::script::context::Context;
use crate::script::value::convert::{self, Object};
use crate::script::value::{Fault, shapes, status};
use crate::script::vm::{Frame, Runtime};
use crate::session::LogLevel;
use crate::text::Text;

/// Reading more of a completer's items than this would keep the user waiting.
const MOST_SUGGESTIONS: usize = 200_000;

/// What the hooks of an event are called with.
pub(crate) trait HookArguments: IntoLuaMulti + Clone + 'static {}

impl<T: IntoLuaMulti + Clone + 'static> HookArguments for T {}

/// The `call` table that `before` and `after` hooks get.
pub(crate) struct CallInfo(Table);

impl Runtime {
    pub async fn run_handler(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        handler: Callback,
        arguments: Arguments,
    ) -> Result<Option<Object>, Fault> {
        let input = input_function(self, &context.input)?;
        let (args, opts) = (Value::Table(arguments.args), Value::Table(arguments.opts));
        self.run_as_handler(context, [load.value(handler), args, opts, Value::Function(input)]).await
    }

    /// `call` is the handler and its three arguments.
    async fn run_as_handler(self: &Rc<Self>, context: &Context, call: [Value; 4]) -> Result<Option<Object>, Fault> {
        let frame = Frame::new(self.clone(), Context { io_defaults: Rc::default(), ..context.clone() });
        let io_defaults = &frame.context().io_defaults;
        call[3].as_function().into_iter().for_each(|input| _ = io_defaults.iterator.set(input.clone()));
        let results = self.call_in(frame.clone(), Ok(call.into_iter().collect())).await;
        let flushed = io_defaults.flush();
        let results = results?;
        flushed?;
        // After a failure `shell.run` gives what had been emitted, which `return shell.run(…)` must not lose.
        let emitted = results.get(3).filter(|items| items.is_table()).cloned();
        let verdict = self.verdict(context, results);
        if let (Err(_), Some(items)) = (&verdict, emitted) {
            Box::pin(self.emit_all(context, Object(items))).await?;
        }
        Ok(verdict?.map(Object))
    }

    /// Lets the newest `unknown` hook stand in for a command.
    pub async fn run_unknown(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        words: Vec<&str>,
    ) -> Result<Option<Object>, Fault> {
        let Some(hook) = load.hooks(Hook::Unknown).pop() else { return Ok(None) };
        let input = input_function(self, &context.input)?;
        self.run_as_handler(context, [Value::Function(hook), self.lua.pack(words)?, Value::Nil, Value::Function(input)])
            .await
    }

    /// Calls a function that may refuse by returning `false`, by giving a reason or by raising. With `must_agree`,
    /// returning nothing is a refusal too.
    async fn permit(
        self: &Rc<Self>,
        context: &Context,
        function: &Function,
        arguments: impl IntoLuaMulti,
        must_agree: bool,
    ) -> Result<(), Fault> {
        let refusal = |fault: Fault| fault.map(|failure| failure.with_status(status::UNAVAILABLE));
        let results = self.call(context, function, arguments).await.map_err(refusal)?;
        let has_status = results.get(2).is_some_and(|status| !status.is_nil());
        match self.verdict(context, results).map_err(|fault| if has_status { fault } else { refusal(fault) })? {
            Some(Value::Boolean(false)) => Err(Fault::new(status::UNAVAILABLE, "")),
            None if must_agree => Err(Fault::new(status::UNAVAILABLE, "")),
            _ => Ok(()),
        }
    }

    /// Calls an `available` function. The failure's message is its reason, which may be empty.
    pub async fn check_available(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        check: Callback,
    ) -> Result<(), Fault> {
        self.permit(context, &load.function(check)?, (), true).await
    }

    /// Calls a module's `on_enter` or `on_leave` with the other module's name.
    pub async fn cross(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        hook: Callback,
        other: Option<&str>,
    ) -> Result<(), Fault> {
        self.permit(context, &load.function(hook)?, other, false).await
    }

    pub fn call_info(&self, name: &str, module: Option<&str>, arguments: &Arguments) -> Result<CallInfo, Fault> {
        let call = self.lua.create_table_from([("args", &arguments.args), ("opts", &arguments.opts)])?;
        call.raw_set("name", name)?;
        call.raw_set("module", module)?;
        Ok(CallInfo(call))
    }

    pub async fn before(self: &Rc<Self>, context: &Context, load: &Load, call: &CallInfo) -> Result<(), Fault> {
        for hook in load.hooks(Hook::Before) {
            self.permit(context, &hook, &call.0, false).await?;
        }
        Ok(())
    }

    pub async fn after(self: &Rc<Self>, context: &Context, load: &Load, call: &CallInfo, status: i32) {
        self.notify(context, load, Hook::After, (&call.0, status)).await;
    }

    /// Calls the hooks of an event that cannot be refused. A hook's failure is logged, and the others still run.
    pub async fn notify(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        hook: Hook,
        arguments: impl IntoLuaMulti + Clone,
    ) {
        for function in load.hooks(hook) {
            if let Err(Fault::Failed(failure)) = self.call(context, &function, arguments.clone()).await {
                context.log(LogLevel::Error, failure.message.into());
            }
        }
    }

    pub async fn suggest(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        completer: Callback,
        prefix: &str,
        binding: Binding<'_>,
    ) -> Result<Vec<Suggestion>, Fault> {
        let Arguments { args, opts } = self.fill(context, load, binding, false).await?;
        self.suggestions(context, &load.function(completer)?, (self.word_to_lua(prefix)?, args, opts)).await
    }

    pub(in crate::script) async fn suggestions(
        self: &Rc<Self>,
        context: &Context,
        completer: &Function,
        arguments: impl IntoLuaMulti,
    ) -> Result<Vec<Suggestion>, Fault> {
        let results = self.call(context, completer, arguments).await?;
        let mut list = self.verdict(context, results)?;
        if let Some(Value::Table(flood)) =
            list.take_if(|list| list.as_table().is_some_and(|list| list.raw_len() > MOST_SUGGESTIONS))
        {
            let first = self.lua.create_table()?;
            (1..=MOST_SUGGESTIONS).try_for_each(|at| first.raw_push(flood.raw_get::<Value>(at)?))?;
            list = Some(Value::Table(first));
        }
        match list {
            None => Ok(Vec::new()),
            Some(list) => {
                Ok(shapes::suggestions(&self.lua, &list).map_err(|why| format!("a completer's result {why}"))?)
            }
        }
    }

    /// Calls the handler of a key sequence, which edits the line with a cursor that counts characters.
    pub async fn press(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        keys: &str,
        draft: &Draft,
    ) -> Result<Draft, Fault> {
        let Some(handler) = load.bindings.borrow().get(keys).cloned() else { return Ok(draft.clone()) };
        let cursor = draft.text[..draft.text.floor_char_boundary(draft.cursor)].chars().count();
        let line = self.lua.create_table_from([("text", draft.text.as_str())])?;
        // Read through the metatable, so that a cursor which is set to where it was can be told from one left alone.
        let unset = self.lua.create_table_from([("cursor", cursor)])?;
        line.set_metatable(Some(self.lua.create_table_from([("__index", unset)])?))?;
        line.raw_set("accept", false)?;
        self.call(context, &handler, &line).await?;
        let text = self.guarded(context, || convert::text(&self.lua, &line.raw_get("text")?))?.plain().to_owned();
        let wanted = line.raw_get::<Option<f64>>("cursor").map_err(|_| "line.cursor must be a number".to_owned())?;
        // A cursor that was left at the end of the line stays at the end.
        let wanted = wanted.map(|wanted| wanted as usize).or((draft.cursor < draft.text.len()).then_some(cursor));
        let cursor = wanted.and_then(|wanted| text.char_indices().nth(wanted)).map_or(text.len(), |(offset, _)| offset);
        Ok(Draft { text, cursor, accept: line.raw_get("accept")? })
    }

    /// Calls the app's `prompt` function. Its `index` is worked out only if it is read, as that loads the history.
    pub async fn custom_prompt(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        function: Callback,
    ) -> Result<Text, Fault> {
        let (session, history) = (context.session(), self.history.clone());
        let info = self.lua.create_table_from([("name", load.registry().name.as_str())])?;
        info.raw_set("module", session.module.borrow().clone())?;
        info.raw_set("status", session.status.get())?;
        let index = self.lua.create_function(move |_, (_, key): (Value, Value)| {
            Ok(key.as_string().is_some_and(|key| key == "index").then(|| history.count()))
        })?;
        info.set_metatable(Some(self.lua.create_table_from([("__index", index)])?))?;
        let results = self.call(context, &load.function(function)?, info).await?;
        match self.verdict(context, results)? {
            Some(Value::String(text)) => Ok(Text::from_ansi(&text.to_string_lossy())),
            Some(other) if other.is_userdata() => self.guarded(context, || convert::text(&self.lua, &other)),
            _ => Err("the prompt function must return text".to_owned().into()),
        }
    }
}
