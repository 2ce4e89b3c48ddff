//! What scripts have changed in help and usage.

use crate::command::Callback;
use crate::text::Text;

/// The id under which the app's own `help` is kept; no command or module has it.
pub(in crate::script) const WHOLE_APP: u32 = 0;

#[derive(Clone, Default)]
pub(in crate::script) struct Edit {
    pub replacement: Option<Replacement>,
    pub appended: Vec<Text>,
}

#[derive(Clone)]
pub(in crate::script) enum Replacement {
    Text(Text),
    Function(Callback),
}
