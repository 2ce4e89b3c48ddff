//! The methods of a styled text.

use mlua::Function;

use crate::script::api::tables::Tables;
use crate::script::value::{StyledText, TEXT_METHODS, convert};
use crate::script::vm::{ApiCall, Raise};
use crate::text::ColorDepth;

fn this(call: &ApiCall) -> Result<mlua::UserDataRef<StyledText>, Raise> {
    call.this("a styled text")
}

/// A position as `string.sub` takes it, where negative ones count from the end.
fn from_start(position: i64, length: usize) -> i64 {
    if position < 0 { position.saturating_add(length as i64 + 1) } else { position }
}

fn style_matches(call: &ApiCall) -> Result<StyledText, Raise> {
    let (text, pattern) = (this(call)?.0.clone(), call.string(2)?);
    let (find, plain): (Function, _) =
        (call.lua().unpack(call.runtime().standard("string", "find")?)?, call.lua().create_string(text.plain())?);
    let (mut ranges, mut from) = (Vec::new(), 1);
    while let (Some(first), Some(last)) =
        find.call::<(Option<usize>, Option<usize>)>((&plain, pattern.as_str(), from))?
    {
        ranges.push(first - 1..last);
        from = last.max(first) + 1;
        if pattern.starts_with('^') {
            break;
        }
    }
    Ok(StyledText(text.restyle(&ranges, call.theme().resolve(&call.string(3)?))))
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let methods = shell.methods("text")?;
    methods.function("plain", |call| Ok(this(call)?.0.plain().to_owned()))?;
    methods.function("ansi", |call| Ok(this(call)?.0.ansi(ColorDepth::TrueColor)))?;
    methods.function("width", |call| Ok(this(call)?.0.width()))?;
    methods.function("sub", |call| {
        let text = this(call)?;
        let length = text.0.plain().chars().count();
        let first = from_start(call.integer(2)?, length).max(1) as usize;
        let last = from_start(call.optional(3, ApiCall::integer)?.unwrap_or(-1), length).max(0) as usize;
        Ok(StyledText(text.0.slice((first - 1).min(last).min(length)..last.min(length))))
    })?;
    methods.function("style_at", |call| {
        let text = this(call)?;
        let position = usize::try_from(from_start(call.integer(2)?, text.0.plain().chars().count()).saturating_sub(1));
        Ok(position.ok().and_then(|position| text.0.style_at(position)).map(|style| style.spec()))
    })?;
    methods.function("style_matches", style_matches)?;
    methods.function("__concat", |call| {
        match [call.arg(1), call.arg(2)]
            .into_iter()
            .find(|side| !(side.is_string() || side.is_integer() || side.is_number() || side.is_userdata()))
        {
            Some(wrong) => Err(format!("attempt to concatenate a {} value", wrong.type_name()).into()),
            None => Ok(StyledText(convert::text(call.lua(), call.arg(1))? + convert::text(call.lua(), call.arg(2))?)),
        }
    })?;
    shell.lua.set_named_registry_value(TEXT_METHODS, methods.table)
}
