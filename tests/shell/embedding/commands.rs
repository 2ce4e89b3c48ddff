//! Commands written in Rust, completion, and the powers that a host has to allow.

use moonshell::{Command, Opt, Param, Shell, Type};

use super::going;
use crate::support::app::App;
use crate::support::system::by_system;

fn replacements(shell: &mut Shell, line: &str) -> Vec<String> {
    let (before, after) = line.split_once('^').unwrap_or((line, ""));
    let (line, completions) = ([before, after].concat(), shell.complete(&[before, after].concat(), before.len()));
    let apply = |candidate: &moonshell::Candidate| {
        [&line[..completions.span.start], &candidate.replacement, &line[completions.span.end..]].concat()
    };
    completions.candidates.iter().map(apply).collect()
}

#[test]
fn a_rust_command_is_like_any_other() {
    let give = Command::new("give")
        .description("Hands out items")
        .param(Param::new("to").complete(|call| Ok(vec![format!("{} fans", call.opt::<u8>("count")?)])))
        .param(Param::new("items").choices(["axe", "bow"]).list(1..3))
        .option(Opt::long("count").short('n').kind(Type::Integer).default(1))
        .run(|call| {
            call.print(call.arg::<String>("to")?)?;
            Ok((call.arg::<Vec<String>>("items")?, call.opt::<u8>("count")?))
        });
    let mut shell = Shell::builder()
        .command(Command::new("item").module("game").subcommand(give))
        .command(Command::new("locked").available(|_| Err("not now".into())).run(|_| Ok(())))
        .source("app.lua", "shell.find('game', 'item', 'give'):append_usage('Be fair.')")
        .build()
        .unwrap();
    assert_eq!(shell.eval("item give ann AXE -n2").output(), "ann\naxe\n2\n");
    assert!(shell.eval("item give ann axe axe axe").errors().contains("at most 2 values"));
    let help = shell.help(&["item", "give"]).unwrap();
    assert!(
        help.plain().contains("Usage: item give [options] <to> <items...>") && help.plain().contains("Be fair."),
        "{help}"
    );
    assert_eq!(replacements(&mut shell, "item give -n3 "), ["item give -n3 3\\ fans"]);
    assert_eq!((shell.eval("locked").status(), replacements(&mut shell, "loc").len()), (126, 0));
    assert!(shell.eval("inspect item").output().starts_with(file!()));
}

#[test]
fn a_mistake_in_one_names_the_rust_line() {
    let (built, line) = (Shell::builder().command(Command::new("a")).build(), line!());
    assert!(built.err().unwrap().to_string().starts_with(&format!("{}:{line}: command 'a': needs a 'run'", file!())));
}

#[test]
fn completion_works_anywhere_and_parses_back() {
    let app = App::new(
        r#"app { builtins = { wait = false, watch = false } }
           command { name = 'open', aliases = { 'view' }, run = function(args) return args[1] end,
             params = { param { name = 'thing', complete = { 'my file', "it's", '-x', 'a\nb', '#1;' } }, param { name = 'to', type = 'path', optional = true } },
             options = { option { long = 'mode', choices = { 'read', 'Write', 'wipe' } }, option { short = 'f', long = 'force' } } }
           command { name = 'slow', run = print, params = { param { name = 'p', complete = function() while true do end end } } }
           module 'a' module 'work' command { name = 'wipe', run = print }"#,
    );
    let mut shell = Shell::builder().app(app.path("app.lua")).build().unwrap();
    shell.eval("alias o 'open -f'");
    let folder = app.write("sub dir/file", "").parent().unwrap().parent().unwrap().display().to_string();
    for (line, wanted) in [
        ("w", &["work"][..]),
        ("VI", &["view"]),
        ("work w", &["work wipe"]),
        ("work; x || w", &["work; x || wipe", "work; x || work"]),
        ("op^en x", &["open x"]),
        ("op^; x", &["open; x"]),
        ("open -f --", &["open -f --mode"]),
        ("open --mode w", &["open --mode Write", "open --mode wipe"]),
        ("open --mode=r", &["open --mode=read"]),
        ("o \"my^\" x", &["o \"my file\" x"]),
        ("open 'i", &["open \"it's\""]),
        ("open # m", &[]),
        ("help wo", &["help work"]),
        ("help work ", &["help work wipe"]),
        ("slow ", &[]),
        (
            &format!("open x {folder}/s"),
            &[&format!("open x {}", by_system(&format!("{folder}/sub\\ dir/"), &format!("'{folder}/sub dir/")))],
        ),
    ] {
        assert_eq!(replacements(&mut shell, line), wanted, "{line}");
    }
    let opened: Vec<_> =
        replacements(&mut shell, "open ").iter().map(|line| shell.eval(line).value().clone()).collect();
    assert_eq!(opened, ["my file", "it's", "-x", "a\nb", "#1;"]);
}

#[test]
fn the_powers_of_the_process_are_off_until_allowed() {
    let app = App::new("");
    let made = app.path("made").display().to_string();
    let mut shell = going("return 1").build().unwrap();
    for line in
        ["sh touch", "lua 1 --", "source", "watch . go", "go >", "go >>", "history --write", "history --read", "theme"]
    {
        let outcome = shell.eval(format!("{line} {made}"));
        assert!(outcome.status() == 126 && outcome.errors().contains("does not allow"), "{line}: {outcome:?}");
    }
    assert!(!app.path("made").exists() && replacements(&mut shell, "source /").is_empty());
    assert_eq!(shell.eval("theme light; theme").output(), "light\n");
    going("return 1").allow_powers(true).build().unwrap().eval(format!("go > {made}"));
    assert_eq!(app.read("made"), "1\n");
}
