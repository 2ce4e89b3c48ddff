//! `shell.terminal`. Without a terminal the facts have plain defaults and the queries give `nil`.

use mlua::{IntoLuaMulti, MultiValue};
use serde_json::json;

use super::io::write::paced;
use super::tables::Tables;
use crate::link::{Event, Query, Reply};
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Library, Raise};
use crate::text::ColorDepth;

async fn query(call: &ApiCall, query: Query) -> Result<MultiValue, Raise> {
    let lua = call.lua();
    let reply = if call.asker().has_terminal() { call.session().query(query).await } else { Reply::End };
    Ok(match reply {
        Reply::Text(text) => text.into_lua_multi(lua),
        Reply::Flag(flag) => flag.into_lua_multi(lua),
        Reply::Number(number) => number.into_lua_multi(lua),
        Reply::Position(column, row) => (column, row).into_lua_multi(lua),
        Reply::Color(red, green, blue) => {
            let is_light = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue) > 127_500;
            (format!("#{red:02x}{green:02x}{blue:02x}"), if is_light { "light" } else { "dark" }).into_lua_multi(lua)
        }
        Reply::Raw(event) => convert::from_serde(lua, &event)?.into_lua_multi(lua),
        Reply::Failed(why) => return Err(Raise::fail(why)),
        _ => mlua::Nil.into_lua_multi(lua),
    }?)
}

/// Leaves raw mode however its owner ends.
pub(super) struct RawMode<'a>(&'a ApiCall);

impl<'a> RawMode<'a> {
    pub async fn begin(call: &'a ApiCall, mouse: bool, focus: bool) -> Result<Self, Raise> {
        let mode = Self(call);
        call.cancel().guard(query(call, Query::RawBegin { mouse, focus })).await??;
        Ok(mode)
    }
}

impl Drop for RawMode<'_> {
    fn drop(&mut self) {
        self.0.session().send(Event::RawEnd);
    }
}

async fn raw(call: ApiCall) -> Result<MultiValue, Raise> {
    let (options, body) = match call.arg(1).is_function() {
        true => (call.options_in(None, &[])?, call.function(1)?),
        false => (call.options(1, &["mouse", "focus"])?, call.function(2)?),
    };
    if !call.asker().has_terminal() {
        return Err(Raise::fail("this command needs a terminal"));
    }
    let next_event =
        Library::new(call.runtime(), call.lua().create_table()?, "").waiting("next_event", async |call| {
            let timeout = call.optional(1, ApiCall::duration)?.filter(|timeout| timeout.as_secs() < u32::MAX.into());
            query(&call, Query::RawNext { timeout }).await
        })?;
    let _mode = RawMode::begin(&call, options.flag("mouse")?, options.flag("focus")?).await?;
    Ok(call.runtime().call(&call.frame.inner_context(), &body, next_event).await?)
}

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let terminal = shell.section("terminal")?;
    terminal.function("size", |call| {
        let facts = call.session().facts();
        Ok(if facts.columns == 0 || facts.rows == 0 { (80, 24) } else { (facts.columns, facts.rows) })
    })?;
    terminal.function("info", |call| {
        let facts = call.session().facts().clone();
        let colors = match facts.stdout_colors {
            ColorDepth::None => 0,
            ColorDepth::Ansi16 => 16,
            ColorDepth::Ansi256 => 256,
            ColorDepth::TrueColor => 1 << 24,
        };
        let or = |text: String, fallback: &str| if text.is_empty() { fallback.to_owned() } else { text };
        let screen = call.asker().has_keyboard() && call.context().prints_to_screen();
let info = json!({ "screen": screen, "type": or(facts.term, "dumb"), "colors": colors, "encoding": or(facts.encoding, "UTF-8") });
        Ok(convert::from_serde(call.lua(), &info)?)
    })?;
    terminal.waiting("capability", async |call| query(&call, Query::Capability { name: call.string(1)? }).await)?;
    terminal.waiting("cursor", async |call| query(&call, Query::Cursor).await)?;
    terminal.waiting("background", async |call| query(&call, Query::Background).await)?;
    for (name, event) in [("bell", Event::Bell), ("clear", Event::ClearScreen)] {
        terminal.stepped(name, move |call| {
            if call.session().facts().keyboard {
                call.session().send(event.clone());
            }
            Ok(paced(&call))
        })?;
    }
    terminal.nesting("raw", raw)?;
    Ok(())
}
