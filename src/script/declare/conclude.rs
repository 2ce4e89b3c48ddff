//! The checks and defaults that need the whole app: its home, its built-ins and its inherited options.

use std::sync::Arc;

use super::option::clash;
use super::references;
use crate::command::{Command, Location, Module, Opt, Registry, Scope, did_you_mean};
use crate::script::app::Load;

/// With `builtins = false`, these stay.
const ESSENTIAL: [&str; 2] = ["help", "exit"];

pub(in crate::script) fn conclude(load: &Load) -> Result<(), String> {
    let (settings, mut mistakes) = (load.settings(), Vec::new());
    let place = settings.place.as_ref();
    load.edit(|registry| {
        mistakes.extend(settle_home(registry, place).err());
        let (by_name, drop_all) = &settings.builtins;
        for (name, _) in by_name.iter().filter(|(name, _)| registry.builtins.get(name).is_none()) {
            let hint = did_you_mean(name, registry.builtins.visible_names());
            mistakes.extend(
                place.map(|place| format!("{place}: app: 'builtins' has '{name}', which is no built-in{hint}")),
            );
        }
        if *drop_all || !by_name.is_empty() {
            registry.builtins = chosen(&registry.builtins, by_name, *drop_all);
        }
        mistakes.extend(check_fallbacks(registry, place));
        if let Some(place) = place {
            let wrong = references::of_options(&registry.options, &[]);
            mistakes.extend(wrong.iter().map(|why| format!("{place}: app: {why}")));
        }
        check_options(registry, &mut |mistake| mistakes.push(mistake));
    });
    match &load.mistakes {
        Some(all) => all.borrow_mut().extend(mistakes),
        None if mistakes.is_empty() => {}
        None => return Err(mistakes.join("\n")),
    }
    Ok(())
}

fn chosen(builtins: &Scope, by_name: &[(String, bool)], drop_all: bool) -> Scope {
    let mut kept = Scope::default();
    for command in builtins.iter() {
        let choice = by_name.iter().find(|(name, _)| name.eq_ignore_ascii_case(&command.name)).map(|(_, keep)| *keep);
        if choice.unwrap_or(!drop_all || ESSENTIAL.contains(&command.name.as_str())) {
            _ = kept.add(command.clone());
        }
    }
    kept
}

fn settle_home(registry: &mut Registry, app: Option<&Location>) -> Result<(), String> {
    let modules = &registry.modules;
    let mut scripted = modules.iter().filter(|module| !module.place.file.ends_with(".rs"));
    let home: Option<&Arc<Module>> = match (&registry.home, app) {
        (Some(home), Some(app)) => Some(modules.get(home).ok_or_else(|| {
            let hint = did_you_mean(home, modules.iter().map(|module| module.name.as_str()));
            format!("{app}: app: 'home' is '{home}', which is no module{hint}")
        })?),
        _ => match scripted.next() {
            None => modules.iter().next(),
            Some(first) => match scripted.find(|other| other.place.file != first.place.file) {
                None => Some(first),
                Some(other) => {
                    let fix = format!("say where to start, as in app {{ home = \"{}\" }}", first.name);
                    return Err(format!("{}: several files declare modules, so {fix}", other.place));
                }
            },
        },
    };
    registry.home = home.map(|home| home.name.clone());
    Ok(())
}

fn check_fallbacks(registry: &Registry, app: Option<&Location>) -> Vec<String> {
    let check = |module: Option<&Arc<Module>>, name: &str| match registry.fallback_in(module) {
        Some((_, command)) if command.params.is_empty() => {
            Some(format!("'fallback' is '{name}', which has no parameter to take the text"))
        }
        Some(_) => None,
        None => {
            let modules = registry.modules.iter().filter(|other| module.is_none_or(|module| module.id == other.id));
            let names =
                modules.flat_map(|module| module.commands.visible_names()).chain(registry.globals.visible_names());
            Some(format!("'fallback' is '{name}', which is no command{}", did_you_mean(name, names)))
        }
    };
    let of_app = registry.fallback.as_ref().and_then(|name| Some(format!("{}: app: {}", app?, check(None, name)?)));
    let of_module = |module: &Arc<Module>| {
        let why = check(Some(module), module.fallback.as_ref()?)?;
        Some(format!("{}: module '{}': {why}", module.place, module.name))
    };
    registry.modules.iter().filter_map(of_module).chain(of_app).collect()
}

fn check_options(registry: &Registry, report: &mut dyn FnMut(String)) {
    let of_app = || registry.options.iter().map(Arc::as_ref);
    check_all(&registry.globals, of_app().collect(), report);
    for module in registry.modules.iter() {
        for name in module.options.iter().filter_map(|option| of_app().find_map(|other| clash(other, option))) {
            report(format!("{}: module '{}': {name} is declared twice: the app has it too", module.place, module.name));
        }
        for why in references::of_options(&module.options, &of_app().collect::<Vec<_>>()) {
            report(format!("{}: module '{}': {why}", module.place, module.name));
        }
        check_all(&module.commands, of_app().chain(module.options.iter().map(Arc::as_ref)).collect(), report);
    }
}

fn check_all<'a>(scope: &'a Scope, mut inherited: Vec<&'a Opt>, report: &mut dyn FnMut(String)) {
    let inheriting = scope.iter().filter(|command| !command.stands_alone);
    inheriting.for_each(|command| check_inherited(command, &mut inherited, report));
}

pub(super) fn check_inherited<'a>(command: &'a Command, inherited: &mut Vec<&'a Opt>, report: &mut dyn FnMut(String)) {
    for name in command.options.iter().filter_map(|option| inherited.iter().find_map(|other| clash(other, option))) {
        report(format!("{}: command '{}': {name} is declared twice: it is inherited too", command.place, command.name));
    }
    for why in references::of_command(command, inherited) {
        report(format!("{}: command '{}': {why}", command.place, command.name));
    }
    if !command.subcommands.is_empty() {
        let outer = inherited.len();
        inherited.extend(command.options.iter().map(Arc::as_ref));
        command.subcommands.iter().for_each(|subcommand| check_inherited(subcommand, inherited, report));
        inherited.truncate(outer);
    }
}
