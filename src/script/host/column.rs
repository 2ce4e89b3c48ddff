//! The columns of commands written in Rust.

use super::callbacks;
use super::spec::{Field, Spec};

/// How a [`Command`](crate::Command) shows one key of its records. Pipes and `--json` get the values as they are.
///
/// ```
/// use moonshell::serde_json::json;
/// use moonshell::{Column, Command, Shell};
///
/// let disks = Command::new("disks")
///     .column(Column::new("name").label("disk").format_with(|name| format!("/dev/{}", name.as_str().unwrap_or("?"))))
///     .column(Column::new("free").format("size").align("left"))
///     .column(Column::new("serial").hidden())
///     .run(|_| Ok([json!({ "name": "sda", "free": 2048, "serial": 7 })]));
/// let table = Shell::builder().command(disks).build()?.eval("disks");
/// assert_eq!(table.output(), "disk      free\n/dev/sda  2.0 KiB\n");
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Column(pub(super) Spec);

impl Column {
    /// The column of this key.
    pub fn new(name: &str) -> Self {
        Self(Spec::default()).set("name", Field::data(name))
    }

    fn set(mut self, key: &'static str, field: Field) -> Self {
        self.0.set(key, field);
        self
    }

    /// Its heading, in place of the key.
    pub fn label(self, label: &str) -> Self {
        self.set("label", Field::data(label))
    }

    /// Shows a number as a `size`, a `duration`, a `time` or an `age`.
    pub fn format(self, format: &str) -> Self {
        self.set("format", Field::data(format))
    }

    /// Shows what `format` makes of each value that is not null.
    pub fn format_with(self, format: impl Fn(&serde_json::Value) -> String + 'static) -> Self {
        self.set("format", callbacks::formatter(format))
    }

    /// `left` or `right`. Without this, only numbers stand to the right.
    pub fn align(self, side: &str) -> Self {
        self.set("align", Field::data(side))
    }

    /// Leaves it out of tables.
    pub fn hidden(self) -> Self {
        self.set("hidden", Field::data(true))
    }
}
