//! Where a theme comes from, and reading it.

use std::path::PathBuf;
use std::sync::Arc;

use crate::text::{self, Style, Theme};

/// Theme files written for other programs lack these, and without them a hint would look like typed text.
const ESSENTIAL: [(&str, &str); 4] =
    [("HINT", "faint"), ("DISABLED", "faint"), ("SELECTED", "bold"), ("MATCH", "inverse")];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ThemeSource {
    Builtin(String),
    File(PathBuf),
    /// A file that a client has read, or that a host has compiled in.
    Sent {
        name: String,
        text: String,
    },
    /// Tokens and their specs, laid over the dark theme.
    Table(Vec<(String, String)>),
}

impl Default for ThemeSource {
    fn default() -> Self {
        Self::Builtin("dark".into())
    }
}

/// A theme that is ready for use, with the app's named styles in it.
#[derive(Clone)]
pub(crate) struct LoadedTheme {
    pub source: ThemeSource,
    pub theme: Arc<Theme>,
}

impl Default for LoadedTheme {
    fn default() -> Self {
        Self { source: ThemeSource::default(), theme: Theme::dark().clone() }
    }
}

impl ThemeSource {
    pub const BUILTIN: [&str; 2] = ["dark", "light"];

    pub fn named(name: &str) -> Self {
        match Self::BUILTIN.iter().find(|builtin| builtin.eq_ignore_ascii_case(name)) {
            Some(builtin) => Self::Builtin((*builtin).to_owned()),
            None => Self::File(crate::store::path_of(name)),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Builtin(name) | Self::Sent { name, .. } => name.clone(),
            Self::File(path) => path.display().to_string(),
            Self::Table(_) => "custom".into(),
        }
    }

    /// The theme, and a warning for each rule that could not be read.
    pub fn read(&self, styles: &[(String, String)]) -> Result<(LoadedTheme, Vec<String>), String> {
        if *self == Self::default() && styles.is_empty() {
            return Ok((LoadedTheme::default(), Vec::new()));
        }
        let builtin = |name: &str| Theme::builtin(name).unwrap_or_default();
        let (mut theme, warnings, tokens) = match self {
            Self::Builtin(name) => (builtin(name), Vec::new(), &[][..]),
            Self::Table(tokens) => (builtin("dark"), Vec::new(), &tokens[..]),
            Self::File(path) => {
                let name = self.name();
                let decoded = text::read_text(path)
                    .map_err(|error| format!("cannot read the theme {name} (dark, light or a file): {error}"))?;
                let (theme, mut warnings) = parse(&decoded.text, &name);
                warnings.extend(decoded.warning(&name));
                (theme, warnings, &[][..])
            }
            Self::Sent { name, text } => {
                let (theme, warnings) = parse(text, name);
                (theme, warnings, &[][..])
            }
        };
        tokens.iter().chain(styles).for_each(|(name, spec)| theme.set(name, spec));
        Ok((LoadedTheme { source: self.clone(), theme: Arc::new(theme) }, warnings))
    }
}

fn parse(text: &str, name: &str) -> (Theme, Vec<String>) {
    let (mut theme, warnings) = Theme::parse(text, name);
    for (token, spec) in ESSENTIAL {
        if theme.style(token) == Style::default() {
            theme.set(token, spec);
        }
    }
    (theme, warnings)
}
