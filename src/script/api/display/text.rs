//! `shell.style` and `shell.text`.

use mlua::Value;

use super::style;
use crate::data::Data;
use crate::script::api::tables::Tables;
use crate::script::value::{Columns, Object};
use crate::script::value::{Failure, StyledText, convert, status};
use crate::script::vm::{ApiCall, Library, Raise};
use crate::session::LogLevel;
use crate::text::{self, Syntax, SyntaxCache, Text};

fn highlight(call: &ApiCall, kept: &SyntaxCache) -> Result<StyledText, Raise> {
    let (code, name, theme) = (call.string(1)?, call.string(2)?, call.theme());
    let (source, warnings) = match Syntax::builtin(&name) {
        Some(source) => (source.to_owned(), Vec::new()),
        None => {
            call.deny_in_sandbox()?;
            let sources = &call.runtime().options.sources;
            let read = match sources.packed_file(name.as_ref()) {
                Some(Ok(content)) => Ok(text::decode(&content)),
                Some(Err(error)) => Err(Raise::if_damaged(sources, &error).unwrap_or(error.to_string().into()))?,
                None => text::read_text(&sources.locate(&name)),
            };
            let decoded =
                read.map_err(|error| format!("cannot read the syntax {name} (lua, json, sql or a file): {error}"))?;
            let warnings = decoded.warning(&name).into_iter().collect();
            (decoded.text, warnings)
        }
    };
    let (highlighted, unread) = kept.highlight(&code, &name, &source, &theme);
    for warning in unread.map(|unread| [warnings, unread].concat()).unwrap_or_default() {
        call.context().log(LogLevel::Warn, warning.into());
    }
    Ok(StyledText(highlighted))
}

/// A function that tells whether a text holds a match of a regular expression.
fn matcher(call: &ApiCall) -> Result<mlua::Function, Raise> {
    let ignore_case = call.options(2, &["ignore_case"])?.flag("ignore_case")?;
    let pattern = regex::bytes::RegexBuilder::new(&call.string(1)?).case_insensitive(ignore_case).build();
    let pattern = pattern.map_err(|error| Raise::Fail(Failure::new(error.to_string()).with_status(status::USAGE)))?;
    Ok(Library::new(call.runtime(), call.lua().create_table()?, "").function("matches", move |call| {
        Ok(match call.arg(1) {
            Value::String(string) => pattern.is_match(&string.as_bytes()),
            other => pattern.is_match(convert::text(call.lua(), other)?.plain().as_bytes()),
        })
    })?)
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.function("style", style::style)?;
    let library = shell.section("text")?;
    library.function("from_ansi", |call| {
        let tabs = call.options(2, &["tabs"])?.get::<u8>("tabs")?;
        Ok(StyledText(Text::from_ansi_tabs(&call.string(1)?, tabs.map(usize::from))))
    })?;
    library.function("strip_ansi", |call| Ok(text::strip_ansi(&call.string(1)?)))?;
    library.function("visible", |call| Ok(StyledText(call.text(1)?.visible())))?;
    library.function("join", |call| {
        let items = call
            .table(2)?
            .sequence_values()
            .map(|item| convert::text(call.lua(), &item?))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(StyledText(Text::join(&call.text(1)?, items)))
    })?;
    let syntaxes = SyntaxCache::default();
    library.function("highlight", move |call| highlight(call, &syntaxes))?;
    library.function("matcher", matcher)?;
    library.function("show", |call| {
        let (mut data, context) = (convert::data(call.lua(), call.arg(1), true)?, call.context());
        let marked = || Columns::of(call.lua(), &Object(call.arg(1).clone()));
        let show = if call.options(3, &["expand"])?.flag("expand")? { Data::show_expanded } else { Data::show };
        let columns =
            call.optional(2, super::columns::read)?.or_else(marked).unwrap_or_else(|| context.input_columns());
        columns.format(call.lua(), call.arg(1), &mut data)?;
        Ok(StyledText(show(&data, columns.list(), context.width(), &call.theme())))
    })?;
    Ok(())
}
