//! Fills `string.format` arguments into markup that has been parsed already, so that data never becomes markup.

use mlua::{Function, LuaString};

use crate::script::value::{StyledText, describe};
use crate::script::vm::{ApiCall, Raise};
use crate::text::{self, Text};

pub(super) fn style(call: &ApiCall) -> Result<StyledText, Raise> {
    let template = match StyledText::of(call.arg(1)) {
        Some(styled) => styled,
        None => text::markup(&call.string(1)?, &call.theme()).map_err(|error| error.to_string())?,
    };
    if call.args.len() < 2 {
        return Ok(StyledText(template));
    }
    let format: Function = call.lua().unpack(call.runtime().standard("string", "format")?)?;
    let (mut filled, mut position) = (Text::default(), 1);
    for (mut run, style) in template.runs() {
        while let Some(percent) = run.find('%') {
            filled.push(&run[..percent], style);
            let letter =
                run[percent + 1..].char_indices().find(|(_, c)| !matches!(c, '0'..='9' | '.' | '-' | '+' | ' ' | '#'));
            let end = letter.map_or(run.len(), |(offset, letter)| percent + 1 + offset + letter.len_utf8());
            let conversion = &run[percent..end];
            run = &run[end..];
            if conversion == "%%" {
                filled.push("%", style);
                continue;
            }
            position += 1;
            if position > call.args.len() {
                return Err(call.bad(position, "value"));
            }
            let formatted = format.call::<LuaString>((conversion, call.arg(position))).map_err(|error| {
                let why = describe(&error);
                why.replace("#2 to 'format'", &format!("#{position} to 'shell.style'"))
                    .replace("#2 to 'string.format'", &format!("#{position} to 'shell.style'"))
            })?;
            let formatted = formatted.to_string_lossy();
            // A styled argument keeps its own styles, over that of its place.
            match StyledText::of(call.arg(position))
                .and_then(|inner| Some((formatted.split_once(inner.plain())?, inner)))
            {
                Some(((before, after), inner)) => {
                    filled.push(before, style);
                    inner.runs().for_each(|(run, own)| filled.push(run, style.overlay(own)));
                    filled.push(after, style);
                }
                None => filled.push(&text::visible_lines(&formatted), style),
            }
        }
        filled.push(run, style);
    }
    Ok(StyledText(filled))
}
