//! The user's aliases.

use crate::support::app::App;

#[test]
fn further_words_go_to_the_end_of_the_line() {
    let app = App::with("");
    app.line("alias two 'echo a; echo b'; TWO '; c' '-d'; two | count").prints("[a]\n[b][; c][-d]\n2\n");
    app.line("alias one echo 'a b'; one c; alias one").prints("[a b][c]\nname  line\none   echo 'a b'\n");
    app.line("alias e echo; help e").prints("e is an alias for: echo\n");
    app.line("alias head 'head 1'; lua '{ 1, 2 }' | head").prints("1\n");
}

#[test]
fn a_useless_one_is_refused() {
    let app = App::with("");
    app.line("alias echo fail").fails(1, "the app's own 'echo' comes first");
    app.line("alias 'a b' fail").fails(1, "one plain word");
    app.line("alias a 'echo |'").fails(1, "syntax error");
    app.line("alias hello fail; unalias helo").fails(1, "did you mean 'hello'?");
}

#[test]
fn saved_ones_never_change_what_a_script_does() {
    let app = App::with("");
    app.line("alias hi echo hello").prints("");
    assert_eq!(app.read("state/moonshell/T/aliases"), "# moonshell aliases 1\nhi = echo hello\n");
    app.line("hi").fails(127, "unknown command");
    app.line("alias; unalias hi; alias").prints("name  line\nhi    echo hello\n");
}
