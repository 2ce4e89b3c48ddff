//! `>`, `>>` and `source`.

use crate::support::app::App;

#[test]
fn a_file_gets_plain_text_and_errors_stay_on_the_screen() {
    let app = App::going("print(shell.style '@{red a}') shell.log.warn 'w' return { { n = 1 } }");
    app.run(&["--color", "always", "app.lua", "-c", "go > ~/out; go --json >> out; clear > empty"])
        .fails(0, "w\n")
        .after("");
    assert_eq!(app.read("out"), "a\nn\n1\n[{\"n\":1}]\n");
    assert!(app.path("empty").exists());
}

#[test]
fn a_command_that_cannot_run_destroys_nothing() {
    let app = App::with("");
    app.write("out", "precious");
    app.line("ehco a > out; ehco | grep . | json > out; fail extra | count > out; fail extra > out")
        .fails(2, "unexpected value");
    assert_eq!(app.read("out"), "precious");
}

#[test]
fn a_failed_write_is_an_error() {
    let app = App::going("shell.log.info 'ran'");
    app.line("go > no/such").fails(1, "cannot write no/such").omits("ran");
}

#[test]
#[cfg(unix)]
fn a_full_device_and_a_pipe_without_a_reader_are_errors() {
    let app = App::with("");
    if cfg!(target_os = "linux") {
        app.line("echo a > /dev/full").fails(1, "No space left");
    }
    app.line("sh mkfifo pipe; echo a > pipe").fails(1, "cannot write pipe");
}

#[test]
fn source_stops_at_the_first_failure_and_names_its_place() {
    let app = App::with("");
    app.write("outer", "#!/usr/bin/env moonshell\necho 'a\nb'\nsource inner\necho never");
    app.write("inner", "\nfail");
    assert_eq!(app.line("source outer").fails(1, "").after("[a\nb]\n").stderr, "error: inner:2: no luck\n");
    app.line("source nosuch").fails(1, "cannot read nosuch");
    app.write("two", "echo a\nlua 2");
    app.line("source two | count").prints("2\n");
}
