//! `shell.on` and `shell.bind`.

use super::{Call, Tables};
use crate::command::did_you_mean;
use crate::script::Hook;
use crate::session::Key;

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.function("on", |call| {
        let (name, names) = (call.string(1)?, Hook::NAMES.map(|(name, _)| name));
        let Some((_, hook)) = Hook::NAMES.into_iter().find(|(known, _)| *known == name) else {
            return Err(
                format!("unknown event '{name}' (one of {}){}", names.join(", "), did_you_mean(&name, names)).into()
            );
        };
        call.load().hooks.borrow_mut().push((hook, call.function(2)?));
        Ok(())
    })?;
    shell.function("bind", |call| {
        let keys = call
            .string(1)?
            .split_whitespace()
            .map(|key| Ok(key.parse::<Key>()?.to_string()))
            .collect::<Result<Vec<_>, String>>()?;
        if keys.is_empty() {
            return Err(call.bad(1, "key"));
        }
        let (load, keys) = (call.load(), keys.join(" "));
        match call.optional(2, Call::function)? {
            Some(handler) => load.bindings.borrow_mut().insert(keys, handler),
            None => load.bindings.borrow_mut().remove(&keys),
        };
        call.announce_change();
        Ok(())
    })?;
    Ok(())
}
