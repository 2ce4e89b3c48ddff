//! Generated help, and every way of editing it.

use crate::support::app::App;

const TUTOR: &str = r#"
  app { name = "Tutor", version = "1.0", description = "Sums", builtins = false }
  module("math", { description = "Arithmetic" })
  command { name = "multiply", aliases = { "mult", "mul" }, description = "Multiplies two to four numbers", run = print,
    params = { param { name = "factors", type = "number", description = "What to multiply", list = { min = 2, max = 4 } } },
    options = { option { short = "v", long = "verbose", description = "Shows each step" } }, examples = { "mul 2 3" } }
  command { name = "secret", hidden = true, run = print }
  module("quiz")"#;

const ENTRY: &str = "multiply  Multiplies two to four numbers
    Usage: multiply [options] <factors...>
    Aliases: mult, mul
    Options:
      -v, --verbose  Shows each step
";

const FOOTER: &str = "\nOther modules (type a name to switch): quiz\nBuilt in: help, exit\n";

#[test]
fn a_modules_page_lists_each_commands_usage() {
    let app = App::new(TUTOR);
    for words in [&["help"][..], &["help", "math"], &["math", "-h"]] {
        app.run(&[&["app.lua"], words].concat()).prints(&format!("math: Arithmetic\n\n{ENTRY}{FOOTER}"));
    }
    app.run(&["app.lua", "--help"]).says("Tutor 1.0: Sums\n").says("math: Arithmetic\n  multiply  Multiplies");
    app.run(&["app.lua", "--version"]).prints("Tutor 1.0\n");
    app.line("help --short").prints(&format!("math: Arithmetic\n\nmultiply  Multiplies two to four numbers\n{FOOTER}"));
    app.run(&["app.lua", "math"]).fails(2, "name a command").after(&format!("math: Arithmetic\n\n{ENTRY}{FOOTER}"));
}

#[test]
fn a_commands_page_adds_parameters_and_examples() {
    let details =
        "    Parameters:\n      factors  What to multiply (number; 2 to 4 values)\n    Examples:\n      mul 2 3\n";
    for line in ["help mul", "help math multiply", "mul 1 --help", "quiz; help multiply"] {
        App::new(TUTOR).line(line).prints(&format!("{ENTRY}{details}"));
    }
    App::new(TUTOR).line("help multipy").fails(127, "did you mean 'multiply'?");
}

#[test]
fn a_command_may_take_the_help_flags_for_itself() {
    App::with("command { name = 'go', options = { option { short = 'h', long = 'host', type = 'string' } }, run = function(_, o) return o.host end }")
        .line("go -h here; go --help | head 2")
        .prints("here\ngo\n    Usage: go [options]\n");
}

#[test]
fn edits_add_up_and_a_reset_drops_them() {
    let app = App::going("local handle = shell.find(args[1]) handle[args[2]](handle, args[3])");
    app.line("go fail append_usage one; go fail append_usage two; fail x").fails(2, "Usage: fail\none\ntwo\n");
    app.line("go fail append_usage one; go fail reset_usage new; go fail append_usage two; help fail")
        .prints("fail\n    new\n    two\n");
    app.line("go exit reset_usage bye; go exit reset_usage; help exit").says("Usage: exit [status]").omits("bye");
}

#[test]
fn functions_get_the_default_as_a_string() {
    let app = App::new(
        "app { help = function(page) return '<' .. page .. '>' end }
         module('m', { help = function(page) return page:match('[^\\n]*'):upper() end }):append_help('tail')
         command { name = 'a', usage = function(usage) return (usage:gsub('Usage', 'Try')) end, run = print }
         command { name = 'b', usage = function() error('oops') end, run = print }",
    );
    app.line("help a").prints("<a\n    Try: a>\n");
    app.line("b x").fails(2, "unexpected value 'x'\napp.lua:4: oops");
    app.line("lua 'shell.find(\"b\"):reset_usage()'; help").says("<APP\ntail>\n");
}

#[test]
fn inspect_shows_the_place_and_the_declaration() {
    App::with("command { name = 'go', params = { param { name = 'n', type = 'size', default = '1K' } }, run = print }")
        .line("inspect go")
        .prints("app.lua:4\ncommand {\n  name = \"go\",\n  params = {\n    param { name = \"n\", default = \"1K\", optional = true, type = \"size\" },\n  },\n}\n");
}
