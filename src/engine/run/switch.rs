//! Changing the current module, and the `available` checks that guard modules and commands.

use std::sync::Arc;

use super::dispatch::or_else_say;
use super::line::{Origin, Runner};
use crate::command::{Callback, Module, did_you_mean, typed_name};
use crate::engine::Engine;
use crate::script::{self, Context, EngineCalls, Failure, Fault, Load, status};
use crate::session::LogLevel;

impl Engine {
    pub(super) async fn require_available(
        &self,
        context: &Context,
        load: &Load,
        name: &str,
        check: Callback,
    ) -> Result<(), Fault> {
        script::check_available(&self.runtime, context, load, check).await.map_err(|fault| {
            fault.map(|failure| {
                let colon = if failure.message.is_empty() { "" } else { ": " };
                Failure { message: format!("'{name}' is not available{colon}{}", failure.message), ..failure }
            })
        })
    }
}

impl Runner {
    /// The module's `available`, the old one's `on_leave` and the new one's `on_enter` may each refuse.
    pub async fn switch(&self, context: &Context, name: &str) -> Result<(), Fault> {
        let (engine, session) = (&self.engine, context.session());
        let load = engine.runtime.live();
        let registry = load.registry();
        let Some(target) = registry.modules.get(&typed_name(name)) else {
            let hint = did_you_mean(name, registry.modules.iter().map(|module| module.name.as_str()));
            return Err(Fault::new(status::UNKNOWN, format!("there is no module '{name}'{hint}")));
        };
        if let Some(check) = target.available {
            engine.require_available(context, &load, &target.name, check).await?;
        }
        // A job moves by itself, and leaves the prompt where it is.
        if !matches!(self.origin, Some(Origin::Job(_))) {
            let current = session.module.borrow().as_deref().and_then(|name| registry.modules.get(name));
            if current.is_none_or(|current| current.id != target.id) {
                self.cross(context, &load, current.map(Arc::as_ref), target).await?;
            }
            session.module.replace(Some(target.name.clone()));
            if !context.activity.foreground {
                engine.changed();
            }
        }
        self.module.borrow_mut().iter_mut().for_each(|module| module.clone_from(&target.name));
        Ok(())
    }

    /// Leaves one module and enters the other. If that refuses, the first is entered again.
    async fn cross(&self, context: &Context, load: &Load, from: Option<&Module>, to: &Module) -> Result<(), Fault> {
        let call = async |context: &Context, hook: Option<Callback>, other: Option<&Module>| match hook {
            Some(hook) => {
                let other = other.map(|other| other.name.as_str());
                script::run_module_hook(&self.engine.runtime, context, load, hook, other).await
            }
            None => Ok(()),
        };
        let refused = |fault| or_else_say(fault, || format!("the switch to '{}' is refused", to.name));
        call(context, from.and_then(|from| from.on_leave), Some(to)).await.map_err(refused)?;
        let entered = call(context, to.on_enter, from).await.map_err(refused);
        if let Some(from) = from.filter(|from| entered.is_err() && from.on_leave.is_some()) {
            let cancel =
                if context.cancel.reason().is_some() { context.cancel.shield() } else { context.cancel.clone() };
            if let Err(fault) = call(&context.with_cancel(cancel), from.on_enter, Some(to)).await {
                let message = format!("cannot enter '{}' again: {}", from.name, fault.message());
                context.log(LogLevel::Error, message.into());
            }
        }
        entered
    }
}
