//! Questions that are answered from the command line or by standard input.

use crate::support::app::App;

const ITEMS: &str = "{ { separator = 'Data' }, { label = 'Mongo', value = 1 }, { label = 'DB2', disabled = 'gone' }, 'a, b', { label = 'REST', checked = true } }";

#[test]
fn answers_come_first_then_input_then_the_default() {
    let app = App::going(
        "return { shell.ask 'A?', shell.ask 'B?', shell.ask('C?', { default = 3 }), shell.confirm('D?', { default = false }) }",
    );
    app.feed(&["app.lua", "--answer", "a", "go"], "b\n").prints("a\nb\n3\nfalse\n");
    app.feed(&["app.lua", "--yes", "go"], "a\n\n\nno\n").prints("a\n\n3\ntrue\n");
    app.feed(&["app.lua", "go"], "a\nb\nc\nperhaps").fails(1, "'perhaps' is not yes or no");
    app.feed(&["app.lua", "--answer=a"], "go\necho b").fails(1, "no answer to \"B?\"").after("");
}

#[test]
fn a_refused_answer_fails_where_nobody_can_try_again() {
    let app =
        App::going("return shell.ask('Age?', { parse = function(text) return tonumber(text), 'no number' end }) + 1");
    app.feed(&["app.lua", "go"], "41").prints("42\n");
    app.feed(&["app.lua", "go"], "x\n41").fails(1, "the answer to \"Age?\" is refused: no number");
    App::going("shell.ask('A?', { defualt = 1 })").line("go").fails(1, "did you mean 'default'?");
}

#[test]
fn menus_take_labels_and_numbers() {
    let app = App::going(&format!("return shell[args[1]]('Which?', {ITEMS})"));
    let pick = |menu: &str, answer: &str| app.run(&["app.lua", "--json", "--answer", answer, "go", menu]);
    pick("select", "mongo").prints("1\n");
    pick("select", "3").prints("\"a, b\"\n");
    pick("select", "DB2").fails(1, "'DB2' cannot be picked: gone");
    pick("select", "Mango").fails(1, "did you mean 'Mongo'?");
    pick("checkbox", "REST, 1").prints("[1,\"REST\"]\n");
    pick("checkbox", "a, b").prints("[\"a, b\"]\n");
    pick("checkbox", "a, b,1").prints("[1,\"a, b\"]\n");
    pick("checkbox", "").prints("[]\n");
    App::going("return #shell.checkbox('None?', {})").line("go").prints("0\n");
    app.line("go checkbox").prints("REST\n");
}
