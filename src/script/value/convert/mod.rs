//! Between Lua values and the shell's own: data, JSON and text.

mod flat_record;
mod from_json;
mod tables;
mod to_data;
mod to_lua;
mod to_text;

pub(in crate::script) use flat_record::FlatRecord;
pub(in crate::script) use from_json::decode_json;
pub(in crate::script) use tables::{OBJECT_MARK, has_tostring, list_length};
pub(in crate::script) use to_data::data;
#[cfg(feature = "cli")]
pub(in crate::script) use to_lua::as_if_decoded;
pub(in crate::script) use to_lua::{for_scripts, from_data, from_serde, from_word};
pub(super) use to_text::string;
pub(in crate::script) use to_text::{TOSTRING, bytes, text};
