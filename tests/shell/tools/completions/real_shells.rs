//! `moonshell completions`, in the real shells.

use std::os::unix::fs::PermissionsExt;

use crate::support::app::App;
use crate::support::needs;
use crate::support::terminal::{CTRL_U, Terminal};

/// `say` appends what it gets to a file, which shows what a completed word means to the shell.
const TOOL: &str = r#"#!/usr/bin/env moonshell
print("noise") io.stderr:write("noise\n")
shell.on("start", function()
  print("noise")
  places = { "new york", "it's", 'q"uote"', "x$(touch pwned)`touch pwned`!*", "back\\slash", "host:80", "é 日本", "c\nd" }
end)
local function all() return places end
command {
  name = "say",
  params = { param { name = "place", optional = true, complete = all } },
  options = { option { long = "to", complete = all }, option { long = "file", type = "path" } },
  run = function(args, opts) io.open("said", "a"):write(args.place or opts.to or opts.file, "\n"):close() end,
}
command { name = "pair", params = { "first", param { name = "second", complete = function(_, args) return { args.first .. "!" } end } },
  run = function(args) shell.run { "say", args.second } end }
module("db")
command { name = "dump", description = "Writes it out", run = print }
command { name = "drop", description = "Loses it all", run = print }
"#;

/// What is typed after the program's name, and the value that the command then gets.
const CASES: [(&str, &str); 19] = [
    ("s\tn\t", "new york"),
    ("say new\\ y\t", "new york"),
    ("say 'new y\t", "new york"),
    ("say \"n\t", "new york"),
    ("say i\t", "it's"),
    ("say 'i\t", "it's"),
    ("say q\t", "q\"uote\""),
    ("say \"q\t", "q\"uote\""),
    ("say x\t", "x$(touch pwned)`touch pwned`!*"),
    ("say \"x\t", "x$(touch pwned)`touch pwned`!*"),
    ("say b\t", "back\\slash"),
    ("say host:\t", "host:80"),
    ("say é\t", "é 日本"),
    ("say --to=n\t", "new york"),
    ("say --to='new \t", "new york"),
    ("--color never say --t\ti\t", "it's"),
    ("say --file=my\ta\t", "my dir/a file"),
    ("say --file ~/my\ta\t", "HOME/my dir/a file"),
    ("pair 'a b' \t", "a b!"),
];

fn completes_in(shell: &str, arguments: &[&str], setup: &str) {
    let (Some(program), app) = (needs::program(shell), App::new("")) else { return };
    let tool = app.write("it's $here/tool", TOOL);
    std::fs::set_permissions(&tool, PermissionsExt::from_mode(0o755)).unwrap();
    app.write("my dir/a file", "");
    app.write("script", &app.run(&["completions", shell, "it's $here/tool"]).says("").stdout);
    let mut command = app.program(program);
    let path = command.get_envs().find(|(name, _)| *name == "PATH").unwrap().1.unwrap().display().to_string();
    command.env("PATH", format!("{}:{path}", tool.parent().unwrap().display())).args(arguments);
    // Without this folder, fish starts a background job that reads every manual page.
    std::fs::create_dir_all(app.path(".local/share/fish/generated_completions")).unwrap();
    let mut terminal = Terminal::spawn(&command, 100, 120);
    terminal.until("a prompt", |terminal| !terminal.typed().is_empty()).send(format!("{setup}\r")).reads("ready> ");

    let home = app.path("").display().to_string();
    for (done, (typed, value)) in CASES.into_iter().enumerate() {
        terminal.send(format!("tool {typed}\r"));
        terminal.until(typed, |_| app.read("said").matches('\n').count() > done).reads("ready> ");
        assert_eq!(app.read("said").lines().last().unwrap(), value.replace("HOME/", &home), "{}", terminal.text());
    }
    assert!(!app.path("pwned").exists());
    terminal.send("tool db d\t\t").shows("dump.*Writes it out").shows("drop.*Loses it all").send(CTRL_U);
}

#[test]
fn bash_completes() {
    completes_in("bash", &["--norc", "-i"], "source ./script; PS1='ready> '");
}

#[test]
fn zsh_completes() {
    completes_in("zsh", &["-f", "-i"], "source ./script; PS1='ready> '");
}

#[test]
fn zsh_completes_from_its_function_path() {
    let setup = "mkdir f; cp script f/_tool; fpath=($PWD/f $fpath); autoload compinit; compinit -u; PS1='ready> '";
    completes_in("zsh", &["-f", "-i"], setup);
}

#[test]
fn fish_completes() {
    completes_in("fish", &["-i"], "source ./script; function fish_prompt; printf 'ready> '; end");
}
