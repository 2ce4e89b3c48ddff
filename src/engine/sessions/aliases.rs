//! The user's aliases: each session's own, and the saved ones that prompts start with.

use std::sync::Arc;

use super::entry::SessionEntry;
use crate::command::{Aliases, Target, did_you_mean};
use crate::engine::Engine;
use crate::line::{self, Word};
use crate::script::EngineCalls;
use crate::session::{LogLevel, Session, SessionKind};
use crate::store::{self, AliasFile};

impl Engine {
    /// A host's own sessions keep theirs in memory.
    fn alias_file(&self, session: &Session) -> Option<AliasFile> {
        let folder = store::state_folder(&self.runtime.live().registry().name)?;
        (!self.runtime.options.ephemeral && session.kind != SessionKind::Host)
            .then(|| AliasFile::new(folder.join("aliases")))
    }

    fn saved_aliases(&self, session: &Session) -> Aliases {
        let loaded = self.alias_file(session).map(|file| file.load()).transpose();
        let (saved, warnings) =
            loaded.map_or_else(|error| (Aliases::new(), vec![error.to_string()]), Option::unwrap_or_default);
        warnings.into_iter().for_each(|warning| session.log(LogLevel::Warn, &warning.into()));
        saved.into_iter().map(|(name, line)| (name.to_lowercase(), line)).collect()
    }

    pub(super) fn load_aliases(&self, entry: &SessionEntry) {
        entry.aliases.replace(Arc::new(self.saved_aliases(&entry.session)));
    }

    /// For listing. A script can see and remove the saved ones, though its lines never use them.
    pub(crate) fn all_aliases(&self, session: &Session) -> Arc<Aliases> {
        let own = self.vocabulary(session, None).aliases;
        if session.facts().interactive {
            return own;
        }
        Arc::new(self.saved_aliases(session).into_iter().chain(Aliases::clone(&own)).collect())
    }

    pub(crate) fn change_alias(&self, session: &Session, name: &str, line: Option<&str>) -> Result<(), String> {
        let name = name.to_lowercase();
        let is_secret = match line {
            Some(line) => self.check_alias(session, &name, line)?,
            None => {
                let known = self.all_aliases(session);
                if !known.contains_key(&name) {
                    return Err(format!(
                        "there is no alias '{name}'{}",
                        did_you_mean(&name, known.keys().map(String::as_str))
                    ));
                }
                false
            }
        };
        let file = self.alias_file(session).filter(|_| !is_secret);
        for entry in self.session_entries() {
            if entry.session.id == session.id || (file.is_some() && entry.session.facts().interactive) {
                let mut aliases = entry.aliases.borrow_mut();
                match line {
                    Some(line) => Arc::make_mut(&mut aliases).insert(name.clone(), line.to_owned()),
                    None => Arc::make_mut(&mut aliases).remove(&name),
                };
            }
        }
        self.changed();
        let saved = file.map(|file| line.map_or_else(|| file.remove(&name), |line| file.set(&name, line)));
        let why = saved
            .and_then(Result::err)
            .map(|error| error.to_string())
            .or(is_secret.then(|| "it holds a secret".into()));
        why.into_iter().for_each(|why| {
            session.log(LogLevel::Warn, &format!("this change lasts only for the session: {why}").into())
        });
        Ok(())
    }

    /// Whether the alias would hold a secret.
    fn check_alias(&self, session: &Session, name: &str, line: &str) -> Result<bool, String> {
        let vocabulary = self.vocabulary(session, None);
        if name.starts_with('-') || line::quote(name) != name || name.contains(char::is_control) {
            return Err(format!("'{name}' cannot be an alias: it must be one plain word"));
        }
        let word = [Word::given(name.to_owned())];
        if matches!(vocabulary.read(&word).target, Target::Global | Target::Nothing) {
            return Err(format!("the alias would never be used: the app's own '{name}' comes first"));
        }
        match line::parse(line, &vocabulary.clone().grammar()) {
            Ok(chains) if chains.is_empty() => Err("an alias needs a command".into()),
            Ok(_) => Ok(!vocabulary.secrets(line).is_empty()),
            Err(error) => Err(error.render(&vocabulary.redact(line))),
        }
    }
}
