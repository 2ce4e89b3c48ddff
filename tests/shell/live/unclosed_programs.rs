//! Handles of `io.popen` that a script never closes, and what their programs get of piped input.

use crate::support::app::App;
use crate::support::system::by_system;

#[test]
fn a_dropped_handle_gives_its_output_to_the_command() {
    let app = App::going(r"io.popen('sort', 'w'):write('b\na\n')");
    app.line("go; echo next").prints("a\nb\n[next]\n");
    app.line("go | count").prints("2\n");
    app.line("go > out").prints("");
    assert_eq!(app.read("out"), "a\nb\n");
    App::going("io.popen 'sleep 0.4 && echo late >&2'").line("go").fails(0, "late");
}

#[test]
fn a_kept_handle_stays_open_until_the_shell_ends() {
    let app = App::going(r"kept = kept or io.popen('sort && touch done', 'w') kept:write(args.words[1], '\n')");
    app.line("go b; go a").prints("a\nb\n");
    assert!(app.path("done").exists());
    App::going(r"io.popen('sort', 'w'):write('b\na\n') os.exit(4)").line("go").fails(4, "").after("a\nb\n");
}

#[test]
fn a_program_gets_the_input_that_is_left_and_gives_back_the_rest() {
    App::going("io.read() io.write(io.popen('cat'):read 'a')").feed(&["app.lua", "go"], "a\nb\n").prints("b\n");
    let echoed = by_system("a\nb\nc\n", "a\r\nb\r\nc\r\n");
    for lines in ["io.lines()", "input"] {
        let app = App::going(&format!("for line in {lines} do print(io.popen('echo ' .. line):read()) end"));
        app.feed(&["app.lua", "go"], "a\nb\nc\n").prints(echoed);
    }
}
