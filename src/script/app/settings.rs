//! What `app{}` says beyond its declarations.

#[cfg(feature = "toml")]
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use crate::command::{Callback, Location};
use crate::help::PromptStyle;
use crate::history;
use crate::link::EditorSettings;
use crate::session::{LoadedTheme, ThemeSource};
use crate::text::Text;

/// What happens when a file of the app changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reload {
    /// The app is loaded again at once.
    Auto,
    /// Prompts are told that files changed, and the `reload` command loads them.
    Warn,
    /// Files are not watched. The `reload` command still works.
    Off,
}

impl FromStr for Reload {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "auto" => Ok(Self::Auto),
            "warn" => Ok(Self::Warn),
            "off" => Ok(Self::Off),
            _ => Err(format!("unknown reload mode '{name}' (one of auto, warn, off)")),
        }
    }
}

/// Which settings file an app has.
#[cfg(feature = "toml")]
pub(crate) enum Config {
    /// The one in the user's configuration folder.
    OfUser,
    /// A relative path starts at the app's folder.
    Named(PathBuf),
}

#[cfg(feature = "toml")]
impl Config {
    /// The path as messages show it, and in full.
    pub fn locate(&self, app_name: &str, sources: &super::Sources) -> Option<(PathBuf, PathBuf)> {
        match self {
            Self::OfUser => {
                let path = crate::store::config_folder(app_name)?.join("config.toml");
                Some((path.clone(), path))
            }
            Self::Named(path) => {
                let mut places: Vec<_> = sources.folders();
                // Of a linked app's two folders, the one that has the file comes first.
                places.sort_by_key(|(_, full)| !full.join(path).exists());
                let (given, full) = places.into_iter().next().unwrap_or_default();
                Some((given.join(path), std::path::absolute(full.join(path)).ok()?))
            }
        }
    }

    /// Its name for any user on any machine, and a sentence on where that is.
    #[cfg(feature = "cli")]
    pub fn describe(&self, app_name: &str) -> (String, &'static str) {
        match self {
            Self::OfUser => {
                let folder = crate::store::folder_name(app_name);
                (format!("$XDG_CONFIG_HOME/{folder}/config.toml"), crate::os::paths::WHERE_CONFIG_IS)
            }
            Self::Named(path) if path.is_relative() => (path.display().to_string(), "It is in the program's folder."),
            Self::Named(path) => (path.display().to_string(), ""),
        }
    }
}

#[derive(Default)]
pub(crate) struct Settings {
    /// Where `app{}` was called, if it was.
    pub place: Option<Location>,
    pub banner: Option<Text>,
    pub farewell: Option<Text>,
    pub prompt: PromptStyle,
    pub prompt_function: Option<Callback>,
    pub editor: EditorSettings,
    pub history: history::Settings,
    /// The history has no file, not even the default one.
    pub history_in_memory: bool,
    pub theme: ThemeSource,
    pub styles: Vec<(String, String)>,
    /// The theme with the styles in it, once `app{}` has read it.
    pub loaded_theme: Option<LoadedTheme>,
    /// Built-ins that are dropped or kept by name, and whether the others are dropped.
    pub builtins: (Vec<(String, bool)>, bool),
    #[cfg(feature = "toml")]
    pub config: Option<Config>,
    pub reload: Option<Reload>,
    pub grace: Option<Duration>,
    /// `attach APP` gives each working folder a server of its own.
    pub server_per_folder: bool,
}
