//! Calls an app's completers.

use std::rc::Rc;

use mlua::{Function, IntoLuaMulti, Value};

use super::arguments::Arguments;
use crate::command::{Binding, Callback, Suggestion};
use crate::script::app::Load;
use crate::script::context::Context;
use crate::script::value::{Fault, convert, shapes};
use crate::script::vm::Runtime;

/// Reading more of a completer's items than this would keep the user waiting.
const MOST_SUGGESTIONS: usize = 200_000;

impl Runtime {
    pub async fn suggest(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        completer: Callback,
        prefix: &str,
        binding: Binding<'_>,
    ) -> Result<Vec<Suggestion>, Fault> {
        let Arguments { args, opts } = self.fill(context, load, binding, false).await?;
        self.suggestions(context, &load.function(completer)?, (convert::from_word(&self.lua, prefix)?, args, opts))
            .await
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

    /// The suggestions of the question that a session has open, if it has a completer.
    pub async fn suggest_answer(
        self: &Rc<Self>,
        context: &Context,
        prefix: &str,
    ) -> Option<Result<Vec<Suggestion>, Fault>> {
        let completer = self.answer_completers.borrow().get(&context.session().id).cloned()?;
        Some(match completer {
            Value::Function(function) => self.suggestions(context, &function, prefix).await,
            list => shapes::suggestions(&self.lua, &list).map_err(Fault::from),
        })
    }
}
