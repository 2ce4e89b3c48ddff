//! Mistakes in declarations stop the load, with the place and the cure.

use crate::support::app::App;

#[test]
fn each_mistake_names_its_file_line_and_cause() {
    let command = |keys: &str| format!("command {{ name = 'a', run = print, {keys} }}");
    let param = |keys: &str| command(&format!("params = {{ param {{ name = 'p', {keys} }} }}"));
    let option = |keys: &str| command(&format!("options = {{ option {{ {keys} }} }}"));
    for (lua, message) in [
        (command("descripton = ''"), "command 'a': unknown key 'descripton'; did you mean 'description'?"),
        (command("zzz = 1"), "unknown key 'zzz' (valid keys: name, run,"),
        (command("'stray'"), "a value has no key"),
        (command("aliases = 'b'"), "'aliases' must be a list in braces, not a string"),
        (command("aliases = { 'b', 'B' }"), "the name 'b' is declared twice"),
        (command("hidden = 1"), "'hidden' must be true or false, not a number"),
        (command("params = { 'x?', 'y' }"), "the required 'y' after the optional 'x'"),
        (command("params = { 'x...', 'y?' }"), "after the list 'x', which must come last"),
        (command("params = { 'a b', 'A-b' }"), "'A-b' declared twice"),
        (command("params = { option { short = 'x' } }"), "item 1 must be a param{} or a name"),
        (command("params = { param { name = 'p' }, x = param { name = 'q' } }"), "with no named keys and no nil"),
        (command("params = { [2] = param { name = 'p' } }"), "with no named keys and no nil"),
        (command("options = { { short = 'x' }, { short = 'x', long = 'y' } }"), "-x declared twice"),
        (command("commands = { { name = 'b' } }"), "command 'b': needs a 'run' function"),
        (
            command(
                "options = { { short = 'x' } }, commands = { { name = 'b', run = print, options = { { short = 'x' } } } }",
            ),
            "inherited too",
        ),
        (command("") + &command(""), "the name 'a' is declared twice, first for 'a' at app.lua:2"),
        ("local t = { name = 'a' } t.commands = { t, t } command(t)".into(), "nest deeper than 32"),
        ("command { run = print }".into(), "needs a 'name'"),
        ("command 'a'".into(), "bad argument #1 to 'command' (table expected, got string)"),
        (param("type = 'int'"), "did you mean 'integer'?"),
        (param("type = 'integer', default = 'x'"), "'default' is wrong: 'x' is not a whole number"),
        (param("type = 'integer', default = true"), "'default' must be of type integer"),
        (param("type = 'integer', min = 2, default = 1"), "below the minimum of 2"),
        (param("type = 'number', min = 2, max = 1"), "'min' is greater than 'max'"),
        (param("choices = { 'x' }, default = 'y'"), "'y' is not one of x"),
        (param("list = { mn = 1 }"), "did you mean 'min'?"),
        (param("min = 1"), "needs a type"),
        (option("short = 'xy'"), "'short' must be one letter"),
        (option("long = '--x'"), "without its leading dashes"),
        (option("description = ''"), "needs a 'short' or a 'long' name"),
        ("module('m', { alias = {} })".into(), "module 'm': unknown key 'alias'; did you mean 'aliases'?"),
        ("module('m') module('n', { aliases = { 'm' } })".into(), "the name 'm' is declared twice"),
        ("app { home = 'mth' } module('math')".into(), "which is no module; did you mean 'math'?"),
        ("app { editor = { mode = 'vim' } }".into(), "did you mean 'vi'?"),
        ("app { history = { sise = 1 } }".into(), "did you mean 'size'?"),
        ("app { builtins = { shh = false } }".into(), "did you mean 'sh'?"),
        ("app { theme = 'nosuch' }".into(), "cannot read the theme nosuch"),
        ("app {} app {}".into(), "app: is declared twice"),
        ("shell.on('strat', print)".into(), "did you mean 'start'?"),
        ("shell.bind('ctrl-foo', print)".into(), "unknown key 'ctrl-foo'"),
    ] {
        App::new(&format!("\n{lua}")).line("").fails(3, "error: app.lua:2: ").fails(3, message);
    }
}

#[test]
fn a_mistake_in_a_param_names_the_params_own_line() {
    App::new("command {\n  name = 'a', run = print,\n  params = { param { name = 'p', optinal = true } },\n}")
        .line("")
        .fails(3, "app.lua:3: param 'p': unknown key 'optinal'; did you mean 'optional'?");
}

#[test]
fn commands_can_be_declared_while_the_shell_runs() {
    let app = App::going("module('late') command { name = args[1], run = function() return 'new' end }");
    app.line("go x; late x; go x").fails(1, "declared twice").after("new\n");
}

#[test]
fn built_ins_can_be_dropped() {
    App::new("app { builtins = { sh = false } }")
        .line("count; sh true")
        .fails(127, "unknown command 'sh'")
        .after("0\n");
    App::new("app { builtins = false }").line("help").says("\nBuilt in: help, exit\n");
}
