//! `app{}`, with the settings of the prompt, the editor, the history and the theme.

use std::time::Duration;

use mlua::{Table, Value};

use super::reader::Reader;
use crate::command::{Type, typed_name};
#[cfg(feature = "toml")]
use crate::script::app::Config;
use crate::script::app::{Settings, WHOLE_APP};
use crate::script::value::{Shape, shapes};
use crate::session::{LogLevel, ThemeSource};
use crate::{history, store, text};

const KEYS: &[&str] = &[
    "name",
    "version",
    "description",
    "home",
    "fallback",
    "options",
    "config",
    "banner",
    "farewell",
    "prompt",
    "editor",
    "history",
    "theme",
    "styles",
    "help",
    "builtins",
    "reload",
    "server",
    "grace",
];
const PROMPT_KEYS: &[&str] = &["name", "module_separator", "separator", "history_index"];
const EDITOR_KEYS: &[&str] = &["mode", "completion", "hints", "highlight", "alerts"];
const HISTORY_KEYS: &[&str] = &[
    "file",
    "size",
    "file_size",
    "timestamps",
    "incremental",
    "ignore",
    "ignore_space",
    "ignore_duplicates",
    "reduce_blanks",
    "expansion",
];

impl Reader<'_> {
    pub fn declare_app(&mut self, table: &Table) {
        let load = self.load;
        let first = load.settings().place.clone();
        match first {
            _ if !load.is_loading() => return self.mistake("app", "can be declared only while the app loads"),
            Some(first) => return self.mistake("app", format!("is declared twice, first at {first}")),
            None => {}
        }
        let mut settings = Settings { place: Some(self.place()), ..Settings::default() };
        let mut options = Vec::new();
        self.fields("app", table, KEYS, |reader, key, value| {
            let string = || shapes::string(&value);
            match key {
                "name" => string().map(|name| load.edit(|registry| registry.name = name))?,
                "version" => string().map(|version| load.edit(|registry| registry.version = version))?,
                "description" => {
                    string().map(|description| load.edit(|registry| registry.description = description))?
                }
                "home" => string().map(|home| load.edit(|registry| registry.home = Some(typed_name(&home))))?,
                "fallback" => shapes::name(&value).map(|name| load.edit(|registry| registry.fallback = Some(name)))?,
                "options" => reader.add_options(&mut options, &value)?,
                "config" if *value == Value::Boolean(false) => {}
                #[cfg(feature = "toml")]
                "config" => settings.config = Some(config(&value)?),
                #[cfg(not(feature = "toml"))]
                "config" => return Err("needs the 'toml' feature, which this program was built without".into()),
                "banner" => settings.banner = Some(shapes::text(&value)?),
                "farewell" => settings.farewell = Some(shapes::text(&value)?),
                "prompt" if value.is_function() => settings.prompt_function = reader.callback(value)?,
                "prompt" => reader.prompt(&mut settings, shapes::table(&value)?),
                "editor" => reader.editor(&mut settings, shapes::table(&value)?),
                "history" if *value == Value::Boolean(false) => {
                    (settings.history, settings.history_in_memory) = (history::Settings::disabled(), true);
                }
                "history" if *value == Value::Boolean(true) => {}
                "history" => reader.history(&mut settings, shapes::table(&value)?),
                "theme" => settings.theme = reader.theme(&value)?,
                "styles" => settings.styles = named(&value, shapes::string)?,
                "help" => reader.replacement(WHOLE_APP, &value)?,
                "builtins" if value.is_boolean() => settings.builtins.1 = !shapes::boolean(&value)?,
                "builtins" => settings.builtins.0 = named(&value, shapes::boolean)?,
                "reload" => settings.reload = shapes::one_of(&value, &["auto", "warn", "off"])?.parse().ok(),
                "server" => settings.server_per_folder = shapes::one_of(&value, &["shared", "per-folder"])? != "shared",
                _ => settings.grace = Some(reader.duration(&value)?),
            }
            Ok(())
        });
        match settings.theme.read(&settings.styles) {
            Ok((loaded_theme, warnings)) => {
                warnings.into_iter().for_each(|warning| self.context.log(LogLevel::Warn, warning.into()));
                settings.loaded_theme = Some(loaded_theme);
            }
            Err(why) => self.mistake("app", why),
        }
        load.edit(|registry| registry.options = options);
        load.settings.replace(settings);
    }

    fn prompt(&mut self, settings: &mut Settings, table: &Table) {
        let prompt = &mut settings.prompt;
        self.fields("app's prompt", table, PROMPT_KEYS, |_, key, value| {
            match key {
                "name" => prompt.name = Some(shapes::string(&value)?),
                "module_separator" => prompt.module_separator = shapes::string(&value)?,
                "separator" => prompt.separator = shapes::string(&value)?,
                _ => prompt.history_index = shapes::boolean(&value)?,
            }
            Ok(())
        });
    }

    fn editor(&mut self, settings: &mut Settings, table: &Table) {
        let editor = &mut settings.editor;
        self.fields("app's editor", table, EDITOR_KEYS, |_, key, value| {
            match key {
                "mode" => editor.vi = shapes::one_of(&value, &["emacs", "vi"])? == "vi",
                "completion" if value.is_boolean() => editor.completion = shapes::boolean(&value)?,
                "completion" => editor.cycle = shapes::one_of(&value, &["list", "cycle"])? == "cycle",
                "hints" => editor.hints = shapes::boolean(&value)?,
                "highlight" => editor.highlight = shapes::boolean(&value)?,
                _ => editor.alerts = shapes::boolean(&value)?,
            }
            Ok(())
        });
    }

    fn history(&mut self, settings: &mut Settings, table: &Table) {
        let Settings { history, history_in_memory, .. } = settings;
        self.fields("app's history", table, HISTORY_KEYS, |reader, key, value| {
            match key {
                "file" if *value == Value::Boolean(false) => *history_in_memory = true,
                "file" if reader.runtime.options.sandbox => return Err("is blocked by the sandbox".into()),
                "file" => {
                    let file = std::path::absolute(store::path_of(&shapes::file_name(&value)?));
                    history.file = Some(file.map_err(|error| format!("is no path: {error}"))?);
                }
                "size" => history.size = shapes::count(&value)?,
                "file_size" => history.file_size = shapes::count(&value)?,
                "ignore" => history.ignore = shapes::strings(&reader.runtime.lua, &value)?,
                "timestamps" => history.timestamps = shapes::boolean(&value)?,
                "incremental" => history.incremental = shapes::boolean(&value)?,
                "ignore_space" => history.ignore_space = shapes::boolean(&value)?,
                "ignore_duplicates" => history.ignore_duplicates = shapes::boolean(&value)?,
                "reduce_blanks" => history.reduce_blanks = shapes::boolean(&value)?,
                _ => history.expansion = shapes::boolean(&value)?,
            }
            Ok(())
        });
    }

    fn theme(&self, value: &Value) -> Shape<ThemeSource> {
        if value.is_table() {
            return named(value, shapes::string).map(ThemeSource::Table);
        }
        let name = shapes::string(value)?;
        let ThemeSource::File(_) = ThemeSource::named(&name) else { return Ok(ThemeSource::named(&name)) };
        if let Some(content) = self.runtime.options.sources.packed_file(name.as_ref()) {
            let decoded = text::decode(&content.map_err(|error| format!("cannot be read: {error}"))?);
            decoded.warning(&name).into_iter().for_each(|warning| self.context.log(LogLevel::Warn, warning.into()));
            return Ok(ThemeSource::Sent { name, text: decoded.text });
        }
        let path = self.runtime.options.sources.locate(&name);
        // The theme is a file of the app, so saving it reloads.
        let seen = text::read_bytes(&path).ok().map(|bytes| store::fingerprint(&bytes));
        self.load.files.borrow_mut().read.insert(path.clone(), seen);
        Ok(ThemeSource::File(path))
    }

    fn duration(&self, value: &Value) -> Shape<Duration> {
        let word =
            shapes::word(&self.runtime.lua, value).map_err(|_| shapes::expected("a number of seconds", value))?;
        Type::duration(&word).map_err(str::to_owned)
    }
}

#[cfg(feature = "toml")]
fn config(value: &Value) -> Shape<Config> {
    match value {
        Value::Boolean(_) => Ok(Config::OfUser),
        Value::String(name) if !name.as_bytes().is_empty() => {
            Ok(Config::Named(store::path_of(&shapes::file_name(value)?)))
        }
        _ => Err(shapes::expected("true or a file's name", value)),
    }
}

/// A table of names, each with a value, in the order of the names.
fn named<T>(value: &Value, read: impl Fn(&Value) -> Shape<T>) -> Shape<Vec<(String, T)>> {
    let entry = |(name, value): (Value, Value)| {
        let name = shapes::string(&name).map_err(|_| "must have names as its keys".to_owned())?;
        read(&value).map_err(|why| format!("has '{name}', which {why}")).map(|value| (name, value))
    };
    let mut entries = shapes::table(value)?.pairs().flatten().map(entry).collect::<Shape<Vec<_>>>()?;
    entries.sort_by(|(a, _), (b, _)| a.cmp(b));
    Ok(entries)
}
