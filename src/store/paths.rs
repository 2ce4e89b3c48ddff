//! The state and configuration folders of an app, and `~` in paths.

use std::env;
use std::path::{PathBuf, is_separator};

use crate::os::{bytes, paths};

/// Well under the 255 bytes that file systems allow.
const LONGEST_FOLDER_NAME: usize = 120;

/// `$XDG_STATE_HOME/moonshell/<app>`, or `None` for a user with no home. The folder may not exist yet.
pub(crate) fn state_folder(app_name: &str) -> Option<PathBuf> {
    let root = state_root(env::var_os("XDG_STATE_HOME").map(PathBuf::from), env::home_dir())?;
    Some(root.join("moonshell").join(folder_name(app_name)))
}

/// `$XDG_CONFIG_HOME/<app>`, or `None` for a user with no home. The folder may not exist.
#[cfg(feature = "toml")]
pub(crate) fn config_folder(app_name: &str) -> Option<PathBuf> {
    let chosen = env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|root| root.is_absolute());
    let usual = || env::home_dir().filter(|home| home.is_absolute()).map(|home| paths::default_config_root(&home));
    Some(chosen.or_else(usual)?.join(folder_name(app_name)))
}

/// Replaces the `~` of `~` and `~/…` with the home folder.
pub(crate) fn expand_home(path: &str) -> String {
    let expanded =
        path.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with(is_separator)).and_then(|rest| {
            let home = bytes::word(env::home_dir()?);
            Some(if rest.is_empty() { home } else { format!("{}{rest}", home.trim_end_matches(is_separator)) })
        });
    expanded.unwrap_or_else(|| path.to_owned())
}

/// The file that a word names.
pub(crate) fn path_of(word: &str) -> PathBuf {
    bytes::path(&expand_home(word))
}

fn state_root(xdg_state_home: Option<PathBuf>, home: Option<PathBuf>) -> Option<PathBuf> {
    let absolute = |path: Option<PathBuf>| path.filter(|path| path.is_absolute());
    absolute(xdg_state_home).or_else(|| Some(paths::default_state_root(&absolute(home)?)))
}

/// One safe path component. A name that has to be altered gets a checksum, so two apps do not share a folder.
pub(crate) fn folder_name(app_name: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '/' | '\\');
    let is_allowed = !matches!(app_name, "" | "." | "..") && paths::allows_name(app_name);
    if is_allowed && app_name.len() <= LONGEST_FOLDER_NAME && !app_name.contains(is_unsafe) {
        return app_name.to_owned();
    }
    let start = &app_name[..app_name.floor_char_boundary(LONGEST_FOLDER_NAME)];
    let is_replaced = |c: char| is_unsafe(c) || c == '.' || !paths::allows_name(&format!("{c}_"));
    format!("{}-{:016x}", start.replace(is_replaced, "_"), stable_checksum(app_name))
}

/// FNV-1a. The standard library's hash may change between Rust releases, which would orphan the folder.
pub(crate) fn stable_checksum(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::path::{Component, Path};

    use super::*;

    #[test]
    fn ordinary_names_stay() {
        for name in ["T", "My Tutor", "café-1.0"] {
            assert_eq!(folder_name(name), name);
        }
    }

    #[test]
    fn any_name_gives_one_component_of_its_own() {
        let (long, longer) = ("é".repeat(300), "é".repeat(301));
        let names = ["", ".", "..", "../x", "/x", "a/b", "a\\b", "a\0b", &long, &longer];
        let folders: HashSet<_> = names.map(folder_name).into();
        assert_eq!(folders.len(), names.len());
        for folder in folders {
            assert!(matches!(Path::new(&folder).components().collect::<Vec<_>>()[..], [Component::Normal(_)]));
            assert!(folder.len() < 255 && !folder.contains('\0'));
        }
    }

    #[test]
    fn a_relative_or_empty_state_home_is_ignored() {
        let [state, home] = ["/state", "/home/a"].map(|path| std::path::absolute(path).unwrap());
        let root = |xdg: &Path| state_root(Some(xdg.into()), Some(home.clone())).unwrap();
        let usual = if cfg!(unix) { home.join(".local/state") } else { paths::default_state_root(&home) };
        assert_eq!(root(&state), state);
        assert_eq!(root("state".as_ref()), usual);
        assert_eq!(root("".as_ref()), usual);
        assert_eq!(state_root(None, None), None);
    }

    #[test]
    fn only_a_leading_lone_tilde_expands() {
        let home = env::home_dir().unwrap();
        assert_eq!(Path::new(&expand_home("~")), home);
        assert_eq!(Path::new(&expand_home("~/a")), home.join("a"));
        assert_eq!(expand_home("~a/b"), "~a/b");
        assert_eq!(expand_home("a/~"), "a/~");
    }
}
