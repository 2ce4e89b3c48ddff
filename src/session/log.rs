//! Log levels, and how a log line looks.

use std::str::FromStr;

use crate::text::{Text, Theme};

/// How much a log message matters. A session shows the messages at its level and above.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum LogLevel {
    /// Details for the app's author.
    Debug,
    /// The normal course of things.
    #[default]
    Info,
    /// Something that may need attention.
    Warn,
    /// Something that went wrong.
    Error,
    /// As a session's level, shows no messages.
    Off,
}

impl LogLevel {
    pub(crate) const ALL: [Self; 5] = [Self::Debug, Self::Info, Self::Warn, Self::Error, Self::Off];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Info => "info",
            Self::Warn => "warn",
            Self::Error => "error",
            Self::Off => "off",
        }
    }

    /// A whole line: the level, then the message with its control characters shown.
    pub(crate) fn line(self, message: &Text, theme: &Theme) -> Text {
        let (label, token) = match self {
            Self::Debug => ("debug:", "DEBUG"),
            Self::Info => ("info:", "INFO"),
            Self::Warn => ("warning:", "WARNING"),
            Self::Error | Self::Off => ("error:", "ERROR"),
        };
        let mut line = Text::styled(label, theme.style(token));
        line.push_str(" ");
        line.append(&message.visible_lines());
        if !line.plain().ends_with('\n') {
            line.push_str("\n");
        }
        line
    }
}

impl FromStr for LogLevel {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        (Self::ALL.into_iter().find(|level| level.name().eq_ignore_ascii_case(name)))
            .ok_or_else(|| format!("unknown log level '{name}' (one of {})", Self::ALL.map(Self::name).join(", ")))
    }
}
