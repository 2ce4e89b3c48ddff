//! The `lua` built-in.

use crate::support::app::App;

#[test]
fn code_may_be_bare_quoted_or_braced() {
    App::with("answer = 42")
        .line(r#"lua answer - 2; lua print("a  b"); lua 'x = 1; return x, "y"'; lua { for i = 1, 2 do print(i) end }; lua { n = 1 }"#)
        .prints("40\na  b\n1\ty\n1\n2\nn  1\n");
    App::with("").line("lua 1 +").fails(1, "lua:1:");
}

#[test]
fn its_prompt_joins_rows_and_outlives_errors() {
    App::with("")
        .feed(&["app.lua", "lua"], "function f()\nreturn 7\nend\nerror 'oops'\nf() * 6\nexit\n1")
        .fails(0, "error: lua:1: oops")
        .after("42\n");
}
