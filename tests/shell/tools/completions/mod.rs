//! `moonshell completions`: the script, and what it is offered.

#[cfg(unix)]
mod real_shells;

use crate::support::app::App;

#[test]
fn the_app_s_commands_come_before_built_ins_and_start_only_what_they_need() {
    let app = App::with("shell.on('start', function() io.open('started', 'w') end)");
    let offered = |typed: &str| app.run(&["__complete", "fish", "app.lua", typed]).says("").stdout.clone();
    let names =
        |typed| offered(typed).lines().map(|line| line.split('\t').next().unwrap()).collect::<Vec<_>>().join(" ");
    assert_eq!(names("t "), "echo fail help");
    assert_eq!(names("t hi"), "history");
    assert_eq!(names("t help ex"), "exit expand");
    std::fs::remove_file(app.path("started")).unwrap();
    assert_eq!((names("t e"), names("t --theme "), names("t echo ';' e")), ("echo".into(), "".into(), "".into()));
    assert!(!app.path("started").exists());
}

#[test]
fn the_program_is_named_after_the_app() {
    let app = App::with("");
    app.run(&["completions", "bash", "app.lua"]).says("complete -F _moonshell_app app\n");
    app.run(&["completions", "bash", "app.lua", "--name", "a;b"]).says("complete -F _moonshell_a_3bb 'a;b'\n");
    app.run(&["completions", "zsh", "app.lua", "--name", "a\nb"]).fails(2, "cannot be the name of a program");
}
