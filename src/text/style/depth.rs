//! How many colours a terminal has, and whether to use them.

use serde::{Deserialize, Serialize};

/// How many colours a terminal can show. Richer colours are reduced to the nearest that it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ColorDepth {
    /// No colours and no attributes: styles produce no escape codes.
    #[default]
    None,
    /// The eight basic colours and their bright forms.
    Ansi16,
    /// The xterm palette.
    Ansi256,
    /// Any red, green and blue.
    TrueColor,
}

/// What the user asked for with `--color`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ColorChoice {
    #[default]
    Auto,
    Always,
    Never,
}

impl ColorDepth {
    /// The depth for a stream of this process. An explicit choice outranks the environment.
    pub(crate) fn detect(choice: ColorChoice, is_terminal: bool) -> ColorDepth {
        Self::detect_in(choice, is_terminal, |name| std::env::var_os(name).unwrap_or_default().to_string_lossy().into())
    }

    /// `variable` gives an empty string for a name that is not set.
    pub(crate) fn detect_in(choice: ColorChoice, is_terminal: bool, variable: impl Fn(&str) -> String) -> ColorDepth {
        let term = variable("TERM");
        let wanted = match choice {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto if !variable("NO_COLOR").is_empty() => false,
            ColorChoice::Auto if !matches!(variable("CLICOLOR_FORCE").as_str(), "" | "0") => true,
            ColorChoice::Auto => is_terminal && term != "dumb",
        };
        let term_has = |marks: &[&str]| marks.iter().any(|mark| term.contains(mark));
        if !wanted {
            ColorDepth::None
        } else if matches!(variable("COLORTERM").as_str(), "truecolor" | "24bit")
            || term_has(&["direct", "truecolor", "kitty", "alacritty", "wezterm", "ghostty", "foot"])
        {
            ColorDepth::TrueColor
        } else if term_has(&["256"]) {
            ColorDepth::Ansi256
        } else {
            ColorDepth::Ansi16
        }
    }
}
