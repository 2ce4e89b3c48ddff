//! Styled text as a Lua value.

use mlua::{MetaMethod, UserData, UserDataFields, UserDataMethods, Value};

use crate::text::Text;

/// The key, in Lua's registry, of the table of its methods.
pub(in crate::script) const TEXT_METHODS: &str = "moonshell.text";

pub(in crate::script) struct StyledText(pub Text);

impl StyledText {
    pub fn of(value: &Value) -> Option<Text> {
        Some(value.as_userdata()?.borrow::<Self>().ok()?.0.clone())
    }
}

impl UserData for StyledText {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_meta_field_with(MetaMethod::Index, |lua| lua.named_registry_value::<Value>(TEXT_METHODS));
        fields.add_meta_field_with(MetaMethod::Concat, |lua| {
            lua.named_registry_value::<mlua::Table>(TEXT_METHODS)?.get::<Value>("__concat")
        });
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, this, ()| Ok(this.0.plain().to_owned()));
        methods.add_meta_method(MetaMethod::Len, |_, this, ()| Ok(this.0.plain().chars().count()));
        methods.add_meta_function(MetaMethod::Eq, |_, (a, b): (Value, Value)| Ok(Self::of(&a) == Self::of(&b)));
    }
}
