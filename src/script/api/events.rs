//! `shell.on` and `shell.bind`.

use super::declarations::globals::note_or_raise;
use super::tables::Tables;
use crate::command::did_you_mean;
use crate::link::Key;
use crate::script::app::Hook;
use crate::script::vm::{ApiCall, Raise};

/// Each takes one of mlua's references, of which there are about a million.
const MOST_HANDLERS: usize = 10_000;

fn check_room(count: usize, what: &str) -> Result<(), String> {
    if count < MOST_HANDLERS { Ok(()) } else { Err(format!("the limit of {MOST_HANDLERS} {what} is reached")) }
}

fn on(call: &ApiCall) -> Result<(), Raise> {
    let (name, names) = (call.string(1)?, Hook::NAMES.map(|(name, _)| name));
    let Some((_, hook)) = Hook::NAMES.into_iter().find(|(known, _)| *known == name) else {
        return Err(
            format!("unknown event '{name}' (one of {}){}", names.join(", "), did_you_mean(&name, names)).into()
        );
    };
    check_room(call.load().hooks.borrow().len(), "hooks")?;
    call.load().hooks.borrow_mut().push((hook, call.function(2)?));
    if hook == Hook::Unknown {
        call.load().edit(|registry| registry.has_unknown_hook = true);
        call.announce_change();
    }
    Ok(())
}

fn bind(call: &ApiCall) -> Result<(), Raise> {
    let keys = call
        .string(1)?
        .split_whitespace()
        .map(|key| Ok(key.parse::<Key>()?.to_string()))
        .collect::<Result<Vec<_>, String>>()?;
    if keys.is_empty() {
        return Err(call.bad(1, "key"));
    }
    let (load, keys) = (call.load(), keys.join(" "));
    if !load.bindings.borrow().contains_key(&keys) {
        check_room(load.bindings.borrow().len(), "bound keys")?;
    }
    match call.optional(2, ApiCall::function)? {
        Some(handler) => load.bindings.borrow_mut().insert(keys, handler),
        None => load.bindings.borrow_mut().remove(&keys),
    };
    call.announce_change();
    Ok(())
}

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.function("on", |call| on(call).or_else(|raise| note_or_raise(call, raise)))?;
    shell.function("bind", |call| bind(call).or_else(|raise| note_or_raise(call, raise)))?;
    Ok(())
}
