//! The line: words, chains, piped input and syntax errors.

use crate::support::app::App;

#[test]
fn chains_bind_as_in_sh() {
    let app = App::with("command { name = 'one', run = function() return 1 end }");
    app.line("echo a; fail; echo b").fails(0, "no luck").after("[a]\n[b]\n");
    app.line("fail && echo a || echo b && echo c").fails(0, "no luck").after("[b]\n[c]\n");
    app.line("one || echo a && one || echo b").prints("1\n1\n");
    app.line("fail && echo a").fails(1, "no luck").after("");
    app.line("echo a\necho b;;").prints("[a]\n[b]\n");
}

#[test]
fn exit_ends_the_line_even_under_pcall() {
    let app = App::going("pcall(os.exit, 7) print('on')");
    app.line("echo a; go || echo b; echo c").fails(7, "").after("[a]\n");
    app.line("exit 256").fails(2, "above the maximum of 255");
}

#[test]
fn a_syntax_error_shows_a_caret_and_runs_nothing() {
    let ran = App::with("").line("echo a; echo 'b");
    ran.fails(2, "error: syntax error: this quote is never closed\n  echo a; echo 'b\n               ^\n").after("");
}

#[test]
fn words_from_the_command_line_are_never_split() {
    App::with("")
        .run(&["app.lua", "echo", "a b", "; fail", "", "'", "#x", "> f"])
        .prints("[a b][; fail][]['][#x][> f]\n");
}

#[test]
fn piped_lines_continue_and_stop_at_the_first_failure() {
    let (app, lines) = (App::with(""), "echo {a\nb} \\\n c &&\n\n echo d\n# note\nfail\necho e\nnosuch\necho f");
    app.feed(&["app.lua"], lines).fails(1, "error: line 7: no luck\n").after("[{a\nb}][c]\n[d]\n");
    app.feed(&["app.lua", "--keep-going"], lines).fails(127, "line 9: unknown").after("[{a\nb}][c]\n[d]\n[e]\n[f]\n");
    app.feed(&["app.lua"], "echo a\necho b |")
        .fails(2, "line 2: syntax error: a command must follow '|'")
        .after("[a]\n");
    app.feed(&["app.lua", "--keep-going"], "fail\nexit\necho a").fails(1, "no luck").after("");
    app.feed(&["app.lua", "--keep-going"], "exit 4\necho a").fails(4, "").after("");
}
