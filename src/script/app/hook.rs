//! The events that `shell.on` takes.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hook {
    Start,
    Exit,
    Unload,
    Reload,
    Before,
    After,
    Unknown,
    Resize,
    Signal,
}

impl Hook {
    pub(in crate::script) const NAMES: [(&str, Self); 9] = [
        ("start", Self::Start),
        ("exit", Self::Exit),
        ("unload", Self::Unload),
        ("reload", Self::Reload),
        ("before", Self::Before),
        ("after", Self::After),
        ("unknown", Self::Unknown),
        ("resize", Self::Resize),
        ("signal", Self::Signal),
    ];
}
