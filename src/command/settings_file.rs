//! Matches the text of a settings file with an app's declarations.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::declaration::quoted;
use super::presets::{FileValues, OptionValues, Preset};
use super::{Command, Opt, Registry, Scope, Type, did_you_mean, field_name};

#[derive(Default)]
pub(crate) struct SettingsFile {
    pub values: FileValues,
    /// About keys that name nothing.
    pub warnings: Vec<String>,
    /// The values that would fail the command that takes them.
    pub wrong_values: Vec<String>,
}

impl SettingsFile {
    /// `name` is the file's, for messages. None of them quotes a line, since it may hold a secret.
    pub fn parse(name: &str, text: &str, registry: &Registry) -> Result<Self, String> {
        let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
        let mut reader = Reader { name, text, line_ends, registry, file: Self::default() };
        let table = DeTable::parse(text).map_err(|error| {
            let Some(span) = error.span() else { return format!("{name}: {}", error.message()) };
            let line = text.lines().nth(reader.line_index(span.start)).unwrap_or_default();
            format!("{}: {}{}", reader.place(span.start), error.message(), likely_cause(error.message(), line))
        })?;
        let options = registry.options.iter().map(Arc::as_ref).collect();
        let top = Section { id: None, heading: String::new(), options, commands: &registry.globals };
        reader.read(table.get_ref(), &top)?;
        Ok(reader.file)
    }
}

/// The end of a syntax error's message, for the slips that the parser's own words do not point to.
fn likely_cause(message: &str, line: &str) -> &'static str {
    if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        "; the line has a no-break space, or another that is not a plain one"
    } else if line.contains(['“', '”', '‘', '’']) {
        "; the line has curly quotes, and TOML takes only straight ones"
    } else if message.starts_with("invalid boolean") || message.starts_with("invalid float") {
        "; a text needs quotes"
    } else if message.starts_with("cannot recurse") {
        "; the limit is 80 levels"
    } else {
        ""
    }
}

/// What one table of the file is about: the app, a module or a command.
struct Section<'a> {
    /// The app has none.
    id: Option<u32>,
    heading: String,
    /// Inherited ones too.
    options: Vec<&'a Opt>,
    commands: &'a Scope,
}

impl<'a> Section<'a> {
    fn inner(&self, id: u32, name: &str, options: &'a [Arc<Opt>], commands: &'a Scope) -> Self {
        let heading = if self.id.is_some() { format!("{}.{name}", self.heading) } else { name.to_owned() };
        let options = self.options.iter().copied().chain(options.iter().map(Arc::as_ref)).collect();
        Self { id: Some(id), heading, options, commands }
    }

    fn of_command(&self, command: &'a Command) -> Self {
        self.inner(command.id, &command.name, &command.options, &command.subcommands)
    }

    fn option(&self, key: &str) -> Option<&'a Opt> {
        let (options, field) = (|| self.options.iter().copied(), field_name(key));
        let by_long = || options().find(|option| option.longs.iter().any(|long| field_name(long) == field));
        options().find(|option| option.short.is_some() && option.short == key.parse().ok()).or_else(by_long)
    }
}

struct Reader<'a> {
    name: &'a str,
    text: &'a str,
    line_ends: Vec<usize>,
    registry: &'a Registry,
    file: SettingsFile,
}

