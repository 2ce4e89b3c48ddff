//! Changing the current module, and the `available` checks that guard modules and commands.

use super::Engine;
use super::dispatch::or_else_say;
use super::line::{Origin, Runner};
use crate::command::{Callback, did_you_mean, typed_name};
use crate::script::{Context, Failure, Fault, Host, Load, status};

impl Engine {
    pub(super) async fn require_available(
        &self,
        context: &Context,
        load: &Load,
        name: &str,
        check: Callback,
    ) -> Result<(), Fault> {
        self.runtime.check_available(context, load, check).await.map_err(|fault| {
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
                let left = current.map(|current| (current.on_leave, Some(target.name.as_str())));
                for (hook, other) in
                    left.into_iter().chain([(target.on_enter, current.map(|current| current.name.as_str()))])
                {
                    if let Some(hook) = hook {
                        let refused =
                            |fault| or_else_say(fault, || format!("the switch to '{}' is refused", target.name));
                        engine.runtime.cross(context, &load, hook, other).await.map_err(refused)?;
                    }
                }
            }
            session.module.replace(Some(target.name.clone()));
            if !context.shared.foreground {
                engine.changed();
            }
        }
        self.module.borrow_mut().iter_mut().for_each(|module| module.clone_from(&target.name));
        Ok(())
    }
}
