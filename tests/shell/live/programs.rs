//! `shell.exec` and `sh`.

use std::io::Error;

use crate::support::app::App;

#[test]
fn exec_captures_and_feeds_without_deadlock() {
    let missing = if cfg!(windows) { "program not found".into() } else { Error::from_raw_os_error(2).to_string() };
    App::going(
        "local big = ('x'):rep(3 << 20)
         local result = shell.exec({ 'sh', '-c', 'cat; echo e >&2; exit 3' }, { input = big, capture = true })
         print(result.status, result.stdout == big, result.stderr)
         print(shell.exec({ 'true' }, { input = big }).status)
         print(shell.exec { 'no-such-program' })",
    )
    .line("go")
    .prints(&format!("3\ttrue\te\n\n0\nnil\tcannot run no-such-program: {missing}\t127\n"));
}

#[test]
#[cfg(unix)]
fn a_signal_gives_the_status_that_a_shell_would() {
    App::going("return shell.exec { 'sh', '-c', 'kill -9 $$' }.status").line("go").prints("137\n");
}

#[test]
fn sh_passes_words_input_and_status() {
    let app = App::going("return { { n = 1 }, 'two', 3 }");
    app.line("sh echo '$HOME' -n *; go | sh cat").prints("$HOME -n *\n{\"n\":1}\ntwo\n3\n");
    assert_eq!(app.line("sh sh -c 'exit 4'").fails(4, "").stderr, "");
    app.line(r"sh printf 'a\r\n\n\377' | sh od -An -tx1").prints(" 61 0d 0a 0a ff\n");
    app.feed(&["app.lua", "sh", "sort"], "b\na\n").prints("a\nb\n");
    app.feed(&["app.lua"], "sh cat\necho kept").prints("[kept]\n");
}

#[test]
fn either_side_of_a_pipe_may_be_endless() {
    let app = App::going("for n = 1, math.maxinteger do print(n) end");
    app.line("sh yes | head 2; go | sh head -2").prints("y\ny\n1\n2\n");
}

#[test]
fn a_failed_input_does_not_look_like_its_end() {
    App::going("print 'half' error 'broke'").line("go | sh wc -l").fails(1, "broke").after("");
}

#[test]
fn a_daemon_that_it_leaves_behind_holds_nothing_up() {
    let app = App::with("");
    app.write(
        "daemon.lua",
        "command { name = 'stay', run = function() while shell.fs.stat 'app.lua' do shell.sleep(0.1) end end }",
    );
    app.line("sh sh -c 'moonshell daemon.lua stay & echo started'").prints("started\n");
}