impl<'a> Reader<'a> {
    fn line_index(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset)
    }

    fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.name, self.line_index(offset) + 1)
    }

    fn read(&mut self, table: &DeTable, section: &Section<'a>) -> Result<(), String> {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        for (key, value) in entries {
            let (place, key) = (self.place(key.span().start), key.get_ref().as_ref());
            match (value.get_ref().as_table(), self.subsection(section, key), section.option(key)) {
                (Some(table), Some(inner), _) => self.read(table, &inner)?,
                (_, _, Some(option)) => self.set(section, option, value, place)?,
                (None, Some(inner), None) => {
                    let fix = format!("its options go under [{}]", inner.heading);
                    self.file.warnings.push(format!("{place}: {} is no option; {fix}", quoted(key)));
                }
                (_, None, None) => {
                    let hint = self.hint(section, key);
                    self.file.warnings.push(format!("{place}: unknown key {}{hint}", quoted(key)));
                }
            }
        }
        Ok(())
    }

    fn subsection(&self, section: &Section<'a>, key: &str) -> Option<Section<'a>> {
        let spellings = [key.to_owned(), key.replace('_', "-"), key.replace('-', "_")];
        if let Some(command) = spellings.iter().find_map(|name| section.commands.get(name)) {
            return Some(section.of_command(command));
        }
        let module =
            spellings.iter().find_map(|name| self.registry.modules.get(name)).filter(|_| section.id.is_none())?;
        Some(section.inner(module.id, &module.name, &module.options, &module.commands))
    }

    /// The nearest name in the section, or else the inner section that has this very name.
    fn hint(&self, section: &Section<'a>, key: &str) -> String {
        let modules = self.registry.modules.iter().filter(|_| section.id.is_none()).map(|module| module.name.as_str());
        let inner_names: Vec<_> = section.commands.visible_names().chain(modules).collect();
        let mut inner = inner_names.iter().filter_map(|name| self.subsection(section, name));
        let owner = inner.find_map(|inner| match self.subsection(&inner, key) {
            Some(command) => Some(format!("; did you mean [{}]?", command.heading)),
            None => inner.option(key).map(|_| format!("; it belongs under [{}]", inner.heading)),
        });
        let longs = section.options.iter().flat_map(|option| &option.longs).map(String::as_str);
        owner.unwrap_or_else(|| did_you_mean(key, longs.chain(inner_names.iter().copied())))
    }

    fn set(&mut self, section: &Section, option: &Opt, value: &Spanned<DeValue>, place: String) -> Result<(), String> {
        let preset = Preset { texts: self.texts(option, value), origin: place };
        if let Err(why) = preset.convert_alone(option) {
            self.file.wrong_values.push(format!("{}: {why}", preset.origin));
        }
        let values: &mut OptionValues = match section.id {
            Some(id) => self.file.values.sections.entry(id).or_default(),
            None => &mut self.file.values.of_app,
        };
        if let Some(first) = values.get(&option.field) {
            return Err(format!("{}: {} is set twice, first at {}", preset.origin, option.label(), first.origin));
        }
        values.insert(option.field.clone(), preset);
        Ok(())
    }

    /// The option's values. Only a lone text is split by its `separator`, since a list or a table has set them apart already.
    fn texts(&self, option: &Opt, value: &Spanned<DeValue>) -> Result<Vec<String>, String> {
        let texts: Vec<_> = match value.get_ref() {
            DeValue::Array(items) if option.takes_value && option.repeatable => {
                items.iter().map(|item| self.scalar(option, item)).collect::<Result<_, _>>()?
            }
            DeValue::Table(pairs) if option.rule.kind == Type::Pair => {
                let pair = |(key, value): (&Spanned<toml::de::DeString>, _)| match key.get_ref().contains('=') {
                    true => Err("a key cannot hold '='".to_owned()),
                    false => Ok(format!("{}={}", key.get_ref(), self.scalar(option, value)?)),
                };
                pairs.iter().map(pair).collect::<Result<_, _>>()?
            }
            _ => option.rule.split(&self.scalar(option, value)?).map(str::to_owned).collect(),
        };
        if texts.len() != 1 && !option.repeatable {
            return Err(format!("takes one pair, not {}", texts.len()));
        }
        Ok(texts)
    }

    fn scalar(&self, option: &Opt, value: &Spanned<DeValue>) -> Result<String, String> {
        // As written, so that `version = 1.10` keeps its zero.
        let written = || self.text.get(value.span()).unwrap_or_default().to_owned();
        match value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(integer) if option.rule.kind.is_numeric() => {
                Ok(i64::from_str_radix(integer.as_str(), integer.radix()).map_or_else(|_| written(), |n| n.to_string()))
            }
            DeValue::Array(_) => Err("expected one value, not a list".into()),
            DeValue::Table(_) => Err("expected one value, not a table".into()),
            _ => Ok(written()),
        }
    }
}
