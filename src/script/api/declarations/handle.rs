//! Handles of modules and commands, and `shell.find`, `shell.modules`, `shell.describe` and `shell.help`.

use std::sync::Arc;

use mlua::{AnyUserData, MetaMethod, UserDataFields, UserDataMethods, Value};

use crate::command::{Found, Registry};
use crate::script::api::tables::Tables;
use crate::script::app::{Edit, Replacement};
use crate::script::help::HelpRenderer;
use crate::script::value::{StyledText, convert};
use crate::script::vm::{ApiCall, Library, Raise};

/// It holds names only, so one that is kept in `shell.state` still works after a reload.
#[derive(Clone)]
pub(super) struct Handle {
    pub module: Option<String>,
    pub path: Vec<String>,
    pub builtin: bool,
}

impl Handle {
    pub fn into_userdata(self, call: &ApiCall) -> Result<Option<AnyUserData>, Raise> {
        Ok(Some(call.lua().create_any_userdata(self)?))
    }

    fn name(&self) -> Option<&String> {
        self.path.last().or(self.module.as_ref())
    }

    fn resolve<'a>(&self, registry: &'a Registry) -> Option<Found<'a>> {
        let module = self.module.as_ref().map(|name| registry.modules.get(name).ok_or(())).transpose().ok()?;
        let outside = if self.builtin { &registry.builtins } else { &registry.globals };
        let scope = module.map_or(outside, |module| &module.commands);
        let path = self.path.first().map(|name| scope.get(name).ok_or(())).transpose().ok()?.into_iter().collect();
        Found { module, path, builtin: self.builtin }.descend(self.path.get(1..).unwrap_or_default()).ok()
    }
}

/// Calls `act` with what the method's handle stands for. Under `check`, a wrong declaration stands for nothing.
fn with_found<T: Default>(call: &ApiCall, act: impl FnOnce(&Found) -> Result<T, Raise>) -> Result<T, Raise> {
    let (handle, load) = (call.this::<Handle>("a handle")?.clone(), call.load());
    match handle.resolve(&load.registry()) {
        Some(found) => act(&found),
        None if load.mistakes.is_some() => Ok(T::default()),
        None => Err(format!("'{}' is no longer declared", handle.name().map_or("", String::as_str)).into()),
    }
}

fn edit(call: &ApiCall, change: impl FnOnce(&mut Edit)) -> Result<Value, Raise> {
    with_found(call, |found| {
        change(call.load().edits.borrow_mut().entry(found.id()).or_default());
        Ok(call.arg(1).clone())
    })
}

fn methods(methods: &Library) -> mlua::Result<()> {
    for (reset, append) in [("reset_usage", "append_usage"), ("reset_help", "append_help")] {
        methods.function(reset, |call| {
            let replacement = match call.arg(2) {
                function @ Value::Function(_) => Some(Replacement::Function(call.load().keep(function.clone())?)),
                _ => call.optional(2, ApiCall::text)?.map(Replacement::Text),
            };
            edit(call, |edit| *edit = Edit { replacement, appended: Vec::new() })
        })?;
        methods.function(append, |call| {
            let text = call.text(2)?;
            edit(call, |edit| edit.appended.push(text))
        })?;
    }
    methods.function("declaration", |call| {
        with_found(call, |found| Ok(convert::from_serde(call.lua(), &found.describe())?))
    })?;
    Ok(())
}

fn getters(getters: &Library) -> mlua::Result<()> {
    getters.function("name", |call| Ok(call.this::<Handle>("a handle")?.name().cloned()))?;
    getters.function("module", |call| Ok(call.this::<Handle>("a handle")?.module.clone()))?;
    getters.function("description", |call| {
        let (handle, registry) = (call.this::<Handle>("a handle")?, call.load().registry());
        Ok(handle.resolve(&registry).map(|found| found.description().to_owned()))
    })?;
    Ok(())
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let (library, fields) = (shell.methods("handle")?, shell.methods("handle")?);
    methods(&library)?;
    getters(&fields)?;
    let index = library.index_with(&fields)?;
    shell.lua.register_userdata_type::<Handle>(|registry| {
        registry.add_meta_method(MetaMethod::ToString, |_, handle, ()| Ok(handle.name().cloned().unwrap_or_default()));
        registry.add_meta_field(MetaMethod::Index, index);
    })?;

    shell.function("find", |call| {
        let vocabulary = call.vocabulary();
        let handle = vocabulary.find(&call.strings()?).map(|found| Handle {
            module: found.module.map(|module| module.name.clone()),
            path: found.path.iter().map(|command| command.name.clone()).collect(),
            builtin: found.builtin,
        });
        match handle {
            Ok(handle) => Ok((handle.into_userdata(call)?, None)),
            Err(why) => Ok((None, Some(why))),
        }
    })?;
    shell.function("modules", |call| {
        Ok(call.load().registry().modules.iter().map(|module| module.name.clone()).collect::<Vec<_>>())
    })?;
    shell.function("describe", |call| Ok(convert::from_serde(call.lua(), &call.load().registry().describe())?))?;
    shell.nesting("help", async |call| {
        let names = call.optional(1, ApiCall::words)?.unwrap_or_default();
        let short = call.options(2, &["short"])?.flag("short")?;
        let (mut vocabulary, load, context) = (call.vocabulary(), call.load(), call.frame.inner_context());
        if !names.is_empty() {
            vocabulary.aliases = Arc::clone(&call.engine()?.aliases(call.session()));
        }
        let renderer =
            HelpRenderer { runtime: call.runtime(), context: &context, load: &load, vocabulary: &vocabulary };
        call.or_nil(renderer.page(&names, short).await.map(StyledText))
    })?;
    Ok(())
}
