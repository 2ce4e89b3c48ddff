//! How `value_name`, `hidden`, `deprecated`, `category` and `effect` show, and what completion makes of the options.

use moonshell::Shell;

use crate::support::app::App;

const TOOL: &str = r#"
  command { name = "drop", category = "Data", effect = "destroys", description = "Drops it", run = print,
    params = { param { name = "name", value_name = "TABLE" } } }
  command { name = "dump", deprecated = "use save", run = function() return "dumped" end }
  command { name = "save", category = "Data", run = function() end, options = {
    option { long = "out", value_name = "FILE", conflicts = "print" }, option { long = "print" },
    option { long = "inner", hidden = true }, option { long = "old", deprecated = true },
    option { long = "tag", repeatable = true, separator = ",", choices = { "red", "green" } },
    option { long = "into", type = "path", exists = "directory" },
  } }"#;

fn offered(line: &str) -> Vec<String> {
    let mut shell = Shell::builder().source("app.lua", TOOL).build().unwrap();
    let completions = shell.complete(line, line.len());
    let completed = |replacement| format!("{}{replacement}", &line[..completions.span.start]);
    completions.candidates.iter().map(|candidate| completed(&candidate.replacement)).collect()
}

#[test]
fn help_groups_commands_and_tells_their_effect() {
    let app = App::new(TOOL);
    app.line("help --short").says("\ndump  (deprecated: use save)\n\nData:\n  drop  Drops it (destroys)\n  save\n");
    app.line("help").says("\nData:\n\ndrop  Drops it (destroys)\n    Usage: drop <TABLE>\n");
    app.line("help").says("\nBuilt in:\n  Shell: ").says("\n  Filters:  grep, head, tail, sort, where, ");
    app.line("drop").fails(2, "missing <TABLE>");
    app.run(&["docs", "app.lua"])
        .says("Drops it (destroys)")
        .says("Category: Data")
        .says("--out <FILE>")
        .omits("inner");
}

#[test]
fn a_hidden_option_works_but_is_never_named() {
    let app = App::new(TOOL);
    app.line("save --inner").prints("");
    app.line("help save").says("--out <FILE>").says("not with --print").omits("inner");
    app.line("save --iner").fails(2, "unknown option").omits("inner");
}

#[test]
fn what_is_deprecated_works_and_warns() {
    let app = App::new(TOOL);
    app.line("dump").fails(0, "warning: 'dump' is deprecated: use save\n").after("dumped\n");
    assert_eq!(app.line("save --old --old").stderr, "warning: --old is deprecated\n");
}

#[test]
fn completion_offers_only_what_should_be_typed() {
    assert_eq!(offered("d"), ["drop"]);
    assert_eq!(offered("save --"), ["save --out", "save --print", "save --tag", "save --into"]);
    assert_eq!(offered("save --print --"), ["save --print --tag", "save --print --into"]);
    assert_eq!(offered("save --tag red,g"), ["save --tag red,green"]);
    assert_eq!(offered("save --tag=green,r"), ["save --tag=green,red"]);
    let app = App::new("");
    app.write("data/file", "");
    app.write("data/folder/file", "");
    let line = format!("save --into {}/f", app.path("data").display());
    assert_eq!(offered(&line), [format!("{line}older/")]);
}

#[test]
fn every_built_in_has_a_category_and_describes_its_parameters() {
    let app = App::going(
        "for _, builtin in ipairs(shell.describe().builtins) do
           assert(builtin.category, builtin.name)
           for _, declared in ipairs(builtin.params) do assert(declared.description, builtin.name) end
         end
         return #shell.describe().builtins > 20",
    );
    app.line("go").prints("true\n");
}

#[test]
fn a_flag_that_is_excluded_can_still_be_turned_off() {
    let app = App::with(
        "command { name = 'go', run = print,
           options = { option { long = 'cache', default = true }, option { long = 'dry-run', conflicts = 'cache' } } }",
    );
    let mut shell = Shell::builder().app(app.path("app.lua")).build().unwrap();
    let line = "go --dry-run --";
    let offered: Vec<_> = shell.complete(line, line.len()).candidates.into_iter().map(|found| found.value).collect();
    assert_eq!(offered, ["--no-cache"]);
}
