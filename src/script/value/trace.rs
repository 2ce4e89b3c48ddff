//! Where in the user's code an error was raised.

use std::fmt::Write;

use mlua::Lua;

use super::failure::Failure;
use crate::command::Location;
use crate::script::raw::OWN_CHUNK;

const TRACEBACK_FRAMES: usize = 24;

/// The user's frames at the moment of an error.
#[derive(Default)]
pub(in crate::script) struct Trace {
    pub place: Option<Location>,
    text: String,
}

impl Trace {
    pub fn capture(lua: &Lua) -> Self {
        let mut trace = Self::default();
        let mut frames = 0;
        // Bounded, since finding a level takes time in proportion to its depth.
        for level in 0..TRACEBACK_FRAMES * 8 {
            let frame = lua.inspect_stack(level, |frame| {
                let source = frame.source();
                let file = source.short_src.filter(|file| source.what != "C" && !file.starts_with(OWN_CHUNK))?;
                let what = match frame.names().name {
                    Some(name) => format!("in function '{name}'"),
                    None if source.what == "main" => "in the main chunk".to_owned(),
                    None => format!("in the function at line {}", source.line_defined.unwrap_or_default()),
                };
                Some((Location { file: file.into(), line: frame.current_line()?.try_into().ok()? }, what))
            });
            let Some(frame) = frame else { break };
            let Some((place, what)) = frame else { continue };
            frames += 1;
            if frames > TRACEBACK_FRAMES {
                trace.text.push_str("  …\n");
                break;
            }
            _ = writeln!(trace.text, "  {place}: {what}");
            trace.place.get_or_insert(place);
        }
        trace
    }

    /// The failure for a raised `message`, which starts with a place in the user's code if there is one.
    pub fn failure(self, message: &str) -> Failure {
        let message = match (split_place(message), self.place) {
            (Some((file, _)), _) if !file.starts_with(OWN_CHUNK) => message.to_owned(),
            (own, Some(place)) => format!("{place}: {}", own.map_or(message, |(_, rest)| rest)),
            (own, None) => own.map_or(message, |(_, rest)| rest).to_owned(),
        };
        Failure { traceback: Some(self.text).filter(|text| !text.is_empty()), ..Failure::new(message) }
    }
}

/// The file and the rest of a message of the form `file:12: rest`.
fn split_place(message: &str) -> Option<(&str, &str)> {
    let (place, rest) = message.split_once(": ")?;
    let (file, line) = place.rsplit_once(':')?;
    line.parse::<u32>().is_ok().then_some((file, rest))
}
