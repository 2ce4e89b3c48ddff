//! Checks the names in `conflicts`, `requires` and `one_of`, once the options that they may mean are known.

use std::sync::Arc;

use crate::command::{Command, Opt, did_you_mean};

/// What is wrong with the names that `own` give. They may mean each other, or one of `inherited`.
pub(super) fn of_options(own: &[Arc<Opt>], inherited: &[&Opt]) -> Vec<String> {
    let mut mistakes = Vec::new();
    for option in own.iter().filter(|option| option.is_constrained()) {
        let known = in_scope(own, inherited);
        for (key, names) in [("conflicts", &option.conflicts), ("requires", &option.requires)] {
            for name in names {
                let why = match find(name, &known) {
                    Err(why) => why,
                    Ok(other) if std::ptr::eq(other, &**option) => "is the option itself".into(),
                    Ok(other) if key == "requires" && option.conflicts_with(other) => "conflicts with it".into(),
                    Ok(other) if key == "conflicts" && (option.required || other.required) => {
                        "cannot be, as one of the two is 'required'; to need either, use 'one_of'".into()
                    }
                    Ok(_) => continue,
                };
                mistakes.push(format!("option {}: '{key}' has '{name}', which {why}", option.label()));
            }
        }
    }
    mistakes
}

pub(super) fn of_command(command: &Command, inherited: &[&Opt]) -> Vec<String> {
    let mut mistakes = of_options(&command.options, inherited);
    for (at, name) in command.one_of.iter().enumerate() {
        let why = match find(name, &in_scope(&command.options, inherited)) {
            Err(why) => why,
            Ok(option) if command.one_of[..at].iter().any(|earlier| option.is_named(earlier)) => {
                "is there twice".into()
            }
            Ok(option) if option.required => "is 'required', so no other could be given".into(),
            Ok(_) => continue,
        };
        mistakes.push(format!("'one_of' has '{name}', which {why}"));
    }
    mistakes
}

fn in_scope<'a>(own: &'a [Arc<Opt>], inherited: &[&'a Opt]) -> Vec<&'a Opt> {
    own.iter().map(Arc::as_ref).chain(inherited.iter().copied()).collect()
}

fn find<'a>(name: &str, known: &[&'a Opt]) -> Result<&'a Opt, String> {
    known.iter().copied().find(|option| option.is_named(name)).ok_or_else(|| {
        let longs = known.iter().flat_map(|option| &option.longs).map(String::as_str);
        format!("is no option here{}", did_you_mean(name, longs))
    })
}
