//! Help and usage as scripts have edited them.

mod program;

use std::rc::Rc;
use std::sync::Arc;

use mlua::Value;
use rustc_hash::FxHashMap;

use crate::command::{Command, Found, Module, Vocabulary};
use crate::help::{Layout, by_category};
use crate::script::app::{Load, Replacement, WHOLE_APP};
use crate::script::context::Context;
use crate::script::value::{Fault, convert, status};
use crate::script::vm::Runtime;
use crate::text::Text;

/// Renders the help of one load for one session.
pub(crate) struct HelpRenderer<'a> {
    pub runtime: &'a Rc<Runtime>,
    pub context: &'a Context,
    pub load: &'a Load,
    pub vocabulary: &'a Vocabulary,
}

impl HelpRenderer<'_> {
    /// The page of whatever `names` name, or with none, of the current module.
    pub async fn page(&self, names: &[String], short: bool) -> Result<Text, Fault> {
        match self.vocabulary.find(names) {
            Ok(found) => self.page_of(&found, short).await,
            Err(why) => match names.first().and_then(|name| self.vocabulary.aliases.get(&name.to_lowercase())) {
                Some(line) => Ok(Text::from(format!("{} is an alias for: {}", names[0], self.vocabulary.redact(line)))
                    .visible()
                    + Text::from("\n")),
                None => Err(Fault::new(status::UNKNOWN, why)),
            },
        }
    }

    pub async fn page_of(&self, found: &Found<'_>, short: bool) -> Result<Text, Fault> {
        let theme = self.context.session().theme();
        let layout = Layout { theme: &theme, width: self.context.width() };
        let page = match found.path.last() {
            None => self.module_page(&layout, found.module, short).await?,
            Some(command) if short && command.subcommands.is_empty() => layout.summary([*command].into_iter()),
            Some(command) if short => layout.summary(command.subcommands.visible()),
            Some(command) => {
                let inner = layout.indented(Layout::INDENT);
                layout.entry(&found.name(), command, &(self.usage_in(&inner, found).await? + inner.details(command)))
            }
        };
        self.edited(WHOLE_APP, page).await
    }

    pub async fn usage(&self, found: &Found<'_>) -> Result<Text, Fault> {
        let theme = self.context.session().theme();
        self.usage_in(&Layout { theme: &theme, width: self.context.width() }, found).await
    }

    async fn usage_in(&self, layout: &Layout<'_>, found: &Found<'_>) -> Result<Text, Fault> {
        let default = layout.usage(&found.path, &found.inherited(&self.vocabulary.registry));
        self.edited(found.id(), default).await
    }

    async fn module_page(&self, layout: &Layout<'_>, module: Option<&Arc<Module>>, short: bool) -> Result<Text, Fault> {
        let registry = &self.vocabulary.registry;
        let members = module.into_iter().flat_map(|module| module.commands.visible());
        let is_reachable =
            |global: &&Arc<Command>| module.is_none_or(|module| module.commands.get(&global.name).is_none());
        let commands = members.chain(registry.globals.visible().filter(is_reachable));
        let mut blocks = Vec::new();
        if short {
            blocks.push(layout.summary(commands));
        } else {
            for (category, commands) in by_category(commands) {
                blocks.push(layout.heading(category));
                for command in commands {
                    let module = module.filter(|module| module.commands.get(&command.name).is_some());
                    let found = Found { module, path: vec![command], builtin: false };
                    let usage = self.usage_in(&layout.indented(Layout::INDENT), &found).await?;
                    blocks.push(layout.entry(&command.name, command, &usage));
                }
            }
        }
        let page = layout.page(registry, module.map(Arc::as_ref), &blocks);
        match module.filter(|_| !short) {
            Some(module) => self.edited(module.id, page).await,
            None => Ok(page),
        }
    }

    /// `default` with the edits of one command or module applied, in whole lines.
    async fn edited(&self, id: u32, default: Text) -> Result<Text, Fault> {
        let Some(edit) = self.load.edits.borrow().get(&id).cloned() else { return Ok(default) };
        let base = match edit.replacement {
            None => default,
            Some(Replacement::Text(text)) => text,
            Some(Replacement::Function(function)) => {
                let (runtime, context) = (self.runtime, self.context);
                let results = runtime
                    .call(context, &self.load.function(function)?, default.plain().trim_end_matches('\n'))
                    .await?;
                let text = runtime
                    .verdict(context, results)?
                    .filter(|text| matches!(text, Value::String(_) | Value::UserData(_)));
                let text = text.ok_or("a help or usage function must return text".to_owned())?;
                restyled(&runtime.guarded(context, || convert::text(&runtime.lua, &text))?, &default)
            }
        };
        let mut text = Text::default();
        for line in [base].iter().chain(&edit.appended).flat_map(Text::lines) {
            for row in line.wrap(self.context.width(), 0) {
                text.append(&row);
                text.push_str("\n");
            }
        }
        Ok(text)
    }
}

/// A function gets the default as a plain string, so that `gsub` works on it. Lines that it kept get their styles back.
fn restyled(edited: &Text, default: &Text) -> Text {
    let lines = default.lines();
    let styled: FxHashMap<_, _> = lines.iter().map(|line| (line.plain(), line)).collect();
    let restyle = |line: Text| match styled.get(line.plain()) {
        Some(original) if line == Text::from(line.plain()) => (*original).clone(),
        _ => line,
    };
    Text::join(&"\n".into(), edited.lines().into_iter().map(restyle))
}
