//! The values that options have without being typed: the session's, and the settings file's.

use std::collections::BTreeMap;

use super::{Bound, Item, Opt, Reading, Slot, Target, Type, Value};

/// Where a value that is no default comes from. A greater source overrides a lesser one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    File,
    Env,
    Session,
    Typed,
}

/// One option's value, as texts that are converted whenever a command takes it.
#[derive(Clone, Debug)]
pub(crate) struct Preset {
    /// The error says why what was written cannot be this option's value.
    pub texts: Result<Vec<String>, String>,
    /// Where it was given, as a message names that.
    pub origin: String,
}

/// Presets by the names of their options in `opts`.
pub(crate) type OptionValues = BTreeMap<String, Preset>;

/// What a settings file says.
#[derive(Debug, Default)]
pub(crate) struct FileValues {
    pub of_app: OptionValues,
    /// By the id of a module or a command.
    pub sections: BTreeMap<u32, OptionValues>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Presets<'a> {
    pub session: Option<&'a OptionValues>,
    pub file: Option<&'a FileValues>,
}

impl Preset {
    pub(super) fn convert(&self, option: &Opt) -> Result<Bound, String> {
        Bound::with_origin(self.convert_alone(option), &self.origin)
    }

    /// Converts it without a word of where it was given.
    pub fn convert_alone(&self, option: &Opt) -> Result<Bound, String> {
        match &self.texts {
            Err(why) => Err(format!("{}: {why}", option.label())),
            Ok(texts) if !option.takes_value => flag(option, &texts.concat()).map(Bound::Final),
            Ok(texts) if texts.is_empty() && option.required => Err(format!("missing {}", option.label())),
            Ok(texts) => Slot::Option(option).convert(&texts.iter().map(String::as_str).collect::<Vec<_>>()),
        }
    }
}

/// A flag's state, or a counted flag's count.
fn flag(option: &Opt, text: &str) -> Result<Value, String> {
    let refused = |why: &str| format!("{}: {} {why}", option.label(), option.rule.quoted(text));
    if !option.repeatable {
        return Type::Boolean.read(text).map_err(refused);
    }
    match (Type::Integer.read(text), Type::Boolean.read(text)) {
        (Ok(Value::Integer(count)), _) if count >= 0 => Ok(Value::Integer(count)),
        (_, Ok(Value::Boolean(on))) => Ok(Value::Integer(on.into())),
        _ => Err(refused("is not a count")),
    }
}

impl Reading<'_> {
    pub(super) fn session_preset<'p>(&self, option: &Opt, presets: Presets<'p>) -> Option<&'p Preset> {
        // A built-in inherits nothing, so its option may have the name of one of the app's.
        presets.session.filter(|_| self.target != Target::Builtin)?.get(&option.field)
    }

    /// The innermost section that sets the option counts.
    pub(super) fn file_preset<'p>(&self, option: &Opt, presets: Presets<'p>) -> Option<&'p Preset> {
        let file = presets.file.filter(|_| self.target != Target::Builtin)?;
        let module = self.module.filter(|_| self.target != Target::Global).map(|module| module.id);
        let ids = self.path.iter().rev().map(|command| command.id).chain(module);
        let sections = ids.filter_map(|id| file.sections.get(&id));
        sections.chain([&file.of_app]).find_map(|section| section.get(&option.field))
    }

    /// What these words give the app's options, if they are to hold for a whole session.
    #[cfg(feature = "remote")]
    pub fn session_values(&self) -> Result<OptionValues, String> {
        self.check_words()?;
        let mut values = OptionValues::new();
        for (_, item) in &self.items {
            let option = match item {
                Item::Introduces => continue,
                Item::Flag(option, _) | Item::Assigns(option, _) if self.target == Target::Nothing => option,
                _ => return Err(NOT_AN_OPTION.into()),
            };
            let owns_it = |module: &&std::sync::Arc<super::Module>| {
                module.options.iter().any(|own| std::ptr::eq(own.as_ref(), *option))
            };
            if let Some(module) = self.module.filter(owns_it) {
                let label = option.label();
                return Err(format!(
                    "a command is missing: {label} is an option of module {}, not of the app",
                    module.name
                ));
            }
            // What an option requires may yet be typed with a command, but a conflict would fail every one.
            if let Some(other) = self.typed_conflict(option).filter(|_| !matches!(item, Item::Flag(_, false))) {
                return Err(format!("{} cannot be used with {}", option.label(), other.label()));
            }
            let texts = match option.takes_value {
                true => self.typed_texts(option).into_iter().map(str::to_owned).collect(),
                false => vec![self.typed_flag(option).to_string()],
            };
            values.insert(option.field.clone(), Preset { texts: Ok(texts), origin: "the command line".into() });
        }
        if self.target == Target::Nothing { Ok(values) } else { Err(NOT_AN_OPTION.into()) }
    }
}

#[cfg(feature = "remote")]
const NOT_AN_OPTION: &str = "only the app's options can stand beside -c: put the rest into the line";
